#include "jobs/job_task.h"

#include <stdarg.h>
#include <stdio.h>

static void run(void *context) {
  struct job *job = context;
  int64_t wait_us = job->step(job->context);
  bus_schedule(job->instrument->bus, &job->task,
               job_now_us(job->instrument) + wait_us);
}

void job_wake(struct job *job) {
  job->task.kind = TASK_BACKGROUND;
  job->task.run = run;
  job->task.context = job;
  bus_schedule(job->instrument->bus, &job->task, job_now_us(job->instrument));
}

bool job_may_run(const struct instrument *instrument) {
  return instrument->health.presence == PRESENCE_UP &&
         !instrument->device.failing &&
         instrument->device.verdict <= VERDICT_PASSED;
}

int64_t job_now_us(const struct instrument *instrument) {
  return line_now_us(&instrument->bus->line);
}

int64_t job_wall_us(const struct instrument *instrument) {
  return line_wall_us(&instrument->bus->line);
}
