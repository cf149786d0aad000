/* The one place that decides whether the host's time can be trusted. Doubt
 * needs evidence, since a host without a time service must work too. While it
 * lasts it is a condition, and the jobs do nothing that cannot be undone.
 *
 * A verdict is reached when it is first needed, and again after each step of
 * the host's clock. For the instrument's worker. */
#pragma once

#include "jobs/job_host.h"
#include "jobs/job_task.h"

/* Start with the first three; `zone` may be NULL if the model has no clock. */
struct host_time {
  struct instrument *instrument;
  const struct zone *zone;
  const struct job_host *host;

  bool trusted;
  /* Wall minus monotonic time, which only a step of the clock changes: at the
   * verdict, and the least that fits the past. */
  int64_t epoch_us, least_epoch_us;
  int64_t serviced_us; /* when a time service was last seen, or the start */
  int64_t read_us;     /* when host_time_ask() may next read the clock */
};

/* Once the state is loaded. */
void host_time_start(struct host_time *time);

/* Whether the time is trusted, given what the instrument's clock has just
 * shown. No I/O on the line. */
bool host_time_judge(struct host_time *time, const struct clock_reading *clock);
/* The same without a reading: it takes one if it must, once a minute at most.
 */
bool host_time_ask(struct host_time *time);
/* Whether it is trusted without any new verdict. Call it now and then: it keeps
 * what the next start needs to know. */
bool host_time_holds(struct host_time *time);
/* Whether the condition stands, which may be from before the start. */
bool host_time_is_doubted(const struct host_time *time);
