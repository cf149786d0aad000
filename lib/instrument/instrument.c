#include "instrument/instrument.h"

#include "bus/load.h"
#include "instrument/poll.h"
#include "instrument/series.h"

#include <stdlib.h>

static bool configure(struct instrument *instrument,
                      const struct instrument_settings *settings,
                      struct error *error) {
  if (!text_check_name(settings->name, error))
    return false;
  if (settings->hostname && !text_check_name(settings->hostname, error))
    return error_prefix(error, "Hostname");
  text_format(instrument->name, sizeof(instrument->name), "%s", settings->name);
  if (settings->hostname)
    text_format(instrument->hostname, sizeof(instrument->hostname), "%s",
                settings->hostname);
  return device_check_settings(instrument->profile, &settings->device, error) &&
         series_choose(instrument, settings, error);
}

struct instrument *instrument_new(const struct instrument_settings *settings,
                                  const struct profile *profile,
                                  struct error *error) {
  struct instrument *instrument = calloc(1, sizeof(*instrument));
  if (!instrument) {
    error_no_memory(error);
    return NULL;
  }
  instrument->profile = profile;
  instrument->settings = settings->device;
  instrument->interval_us = settings->interval_us;
  instrument->health.announced_order = ORDER_AUTO;
  if (configure(instrument, settings, error))
    return instrument;
  instrument_free(instrument);
  return NULL;
}

static struct share weigh_polls(void *context) {
  const struct instrument *instrument = context;
  enum presence presence = instrument->health.presence;
  struct share share = {.measured = presence != PRESENCE_UNKNOWN};
  for (size_t i = 0; presence != PRESENCE_DOWN && i < instrument->poll_count;
       i++) {
    const struct poll *poll = &instrument->polls[i];
    share.fraction += (double)poll->cost_us / (double)poll->task.period_us;
  }
  return share;
}

bool instrument_prepare(struct instrument *instrument, struct error *error) {
  instrument->claim =
      (struct claim){.weigh = weigh_polls, .context = instrument};
  load_add_claim(instrument->bus, &instrument->claim, instrument->interval_us);
  device_init(&instrument->device, &instrument->bus->line, instrument->profile,
              &instrument->settings);
  const struct series *series = instrument->series;
  size_t most = 2;
  for (size_t i = 1; i < instrument->series_count; i++)
    most += series[i].interval_us != series[i - 1].interval_us;
  instrument->polls = calloc(most, sizeof(*instrument->polls));
  if (!instrument->polls)
    return error_no_memory(error);

  /* The first poll may have no series, and then only publishes the health. */
  int64_t interval_us = instrument->interval_us;
  for (size_t first = 0, end = 0; first < instrument->series_count;
       first = end) {
    if (instrument->poll_count > 0)
      interval_us = series[first].interval_us;
    while (end < instrument->series_count &&
           series[end].interval_us == interval_us)
      end++;
    if (!poll_init(&instrument->polls[instrument->poll_count++], instrument,
                   &instrument->series[first], end - first, interval_us, error))
      return false;
  }
  return true;
}

void instrument_free(struct instrument *instrument) {

  for (size_t i = 0; i < instrument->poll_count; i++)
    sweep_free(instrument->polls[i].sweep);
  free(instrument->polls);
  device_finish(&instrument->device);
  series_free(instrument);
  free(instrument);
}

struct identifier instrument_identifier(const struct instrument *instrument,
                                        const char *type, const char *name) {
  return (struct identifier){instrument->hostname, INSTRUMENT_PLUGIN,
                             instrument->name, type, name};
}

const struct series *instrument_series(const struct instrument *instrument,
                                       const struct point *point) {
  for (size_t i = 0; i < instrument->series_count; i++)
    if (instrument->series[i].point == point)
      return &instrument->series[i];
  return NULL;
}
