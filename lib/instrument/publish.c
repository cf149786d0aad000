#include "instrument/publish.h"

#include "instrument/series.h"

#include <math.h>
#include <string.h>

/* As for a whole instrument: one poll without a value is not yet news. */
#define UNREAD_POLLS 2

static struct reading adjust(const struct series *series,
                             struct reading reading) {
  const struct point *point = series->point;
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

static void describe(const struct instrument *instrument,
                     const struct series *series, char *out, size_t size) {
  text_format(out, size, "%s: %s", instrument->name, series->name);
  if (strcmp(series->name, series->point->name) != 0)
    text_append(out, size, " (%s)", series->point->name);
}

static void report_change(const struct instrument *instrument,
                          struct series *series, int64_t wall_us) {
  const struct reading *now = &series->last;
  struct condition before = series->reported;
  /* These say nothing about the sensor, so they clear nothing. */
  if (now->finding == FINDING_UNDECIDED || now->finding == FINDING_WITHHELD)
    return;
  series->reported = (struct condition){now->finding, now->severity, now->code};
  if (now->severity == before.severity &&
      (now->severity == SEVERITY_NONE ||
       (now->finding == before.finding && now->code == before.code)))
    return;

  char subject[3 * NAME_SIZE + 8];
  describe(instrument, series, subject, sizeof(subject));
  bool cleared = now->severity == SEVERITY_NONE;
  struct reading past = {.finding = before.finding, .code = before.code};
  struct explanation explanation =
      reading_explain(instrument->device.vendor,
                      device_source(&instrument->settings, series->point),
                      cleared ? &past : now);
  if (cleared && before.finding == FINDING_OUTSIDE)
    text_format(explanation.text, sizeof(explanation.text),
                "outside the documented range");
  struct notice notice = {
      .identifier =
          instrument_identifier(instrument, series->type, series->name),
      .severity = now->severity,
      .code = explanation.code,
      .wall_us = wall_us,
  };
  sink_report(instrument->bus->sink, notice, "%s: %s%s", subject,
              cleared ? "cleared: " : "", explanation.text);
}

static void publish_quality(const struct instrument *instrument,
                            const struct series *series, struct sample sample) {
  char name[SERIES_NAME_SIZE];
  stpcpy(stpcpy(name, series->name), QUALITY_SUFFIX);
  sample.identifier.type = QUALITY_TYPE;
  sample.identifier.name = name;
  sample.value = sample.quality;
  sample.quality = QUALITY_GOOD;
  instrument->bus->sink->sample(instrument->bus->sink->context, &sample);
}

void publish_reading(struct instrument *instrument, struct series *series,
                     const struct reading *reading, int64_t interval_us) {
  series->last = adjust(series, *reading);
  if (reading->finding != FINDING_UNREAD)
    series->unread = 0;
  else if (series->unread + 1 < UNREAD_POLLS) {
    series->unread++;
    return;
  } else
    series->last.severity = SEVERITY_WARNING;

  const struct sink *sink = instrument->bus->sink;
  struct sample sample = {
      .identifier =
          instrument_identifier(instrument, series->type, series->name),
      .value = series->last.value,
      .wall_us = reading->wall_us ? reading->wall_us
                                  : line_wall_us(&instrument->bus->line),
      .interval_us = interval_us,
      .quality = series->last.quality,
  };
  series->shows_quality =
      series->shows_quality || sample.quality != QUALITY_GOOD;
  if (series->shows_quality)
    publish_quality(instrument, series, sample);
  if (!isnan(sample.value) || instrument->invalid_values == INVALID_NAN)
    sink->sample(sink->context, &sample);
  report_change(instrument, series, sample.wall_us);
  instrument->extension.observe(instrument->extension.context, series,
                                interval_us);
}
