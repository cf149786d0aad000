#include "bus/chores/chore.h"

#include <stdarg.h>
#include <stdio.h>

static void run(void *context) {
  struct chore *chore = context;
  int64_t wait_us = chore->step(chore->context);
  bus_schedule(chore->instrument->bus, &chore->task,
               chore_now_us(chore->instrument) + wait_us);
}

void chore_wake(struct chore *chore) {
  chore->task.kind = TASK_BACKGROUND;
  chore->task.run = run;
  chore->task.context = chore;
  bus_schedule(chore->instrument->bus, &chore->task,
               chore_now_us(chore->instrument));
}

bool chore_may_run(const struct instrument *instrument) {
  return instrument->health.presence == PRESENCE_UP &&
         !instrument->device.failing &&
         instrument->device.verdict <= VERDICT_PASSED;
}

int64_t chore_now_us(const struct instrument *instrument) {
  return line_now_us(&instrument->bus->line);
}

int64_t chore_wall_us(const struct instrument *instrument) {
  return line_wall_us(&instrument->bus->line);
}

static void __attribute__((format(printf, 5, 0)))
report(const struct instrument *instrument, const char *type, const char *name,
       enum severity severity, const char *format, va_list arguments) {
  char message[1024];
  vsnprintf(message, sizeof(message), format, arguments);
  sink_report(instrument->bus->sink,
              (struct notice){.identifier =
                                  instrument_identifier(instrument, type, name),
                              .severity = severity,
                              .wall_us = chore_wall_us(instrument)},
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

void chore_warn(const struct instrument *instrument, const char *type,
                const char *name, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(instrument, type, name, SEVERITY_WARNING, format, arguments);
  va_end(arguments);
}
