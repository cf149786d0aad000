#include "jobs/counter_totals.h"

#include <math.h>

/* Each rise is saved before it is published, up to one a minute on average. A
 * faster counter saves a ceiling in advance, and is free to rise to that. */
#define SAVE_COST_US (MINUTE_S * SECOND_US)
#define SAVE_CREDIT_US (30 * SAVE_COST_US)
#define CEILING_US (2 * SAVE_COST_US)
/* The saved time limits what an outage can have added, so it is kept fresh. */
#define IDLE_SAVE_US (HOUR_S * SECOND_US)

static struct instrument *instrument_of(const struct counter *counter) {
  return counter->tracker.time->instrument;
}

static struct total *total_of(const struct counter *counter) {
  return state_total(&instrument_of(counter)->state,
                     counter->tracker.series->point->name);
}

static bool has_count(const struct series *series) {
  return series->last.quality == QUALITY_GOOD && series->last.wire >= 0 &&
         series->last.wire < series->point->wraps;
}

static void publish(const struct counter *counter, double total,
                    int64_t interval_us) {
  const struct instrument *instrument = instrument_of(counter);
  const struct series *series = counter->tracker.series;
  char name[NAME_SIZE + sizeof(TOTALS_SUFFIX)];
  text_format(name, sizeof(name), "%s" TOTALS_SUFFIX, series->name);
  double value = coding_scale(total, series->point->scale, 0);
  struct sample sample = {
      .identifier = instrument_identifier(instrument, TOTALS_TYPE, name),
      .value = series->scale ? coding_scale(value, series->scale, 0) : value,
      .wall_us = series->last.wall_us,
      .interval_us = interval_us};
  sink_sample(instrument->bus->sink, &sample);
}

static void save(struct counter *counter, struct total *total) {
  struct tracker *tracker = &counter->tracker;
  int64_t now_us = job_now_us(instrument_of(counter));
  bool has_credit = counter->paid_us < now_us + SAVE_CREDIT_US;
  if (counter->paid_us < now_us + 2 * SAVE_CREDIT_US)
    counter->paid_us =
        (counter->paid_us > now_us ? counter->paid_us : now_us) + SAVE_COST_US;
  double room = has_credit || total->total <= total->ceiling
                    ? 0
                    : floor(tracker->usual_pace * CEILING_US / SECOND_US);
  total->ceiling = fmax(total->total + room, tracker->floor);
  counter->save_us = now_us + (room > 0 ? 2 * CEILING_US : IDLE_SAVE_US);
  tracker->has_news = false;
  conditions_save_state(instrument_of(counter));
}

void counter_observe(struct counter *counter, int64_t interval_us) {
  struct tracker *tracker = &counter->tracker;
  struct total *total =
      has_count(tracker->series) ? tracker_observe(tracker, interval_us) : NULL;
  if (!total)
    return;
  if (total->total > total->ceiling || tracker->has_news ||
      job_now_us(instrument_of(counter)) >= counter->save_us)
    save(counter, total);
  if (total->total >= tracker->floor)
    publish(counter, total->total, interval_us);
}

void counter_show(const struct counter *counter, int64_t interval_us) {
  const struct series *series = counter->tracker.series;
  const struct total *total = total_of(counter);
  if (has_count(series) && !(total && total->ceiling > total->total))
    publish(counter, total ? total->total : series->last.wire, interval_us);
}

void counter_stop(struct counter *counter) {
  struct total *total = total_of(counter);
  if (total && counter->tracker.started)
    total->ceiling = counter->tracker.floor;
}
