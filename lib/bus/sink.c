#include "bus/sink.h"

#include "base/text.h"
#include "bus/message_threads.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MESSAGE_SIZE 768

static void __attribute__((format(printf, 2, 0)))
compose(char out[MESSAGE_SIZE], const char *format, va_list arguments) {
  char text[2 * MESSAGE_SIZE];
  vsnprintf(text, sizeof(text), format, arguments);
  text_copy_printable(out, MESSAGE_SIZE, text);
}

int identifier_compare(const struct identifier *a, const struct identifier *b) {
  int order = strcmp(a->name, b->name);
  order = order ? order : strcmp(a->instance, b->instance);
  order = order ? order : strcmp(a->type, b->type);
  order = order ? order : strcmp(a->plugin, b->plugin);
  return order ? order : strcmp(a->host, b->host);
}

void sink_sample(const struct sink *sink, const struct sample *sample) {
  if (sink->tap)
    sink->tap(sink->tap_context, sample);
  sink->sample(sink->context, sample);
}

struct threshold_view sink_ask_threshold(const struct sink *sink,
                                         const struct sample *sample) {
  return sink->threshold ? sink->threshold(sink->context, sample)
                         : (struct threshold_view){0};
}

static void log_line(const struct sink *sink, enum log_level level,
                     const char *message) {
  if (sink->threads)
    message_threads_log(sink->threads, level, message);
  else
    sink->log(sink->context, level, message);
}

void sink_log(const struct sink *sink, enum log_level level, const char *format,
              ...) {
  char message[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  compose(message, format, arguments);
  va_end(arguments);
  log_line(sink, level, message);
}

void sink_report(const struct sink *sink, struct notice notice,
                 const char *format, ...) {
  static const enum log_level levels[] = {
      [SEVERITY_NONE] = LEVEL_NOTICE,
      [SEVERITY_WARNING] = LEVEL_WARNING,
      [SEVERITY_FAILURE] = LEVEL_ERROR,
  };
  char message[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  compose(message, format, arguments);
  va_end(arguments);

  notice.message = message;
  if (!notice.code)
    notice.code = "";
  log_line(sink, levels[notice.severity], message);
  if (sink->threads)
    message_threads_notify(sink->threads, &notice);
  else
    sink->notice(sink->context, &notice);
}

uint64_t sink_receipt(const struct sink *sink) {
  return sink->threads ? message_threads_receipt(sink->threads) : 0;
}

bool sink_has_told(const struct sink *sink, uint64_t receipt) {
  return !sink->threads || message_threads_have_told(sink->threads, receipt);
}
