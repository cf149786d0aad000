/* What all kinds of background work share. For the worker only. */
#pragma once

#include "instrument/conditions.h"

/* How soon to look again while the instrument is away. */
#define JOB_WAIT_US SECOND_US

/* A task of one instrument. `step` returns how long to wait until the next. */
struct job {
  struct instrument *instrument;
  int64_t (*step)(void *context);
  void *context;
  struct task task;
};

/* Queues the step now, or brings it forward. */
void job_wake(struct job *job);

/* Whether the instrument is up, and not in doubt as to its model. */
bool job_may_run(const struct instrument *instrument);
int64_t job_now_us(const struct instrument *instrument);
int64_t job_wall_us(const struct instrument *instrument);
