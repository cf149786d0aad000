#include "bus/chores/chores.h"

#include "bus/chores/timekeeper.h"
#include "bus/chores/totals.h"
#include "bus/chores/watch.h"

#include <stdlib.h>
#include <string.h>

struct chores {
  struct zone *zone;
  struct store store;
  struct totals totals;
  struct history *history;
  bool sync_clock;
  struct timekeeper timekeeper;
  struct watch *watch;
  bool running;
};

static bool check_options(const struct instrument *instrument,
                          const struct instrument_settings *settings,
                          struct error *error) {
  if (settings->datalog && !datalog_check_model(instrument->profile, error))
    return error_prefix(error, "Datalog");
  if (settings->sync_clock && !clock_check_model(instrument->profile, error))
    return error_prefix(error, "SyncClock");
  if (settings->sync_clock && !instrument->settings.writable)
    return error_set(error, ERROR_INPUT,
                     "SyncClock writes to the instrument, so it needs Writable "
                     "true");
  return true;
}

static bool load_zone(struct chores *chores, const struct profile *profile,
                      const struct instrument_settings *settings,
                      struct error *error) {
  bool needed =
      settings->time_zone || settings->datalog || settings->sync_clock;
  if (!needed && !profile->clock[CLOCK_FIELD_YEAR] && !profile->datalog_records)
    return true;
  chores->zone = zone_new(settings->time_zone, error);
  /* As libc does with a host's zone that it cannot read. */
  if (!chores->zone && !needed)
    chores->zone = zone_new("UTC", error);
  return chores->zone || error_prefix(error, "TimeZone");
}

static bool set_up(struct chores *chores, struct instrument *instrument,
                   const struct instrument_settings *settings,
                   struct error *error) {
  if (!load_zone(chores, instrument->profile, settings, error))
    return false;
  chores->store.instrument = instrument;
  chores->totals =
      (struct totals){.instrument = instrument, .store = &chores->store};
  if (settings->datalog) {
    chores->history =
        history_new(instrument, &chores->store, chores->zone, error);
    if (!chores->history)
      return false;
  }
  chores->sync_clock = settings->sync_clock;
  chores->timekeeper = (struct timekeeper){.instrument = instrument,
                                           .zone = chores->zone,
                                           .history = chores->history};
  if (!settings->watch_settings)
    return true;
  chores->watch = watch_new(instrument, error);
  return chores->watch || error_prefix(error, "WatchSettings");
}

bool chores_new(struct instrument *instrument,
                const struct instrument_settings *settings,
                struct error *error) {
  if (!check_options(instrument, settings, error))
    return false;
  struct chores *chores = calloc(1, sizeof(*chores));
  if (!chores)
    return error_no_memory(error);
  if (!set_up(chores, instrument, settings, error)) {
    chores_free(chores);
    return false;
  }
  instrument->chores = chores;
  return true;
}

void chores_free(struct chores *chores) {
  if (!chores)
    return;
  watch_free(chores->watch);
  history_free(chores->history);
  store_finish(&chores->store);
  zone_free(chores->zone);
  free(chores);
}

static bool is_total(const struct instrument *instrument, const char *name) {
  for (size_t i = 0; i < instrument->series_count; i++) {
    const struct series *series = &instrument->series[i];
    size_t length = strlen(series->name);
    if (series->point->wraps > 0 && strncmp(name, series->name, length) == 0 &&
        strcmp(name + length, TOTALS_SUFFIX) == 0)
      return true;
  }
  return false;
}

bool chores_publishes(const struct instrument *instrument, const char *type,
                      const char *name) {
  if (strcmp(type, TOTALS_TYPE) == 0 && is_total(instrument, name))
    return true;
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t count = instrument->chores->history
                     ? datalog_fields(instrument->profile, fields)
                     : 0;
  for (size_t i = 0; i < count; i++)
    if (strcmp(type, fields[i]->type) == 0 &&
        strcmp(name, fields[i]->name) == 0)
      return true;
  return false;
}

bool chores_watches(const struct instrument *instrument) {
  return instrument->chores->watch != NULL;
}

const struct zone *chores_zone(const struct instrument *instrument) {
  return instrument->chores->zone;
}

void chores_schedule(struct instrument *instrument) {
  struct chores *chores = instrument->chores;
  chores->running = chores->store.may_write = true;
  if (chores->history)
    history_start(chores->history);
  if (chores->sync_clock)
    timekeeper_start(&chores->timekeeper);
  if (chores->watch)
    watch_start(chores->watch);
}

void chores_observe(struct instrument *instrument, const struct series *series,
                    int64_t interval_us) {
  totals_observe(&instrument->chores->totals, series, interval_us);
}

void chores_note_write(struct instrument *instrument,
                       const struct point *point) {
  struct chores *chores = instrument->chores;
  if (chores->watch && chores->running)
    watch_note_write(chores->watch, point);
}

void chores_stop(struct instrument *instrument) {
  struct chores *chores = instrument->chores;
  if (!chores->running)
    return;
  chores->running = false;
  if (chores->history)
    history_stop(chores->history);
  if (chores->store.loaded)
    store_save(&chores->store);
}
