#include "bus/sink.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

#define MESSAGE_SIZE 768

static void __attribute__((format(printf, 2, 0)))
compose(char out[MESSAGE_SIZE], const char *format, va_list arguments) {
  char text[2 * MESSAGE_SIZE];
  vsnprintf(text, sizeof(text), format, arguments);
  text_copy_printable(out, MESSAGE_SIZE, text);
}

struct threshold_view sink_ask_threshold(const struct sink *sink,
                                         const struct sample *sample) {
  return sink->threshold ? sink->threshold(sink->context, sample)
                         : (struct threshold_view){0};
}

void sink_log(const struct sink *sink, enum log_level level, const char *format,
              ...) {
  char message[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  compose(message, format, arguments);
  va_end(arguments);
  sink->log(sink->context, level, message);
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
  sink->log(sink->context, levels[notice.severity], message);
  sink->notice(sink->context, &notice);
}
