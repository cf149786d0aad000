#include "jobs/counter_totals.h"

#include <math.h>
#include <string.h>

/* Any reading saved since the last wrap leads to the right total, so saving is
 * no hurry. */
#define SAVE_PERIOD_US (HOUR_S * SECOND_US)

/* An HtCeramic works its energy out from this setting, whose top is 999 kW. */
#define POWER_POINT "rated_power"
#define MAX_POWER_KW 999.0
#define POWER_MARGIN 2
/* What rounding alone can add. */
#define SMALL_STEP 2

static double most_power_kw(struct instrument *instrument,
                            const struct point *power) {
  struct reading reading;
  struct error error;
  device_read_points(&instrument->device, &power, 1, &reading, &error);
  return reading.value > 0 ? reading.value * POWER_MARGIN : MAX_POWER_KW;
}

/* Whether the counter can have counted `step`, as against being reset or being
 * another instrument's. Where nothing else tells, a fall is a wrap if that is
 * the shorter way round. */
static bool is_counted(struct instrument *instrument, const struct point *point,
                       double step, bool fell, int64_t elapsed_s) {
  if (step < 0 || (fell && step > point->wraps / 2))
    return false;
  if (step <= SMALL_STEP || elapsed_s < 0 || strcmp(point->unit, "kWh") != 0)
    return true;
  const struct point *power =
      profile_point(instrument->profile, POWER_POINT, NULL);
  return !power || (step - SMALL_STEP) * point->scale <=
                       most_power_kw(instrument, power) *
                           (double)(elapsed_s + MINUTE_S) / HOUR_S;
}

/* Returns false for a jump, which is left out of the total. */
static bool add_reading(struct instrument *instrument,
                        const struct series *series, struct total *total,
                        int64_t utc_s) {
  double wire = series->last.wire, step = wire - total->reading;
  bool fell = step < 0;
  if (fell)
    step += series->point->wraps;
  if (is_counted(instrument, series->point, step, fell, utc_s - total->utc_s)) {
    total->total += step;
    return true;
  }
  char from[NUMBER_TEXT_SIZE], to[NUMBER_TEXT_SIZE];
  sink_log(instrument->bus->sink, LEVEL_NOTICE,
           "%s: %s jumped from %s to %s, as after a reset or a change of "
           "instrument; its total carries on without the jump",
           instrument->name, series->name,
           text_from_number(from, total->reading), text_from_number(to, wire));
  return false;
}

static void publish(const struct instrument *instrument,
                    const struct series *series, double total,
                    int64_t interval_us) {
  char name[NAME_SIZE + sizeof(TOTALS_SUFFIX)];
  text_format(name, sizeof(name), "%s" TOTALS_SUFFIX, series->name);
  double value = coding_scale(total, series->point->scale, 0);
  struct sample sample = {
      .identifier = instrument_identifier(instrument, TOTALS_TYPE, name),
      .value = series->scale ? coding_scale(value, series->scale, 0) : value,
      .wall_us = series->last.wall_us,
      .interval_us = interval_us};
  const struct sink *sink = instrument->bus->sink;
  sink->sample(sink->context, &sample);
}

void totals_observe(struct totals *totals, const struct series *series,
                    int64_t interval_us) {
  const struct reading *last = &series->last;
  if (last->quality != QUALITY_GOOD ||
      !(last->wire >= 0 && last->wire < series->point->wraps))
    return;
  struct state *state = &totals->instrument->state;
  struct total *total = state_total(state, series->point->name);
  int64_t utc_s = last->wall_us / SECOND_US;
  bool follows = total && add_reading(totals->instrument, series, total, utc_s);
  if (!total) {
    struct error error;
    total = state_add_total(state, series->point->name, &error);
    if (!total)
      return;
    total->total = last->wire;
  }
  bool fell = last->wire < total->reading;
  totals->changed = totals->changed || total->reading != last->wire;
  total->reading = last->wire;
  total->utc_s = utc_s;

  int64_t now_us = job_now_us(totals->instrument);
  if (!follows || fell || (totals->changed && now_us >= totals->save_us)) {
    conditions_save_state(totals->instrument);
    totals->changed = false;
    totals->save_us = now_us + SAVE_PERIOD_US;
  }
  publish(totals->instrument, series, total->total, interval_us);
}
