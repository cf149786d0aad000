#include "instrument/poll.h"

#include "bus/load.h"
#include "bus/turns.h"
#include "instrument/conditions.h"
#include "instrument/health.h"
#include "instrument/publish.h"
#include "instrument/series.h"
#include "instrument/series_conditions.h"

#include <stdlib.h>

/* The weight of one run in the running average of a poll's cost. */
#define COST_SMOOTHING 4

static void serve_others(void *context) {
  struct instrument *instrument = context;
  turns_serve(instrument->bus, &instrument->device.peer);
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
  int64_t own_us = turns_own_us(poll->instrument->bus);
  int64_t identified_us = device->identified_us;
  uint64_t unanswered = count_unanswered(&device->peer);

  if (sweep_run(poll->sweep, error)) {
    /* Only an ordinary run tells what the next will cost. */
    if (identified_us == device->identified_us &&
        unanswered == count_unanswered(&device->peer))
      note_cost(poll, turns_own_us(poll->instrument->bus) - own_us);
    return true;
  }
  for (size_t i = 0; i < poll->series_count; i++)
    if (sweep_reading(poll->sweep, i).wall_us != 0)
      return true;
  return false;
}

/* A poll that gives nothing is no sign of silence while the instrument serves
 * another poll. */
static bool is_there_anyway(const struct poll *poll,
                            const struct error *error) {
  struct instrument *instrument = poll->instrument;
  bool serves_another = false;
  for (size_t i = 0; i < instrument->poll_count; i++)
    serves_another = serves_another || (instrument->polls[i].series_count > 0 &&
                                        !instrument->polls[i].fruitless);
  struct error ignored;
  return serves_another && error->kind != ERROR_LINK &&
         (error->kind == ERROR_REFUSED ||
          (instrument->health.presence == PRESENCE_UP &&
           device_probe(&instrument->device, &ignored)));
}

static bool read_or_miss(struct poll *poll) {
  struct instrument *instrument = poll->instrument;
  struct error error;
  bool heard = instrument->health.presence != PRESENCE_DOWN ||
               device_probe(&instrument->device, &error);
  if (heard) {
    poll->fruitless = !read_points(poll, &error);
    heard = !poll->fruitless || is_there_anyway(poll, &error);
  }
  if (!heard && !instrument->bus->stopping)
    health_note_miss(instrument, &error, poll->task.period_us);
  return heard && !instrument->bus->stopping;
}

static void read_and_publish(struct poll *poll) {
  struct instrument *instrument = poll->instrument;
  if (!read_or_miss(poll))
    return;
  int64_t interval_us = load_stretch_us(instrument->bus, poll->task.period_us);
  conditions_hold(instrument);
  health_note_reply(instrument);
  for (size_t i = 0; i < poll->series_count; i++) {
    struct reading reading = sweep_reading(poll->sweep, i);
    if (poll->alarms_only)
      series_review_alarm(instrument, poll->series[i], &reading);
    else
      publish_reading(instrument, poll->series[i], &reading, interval_us);
  }
  conditions_release(instrument);
}

static void run(void *context) {
  struct poll *poll = context;
  struct instrument *instrument = poll->instrument;
  if (poll->series_count > 0 &&
      health_admit_poll(instrument, poll->task.period_us))
    read_and_publish(poll);
  if (instrument->bus->stopping)
    return;
  conditions_retry_save(instrument);
  if (poll == instrument->polls)
    health_publish(instrument);
}

static bool belongs(const struct poll *poll, const struct series *series) {
  return poll->alarms_only ? series_has_alarm(series)
                           : series->interval_us == poll->task.period_us;
}

static bool plan_reads(struct poll *poll, struct error *error) {
  struct instrument *instrument = poll->instrument;
  const struct point **points =
      calloc(poll->series_count + 1, sizeof(struct point *));
  if (!points)
    return error_no_memory(error);
  for (size_t i = 0; i < poll->series_count; i++)
    points[i] = poll->series[i]->point;
  poll->sweep =
      sweep_new(&instrument->device, points, poll->series_count, error);
  free(points);
  if (!poll->sweep)
    return false;

  sweep_set_pause(poll->sweep, serve_others, instrument);
  const struct plan *plan = sweep_plan(poll->sweep);
  for (size_t i = 0; i < plan->block_count; i++)
    poll->cost_us += plan_cost_us(&instrument->bus->line, plan->blocks[i].span);
  return true;
}

static bool add_poll(struct instrument *instrument, int64_t interval_us,
                     bool alarms_only, struct error *error) {
  struct poll *poll = &instrument->polls[instrument->poll_count++];
  size_t count = instrument->series_count + instrument->watched_count;
  *poll = (struct poll){
      .instrument = instrument,
      .series = calloc(count + 1, sizeof(struct series *)),
      .alarms_only = alarms_only,
      .task = {.kind = TASK_POLL,
               .run = run,
               .context = poll,
               .period_us = interval_us,
               .peer = alarms_only ? &instrument->device.peer : NULL},
  };
  if (!poll->series)
    return error_no_memory(error);
  for (size_t i = 0; i < count; i++)
    if (belongs(poll, &instrument->series[i]))
      poll->series[poll->series_count++] = &instrument->series[i];
  return plan_reads(poll, error);
}

static bool opens_interval(const struct instrument *instrument, size_t index) {
  const struct series *series = &instrument->series[index];
  return series->interval_us != instrument->interval_us &&
         (index == 0 || series->interval_us != series[-1].interval_us);
}

bool polls_make(struct instrument *instrument, struct error *error) {
  size_t most = instrument->alarm_interval_us ? 2 : 1;
  for (size_t i = 0; i < instrument->series_count; i++)
    most += opens_interval(instrument, i);
  instrument->polls = calloc(most, sizeof(*instrument->polls));
  if (!instrument->polls)
    return error_no_memory(error);

  /* The first poll may have no series, and then only publishes the health. */
  bool ok = add_poll(instrument, instrument->interval_us, false, error);
  for (size_t i = 0; ok && i < instrument->series_count; i++)
    if (opens_interval(instrument, i))
      ok =
          add_poll(instrument, instrument->series[i].interval_us, false, error);
  return ok &&
         (!instrument->alarm_interval_us ||
          add_poll(instrument, instrument->alarm_interval_us, true, error));
}

void polls_free(struct instrument *instrument) {
  for (size_t i = 0; i < instrument->poll_count; i++) {
    sweep_free(instrument->polls[i].sweep);
    free(instrument->polls[i].series);
  }
  free(instrument->polls);
}

struct task *poll_task_of(const struct instrument *instrument,
                          const struct series *series) {
  for (size_t i = 0; series && i < instrument->poll_count; i++)
    if (belongs(&instrument->polls[i], series))
      return &instrument->polls[i].task;
  return &instrument->polls[0].task;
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
