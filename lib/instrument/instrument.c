#include "instrument/instrument.h"

#include "bus/load.h"
#include "instrument/conditions.h"
#include "instrument/health.h"
#include "instrument/poll.h"
#include "instrument/series.h"
#include "instrument/series_conditions.h"

#include <stdio.h>
#include <stdlib.h>

static bool configure(struct instrument *instrument,
                      const struct instrument_settings *settings,
                      struct error *error) {
  if (!text_check_name(settings->name, error))
    return false;
  if (settings->hostname && !settings->stock.instance &&
      !text_check_name(settings->hostname, error))
    return error_prefix(error, "Hostname");
  text_format(instrument->name, sizeof(instrument->name), "%s", settings->name);
  if (settings->hostname)
    snprintf(instrument->hostname, sizeof(instrument->hostname), "%s",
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
  instrument->stock = settings->stock;
  instrument->settings = settings->device;
  instrument->interval_us = settings->interval_us;
  instrument->alarm_interval_us = settings->alarm_interval_us;
  instrument->uncertain_values = settings->uncertain_values;
  instrument->keeper.retry_us = NEVER_US;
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
  return polls_make(instrument, error);
}

void instrument_start(struct instrument *instrument, bool lasting) {
  instrument->keeper.may_write = lasting;
  conditions_restore(instrument);
  health_start(instrument);
  for (size_t i = 0; i < instrument->series_count + instrument->watched_count;
       i++)
    series_claim_conditions(instrument, &instrument->series[i]);
}

void instrument_free(struct instrument *instrument) {
  polls_free(instrument);
  state_finish(&instrument->state);
  state_keeper_finish(&instrument->keeper);
  device_finish(&instrument->device);
  series_free(instrument);
  free(instrument);
}

struct identifier instrument_identifier(const struct instrument *instrument,
                                        const char *type, const char *name) {
  const char *instance = instrument->stock.instance
                             ? instrument->stock.health_instance
                             : instrument->name;
  return (struct identifier){instrument->hostname, INSTRUMENT_PLUGIN, instance,
                             type, name};
}

const struct series *instrument_series(const struct instrument *instrument,
                                       const struct point *point) {
  for (size_t i = 0; i < instrument->series_count; i++)
    if (instrument->series[i].point == point)
      return &instrument->series[i];
  return NULL;
}
