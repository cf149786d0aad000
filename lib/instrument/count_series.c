#include "instrument/count_series.h"

#include "instrument/conditions.h"
#include "instrument/series.h"

#define COUNT_TYPE "count"
#define COUNT_NAME_SIZE 128

enum { COUNT_ALARMS, COUNT_FAULTS, COUNT_MODEL, COUNTS };

static void name_count(const struct instrument *instrument, unsigned which,
                       char name[COUNT_NAME_SIZE]) {
  static const char *const names[COUNTS] = {"alarms", "faults", "model_"};
  text_format(name, COUNT_NAME_SIZE, "%s%s", names[which],
              which == COUNT_MODEL ? instrument->profile->name : "");
}

void count_series_start(struct instrument *instrument) {
  for (unsigned which = 0; which < COUNTS; which++) {
    char name[COUNT_NAME_SIZE];
    name_count(instrument, which, name);
    for (size_t i = 0; i < instrument->series_count; i++) {
      const struct series *series = &instrument->series[i];
      if (!series_publishes(series, COUNT_TYPE, name))
        continue;
      instrument->health.yielded |= 1U << which;
      sink_log(instrument->bus->sink, LEVEL_WARNING,
               "%s: " COUNT_TYPE "-%s is the point %s, so the plugin's own "
               "series of that name is left out; give the point another Name "
               "to have both",
               instrument->name, name, series->point->name);
    }
  }
}

void count_series_publish(struct instrument *instrument, struct sample sample) {
  const struct sink *sink = instrument->bus->sink;
  struct tally tally = conditions_tally(instrument);
  const double values[COUNTS] = {tally.alarms, tally.faults, 1};
  for (unsigned which = 0; which < COUNTS; which++) {
    char name[COUNT_NAME_SIZE];
    name_count(instrument, which, name);
    sample.identifier = instrument_identifier(instrument, COUNT_TYPE, name);
    sample.value = values[which];
    if (!(instrument->health.yielded >> which & 1))
      sink_sample(sink, &sample);
  }
}
