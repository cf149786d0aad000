#include "instrument/publish.h"

#include "instrument/series.h"
#include "instrument/series_conditions.h"

#include <math.h>
#include <string.h>

/* As for a whole instrument: one poll without a value is not yet news. */
#define UNREAD_POLLS 2

static struct reading adjust(const struct series *series,
                             struct reading reading) {
  const struct point *point = series->point;
  if (series->stock)
    return stock_data_adjust(series->stock, reading);
  if (isnan(reading.value) || (series->scale == 1 && series->shift == 0))
    return reading;
  reading.value = coding_scale(reading.value, series->scale, series->shift);
  /* The range of a percentage belongs to the unit, so Scale can mend it. */
  if (reading.finding == FINDING_OUTSIDE &&
      strcmp(point->type, "percent") == 0 &&
      reading.value >= point->min.number &&
      reading.value <= point->max.number) {
    reading.finding = FINDING_NONE;
    reading.quality = QUALITY_GOOD;
    reading.severity = SEVERITY_NONE;
  }
  return reading;
}

static bool is_beyond_type(const struct series *series) {
  return series->last.value < series->type_min ||
         series->last.value > series->type_max;
}

/* collectd's cache turns such a value into NaN, without a word. */
static void judge_type_range(struct series *series) {
  struct reading *last = &series->last;
  if (!is_beyond_type(series) ||
      (last->quality != QUALITY_GOOD && last->severity != SEVERITY_NONE))
    return;
  last->quality = QUALITY_UNCERTAIN;
  last->severity = SEVERITY_WARNING;
  last->finding = FINDING_BEYOND_TYPE;
  last->code = 0;
}

/* A threshold takes every value for good, and NaN for one within its limits. */
static bool could_end_alarm(const struct series *series,
                            struct threshold_view threshold) {
  return threshold.verdict < threshold.standing ||
         threshold.verdict < series->threshold_verdict;
}

static bool may_publish_uncertain(const struct instrument *instrument,
                                  const struct series *series,
                                  struct threshold_view threshold) {
  if (instrument->uncertain_values != UNCERTAIN_AUTO)
    return instrument->uncertain_values == UNCERTAIN_PUBLISH;
  return !series->last.stand_in && !could_end_alarm(series, threshold) &&
         !(threshold.exists && is_beyond_type(series));
}

/* Whether a reading without a value is published all the same, and as what. A
 * stock block passes on a float that is no number, as the stock plugin does. */
static bool fills_gap(const struct instrument *instrument,
                      const struct series *series, double *value) {
  if (instrument->invalid_values != INVALID_UNSET || !series->stock)
    return instrument->invalid_values == INVALID_NAN;
  return stock_data_non_number(series->stock, &series->last, value);
}

static void publish_value(const struct instrument *instrument,
                          struct series *series, struct sample sample) {
  const struct sink *sink = instrument->bus->sink;
  struct threshold_view threshold = sink_ask_threshold(sink, &sample);
  if (sample.quality == QUALITY_UNCERTAIN &&
      !may_publish_uncertain(instrument, series, threshold)) {
    sample.value = NAN;
    threshold.verdict = SEVERITY_NONE;
  }
  if (isnan(sample.value) && (could_end_alarm(series, threshold) ||
                              !fills_gap(instrument, series, &sample.value)))
    return;
  series->threshold_verdict = threshold.verdict;
  sink_sample(sink, &sample);
}

static void publish_quality(const struct instrument *instrument,
                            const struct series *series, struct sample sample) {
  char name[SERIES_NAME_SIZE];
  sample.identifier = series_quality_identifier(instrument, series, name);
  sample.value = sample.quality;
  sample.quality = QUALITY_GOOD;
  sink_sample(instrument->bus->sink, &sample);
}

static void publish_samples(const struct instrument *instrument,
                            struct series *series, int64_t interval_us) {
  const struct reading *last = &series->last;
  struct sample sample = {
      .identifier = series_identifier(instrument, series),
      .value = last->value,
      .wall_us =
          last->wall_us ? last->wall_us : line_wall_us(&instrument->bus->line),
      .interval_us = interval_us,
      .quality = last->quality,
  };
  /* A stock block's files have its own step, whatever a mere plan says. */
  if (series->stock && !instrument->bus->overloaded)
    sample.interval_us = series->interval_us;
  series->shows_quality =
      series->shows_quality || sample.quality != QUALITY_GOOD;
  if (series->shows_quality)
    publish_quality(instrument, series, sample);
  publish_value(instrument, series, sample);
}

void publish_reading(struct instrument *instrument, struct series *series,
                     const struct reading *reading, int64_t interval_us) {
  series->last = adjust(series, *reading);
  judge_type_range(series);
  series_review_alarm(instrument, series, reading);
  if (reading->finding != FINDING_UNREAD)
    series->unread = 0;
  else if (series->unread + 1 < UNREAD_POLLS) {
    series->unread++;
    return;
  } else
    series->last.severity = SEVERITY_WARNING;

  series_review_faults(instrument, series);
  if (!series->collected)
    return;
  publish_samples(instrument, series, interval_us);
  instrument->extension.observe(instrument->extension.context, series,
                                interval_us);
}
