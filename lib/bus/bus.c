#include "bus/bus.h"

#include "base/thread.h"
#include "bus/turns.h"

#include <stdlib.h>
#include <sys/prctl.h>

/* Hundreds of workers spend most of their time in such a wait. */
#define LONG_WAIT_US (250 * MILLISECOND_US)

struct bus *bus_new(const struct link_settings *settings, struct error *error) {
  struct bus *bus = calloc(1, sizeof(*bus));
  if (!bus) {
    error_no_memory(error);
    return NULL;
  }
  bus->settings = *settings;
  bus->schedule.stretch = 1;
  thread_init_condition(&bus->wake);
  pthread_mutex_init(&bus->mutex, NULL);
  return bus;
}

void bus_free(struct bus *bus) {
  while (bus->names) {
    struct bus_name *name = bus->names;
    bus->names = name->next;
    free(name);
  }
  line_finish(&bus->line);
  pthread_cond_destroy(&bus->wake);
  pthread_mutex_destroy(&bus->mutex);
  free(bus);
}

void bus_schedule(struct bus *bus, struct task *task, int64_t due_us) {
  pthread_mutex_lock(&bus->mutex);
  schedule_add(&bus->schedule, task, due_us);
  pthread_cond_signal(&bus->wake);
  pthread_mutex_unlock(&bus->mutex);
}

int64_t bus_now_us(const struct bus *bus) { return line_now_us(&bus->line); }

uint64_t bus_missed_periods(struct bus *bus) {
  pthread_mutex_lock(&bus->mutex);
  uint64_t missed = bus->schedule.missed_periods;
  pthread_mutex_unlock(&bus->mutex);
  return missed;
}

int64_t bus_last_run_us(struct bus *bus, const struct task *poll) {
  pthread_mutex_lock(&bus->mutex);
  int64_t began_us = poll->began_us;
  pthread_mutex_unlock(&bus->mutex);
  return began_us;
}

int64_t bus_step(struct bus *bus) {
  turns_serve(bus, NULL);

  pthread_mutex_lock(&bus->mutex);
  struct task *task =
      bus->stopping ? NULL : schedule_take(&bus->schedule, bus_now_us(bus));
  pthread_mutex_unlock(&bus->mutex);
  if (task)
    turns_run(bus, task);
  turns_note_read(bus);

  pthread_mutex_lock(&bus->mutex);
  int64_t next_us = schedule_next_us(&bus->schedule, bus_now_us(bus));
  pthread_mutex_unlock(&bus->mutex);
  return next_us;
}

static void await_work(struct bus *bus) {
  pthread_mutex_lock(&bus->mutex);
  int64_t now_us = bus_now_us(bus);
  int64_t next_us = schedule_next_us(&bus->schedule, now_us);
  if (!bus->stopping && next_us == NEVER_US)
    pthread_cond_wait(&bus->wake, &bus->mutex);
  else if (!bus->stopping && next_us > now_us)
    thread_wait_until(&bus->wake, &bus->mutex, next_us);
  pthread_mutex_unlock(&bus->mutex);
}

static void *work(void *context) {
  struct bus *bus = context;
  prctl(PR_SET_NAME, "instrument bus");
  while (!bus->stopping) {
    if (bus_step(bus) > bus_now_us(bus) + LONG_WAIT_US)
      thread_release_stack();
    await_work(bus);
  }
  return NULL;
}

static void *work_until_idle(void *context) {
  while (bus_step(context) != NEVER_US)
    await_work(context);
  return NULL;
}

bool bus_start(struct bus *bus, bool until_idle, struct error *error) {
  int failure = thread_start(&bus->thread, STACK_SMALL,
                             until_idle ? work_until_idle : work, bus);
  bus->has_thread = failure == 0;
  return bus->has_thread ||
         error_from_errno(error, ERROR_SYSTEM, failure,
                          "cannot start the worker of bus \"%s\"",
                          bus->names->name);
}

void bus_request_stop(struct bus *bus) {
  pthread_mutex_lock(&bus->mutex);
  bus->stopping = true;
  pthread_cond_signal(&bus->wake);
  pthread_mutex_unlock(&bus->mutex);
}

void bus_join(struct bus *bus) {
  if (bus->has_thread)
    pthread_join(bus->thread, NULL);
  bus->has_thread = false;
}
