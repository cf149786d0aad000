/* What all kinds of background work share. For the worker only. */
#pragma once

#include "bus/instrument.h"

/* How soon to look again while the instrument is away. */
#define CHORE_WAIT_US SECOND_US

/* A task of one instrument. `step` returns how long to wait until the next. */
struct chore {
  struct instrument *instrument;
  int64_t (*step)(void *context);
  void *context;
  struct task task;
};

/* Queues the step now, or brings it forward. */
void chore_wake(struct chore *chore);

/* Whether the instrument is up, and not in doubt as to its model. */
bool chore_may_run(const struct instrument *instrument);
int64_t chore_now_us(const struct instrument *instrument);
int64_t chore_wall_us(const struct instrument *instrument);

/* Something that can be wrong. Each change is one notification and one log
 * line, with the instrument's name ahead of the message. */
struct trouble {
  const char *name; /* the notification's type instance */
  enum severity severity;
};

/* SEVERITY_NONE is the all-clear. Does nothing if the severity is as it was. */
void trouble_set(struct trouble *trouble, const struct instrument *instrument,
                 enum severity severity, const char *format, ...)
    PRINTF_LIKE(4);
/* Something that happened, and has no all-clear: a warning. */
void chore_warn(const struct instrument *instrument, const char *type,
                const char *name, const char *format, ...) PRINTF_LIKE(4);
