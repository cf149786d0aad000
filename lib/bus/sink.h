/* Where values, notifications and log lines go. The calls come from any
 * thread, and their strings last only for the call. */
#pragma once

#include "model/point.h"

#define INSTRUMENT_PLUGIN "instrument"

/* host/plugin-instance/type-name */
struct identifier {
  const char *host, *plugin, *instance, *type, *name;
};

/* As strcmp(). */
int identifier_compare(const struct identifier *a, const struct identifier *b);

struct sample {
  struct identifier identifier;
  double value;
  int64_t wall_us, interval_us;
  enum quality quality;
};

struct notice {
  struct identifier identifier;
  enum severity severity; /* SEVERITY_NONE is the all-clear */
  const char *message;
  const char *code; /* the vendor's, or "" */
  int64_t wall_us;
};

enum log_level { LEVEL_ERROR, LEVEL_WARNING, LEVEL_NOTICE, LEVEL_INFO };

/* What collectd's threshold plugin makes of a series. */
struct threshold_view {
  bool exists;
  enum severity standing; /* its alarm now; FAILURE while it has no state */
  enum severity verdict;  /* on the sample */
};

struct sink {
  void (*sample)(void *context, const struct sample *sample);
  void (*notice)(void *context, const struct notice *notice);
  void (*log)(void *context, enum log_level level, const char *message);
  /* May be NULL. */
  struct threshold_view (*threshold)(void *context,
                                     const struct sample *sample);
  void *context;

  /* Set by the plant, which has a copy. */
  struct message_threads
      *threads; /* NULL: log() and notice() are called at once */
  void (*tap)(void *context, const struct sample *sample); /* for routes */
  void *tap_context;
};

/* A live value: to the routes that take it, and to sample(). */
void sink_sample(const struct sink *sink, const struct sample *sample);

struct threshold_view sink_ask_threshold(const struct sink *sink,
                                         const struct sample *sample);

/* Both make the text printable, and neither waits for a handler. */
void sink_log(const struct sink *sink, enum log_level level, const char *format,
              ...) PRINTF_LIKE(3);
/* A change of state: one notification and one log line. */
void sink_report(const struct sink *sink, struct notice notice,
                 const char *format, ...) PRINTF_LIKE(3);
/* A receipt for the notifications so far, and whether the handlers are done
 * with those. */
uint64_t sink_receipt(const struct sink *sink);
bool sink_has_told(const struct sink *sink, uint64_t receipt);
