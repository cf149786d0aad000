#include "instrument/trouble.h"

#include <stdarg.h>
#include <stdio.h>

static void __attribute__((format(printf, 5, 0)))
report(const struct instrument *instrument, const char *type, const char *name,
       enum severity severity, const char *format, va_list arguments) {
  char message[1024];
  vsnprintf(message, sizeof(message), format, arguments);
  sink_report(instrument->bus->sink,
              (struct notice){.identifier =
                                  instrument_identifier(instrument, type, name),
                              .severity = severity,
                              .wall_us = line_wall_us(&instrument->bus->line)},
              "%s: %s", instrument->name, message);
}

void trouble_set(struct trouble *trouble, const struct instrument *instrument,
                 enum severity severity, const char *format, ...) {
  if (trouble->severity == severity)
    return;
  trouble->severity = severity;
  va_list arguments;
  va_start(arguments, format);
  report(instrument, "", trouble->name, severity, format, arguments);
  va_end(arguments);
}

void trouble_warn(const struct instrument *instrument, const char *type,
                  const char *name, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(instrument, type, name, SEVERITY_WARNING, format, arguments);
  va_end(arguments);
}
