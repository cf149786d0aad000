#include "instrument/poll.h"

#include "bus/load.h"
#include "instrument/health.h"
#include "instrument/publish.h"

#include <stdlib.h>

/* The weight of one run in the running average of a poll's cost. */
#define COST_SMOOTHING 4

static void serve_urgent(void *context) {
  struct poll *poll = context;
  struct bus *bus = poll->instrument->bus;
  int64_t before_us = bus->line.busy_us;
  bus_serve_urgent(bus);
  poll->paused_us += bus->line.busy_us - before_us;
}

static void note_cost(struct poll *poll, int64_t cost_us) {
  if (!poll->measured)
    poll->cost_us = cost_us;
  else if (cost_us > 2 * poll->cost_us)
    cost_us = 2 * poll->cost_us;
  poll->cost_us += (cost_us - poll->cost_us) / COST_SMOOTHING;
  poll->measured = true;
}

static uint64_t count_unanswered(const struct peer *peer) {
  return peer->requests - peer->replies;
}

/* Returns whether the instrument gave anything. */
static bool read_points(struct poll *poll, struct error *error) {
  struct device *device = &poll->instrument->device;
  int64_t busy_us = device->line->busy_us;
  int64_t identified_us = device->identified_us;
  uint64_t unanswered = count_unanswered(&device->peer);
  poll->paused_us = 0;

  if (sweep_run(poll->sweep, error)) {
    /* Only an ordinary run tells what the next will cost. */
    if (identified_us == device->identified_us &&
        unanswered == count_unanswered(&device->peer))
      note_cost(poll, device->line->busy_us - busy_us - poll->paused_us);
    return true;
  }
  for (size_t i = 0; i < poll->series_count; i++)
    if (sweep_reading(poll->sweep, i)->wall_us != 0)
      return true;
  return false;
}

static void read_and_publish(struct poll *poll) {
  struct instrument *instrument = poll->instrument;
  struct error error;
  bool heard = instrument->health.presence != PRESENCE_DOWN ||
               device_probe(&instrument->device, &error);
  heard = heard && read_points(poll, &error);
  if (instrument->bus->stopping)
    return;
  if (!heard) {
    health_note_miss(instrument, &error, poll->task.period_us);
    return;
  }
  health_note_reply(instrument);
  int64_t interval_us = load_stretch_us(instrument->bus, poll->task.period_us);
  for (size_t i = 0; i < poll->series_count; i++)
    publish_reading(instrument, &poll->series[i], sweep_reading(poll->sweep, i),
                    interval_us);
}

static void run(void *context) {
  struct poll *poll = context;
  struct instrument *instrument = poll->instrument;
  if (poll->series_count > 0 &&
      health_admit_poll(instrument, poll->task.period_us))
    read_and_publish(poll);
  if (poll == instrument->polls && !instrument->bus->stopping)
    health_publish(instrument);
}

bool poll_init(struct poll *poll, struct instrument *instrument,
               struct series *series, size_t count, int64_t interval_us,
               struct error *error) {
  *poll = (struct poll){
      .instrument = instrument,
      .series = series,
      .series_count = count,
      .task = {.kind = TASK_POLL,
               .run = run,
               .context = poll,
               .period_us = interval_us},
  };
  const struct point **points = calloc(count + 1, sizeof(struct point *));
  if (!points)
    return error_no_memory(error);
  for (size_t i = 0; i < count; i++)
    points[i] = series[i].point;
  poll->sweep = sweep_new(&instrument->device, points, count, error);
  free(points);
  if (!poll->sweep)
    return false;

  sweep_set_pause(poll->sweep, serve_urgent, poll);
  const struct plan *plan = sweep_plan(poll->sweep);
  for (size_t i = 0; i < plan->block_count; i++)
    poll->cost_us += plan_cost_us(&instrument->bus->line, plan->blocks[i].span);
  return true;
}

static void run_once(void *context) {
  struct instrument *instrument = context;
  for (size_t i = 0; i < instrument->poll_count; i++) {
    struct poll *poll = &instrument->polls[i];
    if (poll->series_count == 0 || instrument->health.presence == PRESENCE_DOWN)
      continue;
    read_and_publish(poll);
    if (instrument->health.misses == 1)
      read_and_publish(poll);
  }
  health_publish(instrument);
}

void poll_schedule_once(struct instrument *instrument) {
  struct task *task = &instrument->polls[0].task;
  task->kind = TASK_BACKGROUND;
  task->run = run_once;
  task->context = instrument;
  bus_schedule(instrument->bus, task, 0);
}
