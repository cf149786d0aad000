#include "jobs/instrument_jobs.h"

#include "jobs/clock_sync.h"
#include "jobs/counter_totals.h"
#include "jobs/settings_watch.h"

#include <stdlib.h>
#include <string.h>

struct jobs {
  struct instrument *instrument;
  struct zone *zone;
  struct job_host host;
  struct host_time time;
  struct counter *counters;
  size_t counter_count;
  struct backfill *backfill;
  bool sync_clock;
  struct clock_sync sync;
  struct watch *watch;
  bool running;
};

static struct jobs *jobs_of(const struct instrument *instrument) {
  return instrument->extension.context;
}

static bool check_options(const struct instrument *instrument,
                          const struct instrument_settings *settings,
                          struct error *error) {
  if (settings->datalog && !datalog_check_model(instrument->profile, error))
    return error_prefix(error, "Datalog");
  if (settings->datalog_writer && !settings->datalog)
    return error_set(error, ERROR_INPUT, "DatalogWriter needs Datalog true");
  if (settings->datalog_writer && !settings->datalog_writer[0])
    return error_set(
        error, ERROR_INPUT,
        "DatalogWriter needs a writer's name, such as \"write_graphite/NODE\"");
  if (settings->sync_clock && !clock_check_model(instrument->profile, error))
    return error_prefix(error, "SyncClock");
  if (settings->sync_clock && !instrument->settings.writable)
    return error_set(error, ERROR_INPUT,
                     "SyncClock writes to the instrument, so it needs Writable "
                     "true");
  return true;
}

static bool load_zone(struct jobs *jobs, const struct profile *profile,
                      const struct instrument_settings *settings,
                      struct error *error) {
  bool needed =
      settings->time_zone || settings->datalog || settings->sync_clock;
  if (!needed && !profile->clock[CLOCK_FIELD_YEAR] && !profile->datalog_records)
    return true;
  jobs->zone = zone_new(settings->time_zone, error);
  /* As libc does with a host's zone that it cannot read. */
  if (!jobs->zone && !needed)
    jobs->zone = zone_new("UTC", error);
  return jobs->zone || error_prefix(error, "TimeZone");
}

static bool add_counters(struct jobs *jobs, struct error *error) {
  const struct instrument *instrument = jobs->instrument;
  for (size_t i = 0; i < instrument->series_count; i++) {
    if (instrument->series[i].point->wraps == 0)
      continue;
    struct counter *counters = reallocarray(
        jobs->counters, jobs->counter_count + 1, sizeof(*counters));
    if (!counters)
      return error_no_memory(error);
    jobs->counters = counters;
    counters[jobs->counter_count++] = (struct counter){
        .tracker = {.series = &instrument->series[i], .time = &jobs->time}};
  }
  return true;
}

static bool set_up(struct jobs *jobs, struct instrument *instrument,
                   const struct instrument_settings *settings,
                   struct error *error) {
  if (!load_zone(jobs, instrument->profile, settings, error))
    return false;
  jobs->time = (struct host_time){
      .instrument = instrument, .zone = jobs->zone, .host = &jobs->host};
  if (!add_counters(jobs, error))
    return false;
  if (settings->datalog) {
    jobs->backfill = backfill_new(&jobs->time, settings->datalog_writer, error);
    if (!jobs->backfill)
      return false;
  }
  jobs->sync_clock = settings->sync_clock;
  jobs->sync = (struct clock_sync){.instrument = instrument,
                                   .zone = jobs->zone,
                                   .time = &jobs->time,
                                   .backfill = jobs->backfill};
  if (!settings->watch_settings)
    return true;
  jobs->watch = watch_new(instrument, error);
  return jobs->watch || error_prefix(error, "WatchSettings");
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

static bool publishes(void *context, const char *type, const char *name) {
  const struct jobs *jobs = context;
  const struct instrument *instrument = jobs->instrument;
  if (strcmp(type, TOTALS_TYPE) == 0 && is_total(instrument, name))
    return true;
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t count =
      jobs->backfill ? datalog_fields(instrument->profile, fields) : 0;
  for (size_t i = 0; i < count; i++)
    if (strcmp(type, fields[i]->type) == 0 &&
        strcmp(name, fields[i]->name) == 0)
      return true;
  return false;
}

static void observe(void *context, const struct series *series,
                    int64_t interval_us) {
  struct jobs *jobs = context;
  for (size_t i = 0; i < jobs->counter_count; i++) {
    if (jobs->counters[i].tracker.series != series)
      continue;
    if (jobs->running)
      counter_observe(&jobs->counters[i], interval_us);
    else
      counter_show(&jobs->counters[i], interval_us);
  }
}

bool jobs_new(struct instrument *instrument,
              const struct instrument_settings *settings, struct error *error) {
  if (!check_options(instrument, settings, error))
    return false;
  struct jobs *jobs = calloc(1, sizeof(*jobs));
  if (!jobs)
    return error_no_memory(error);
  jobs->instrument = instrument;
  instrument->extension = (struct extension){publishes, observe, jobs};
  return set_up(jobs, instrument, settings, error);
}

void jobs_free(struct instrument *instrument) {
  struct jobs *jobs = jobs_of(instrument);
  if (!jobs)
    return;
  watch_free(jobs->watch);
  backfill_free(jobs->backfill);
  zone_free(jobs->zone);
  free(jobs->counters);
  free(jobs);
}

const struct zone *jobs_zone(const struct instrument *instrument) {
  return jobs_of(instrument)->zone;
}

const char *jobs_datalog_writer(const struct instrument *instrument) {
  const struct backfill *backfill = jobs_of(instrument)->backfill;
  return backfill ? backfill_writer(backfill) : "";
}

bool jobs_resend(struct instrument *instrument, int64_t since_s,
                 struct error *error) {
  struct jobs *jobs = jobs_of(instrument);
  if (!jobs->backfill)
    return error_set(error, ERROR_REFUSED,
                     "collectd does not publish its logger; set Datalog true "
                     "in its Instrument block");
  if (host_time_is_doubted(&jobs->time))
    return error_set(error, ERROR_REFUSED,
                     "the host's time is in doubt, so no record can be dated; "
                     "see instrumentctl status");
  backfill_resend(jobs->backfill, since_s);
  return true;
}

void jobs_start(struct instrument *instrument, struct job_host host) {
  struct jobs *jobs = jobs_of(instrument);
  jobs->running = true;
  jobs->host = host;
  if (jobs->backfill || jobs->sync_clock || jobs->counter_count > 0)
    host_time_start(&jobs->time);
  if (jobs->backfill)
    backfill_start(jobs->backfill);
  if (jobs->sync_clock)
    clock_sync_start(&jobs->sync);
  if (jobs->watch)
    watch_start(jobs->watch);
}

void jobs_note_write(struct instrument *instrument, const struct point *point) {
  struct jobs *jobs = jobs_of(instrument);
  if (jobs->watch && jobs->running)
    watch_note_write(jobs->watch, point);
}

void jobs_stop(struct instrument *instrument) {
  struct jobs *jobs = jobs_of(instrument);
  if (!jobs->running)
    return;
  jobs->running = false;
  if (jobs->backfill)
    backfill_stop(jobs->backfill);
  for (size_t i = 0; i < jobs->counter_count; i++)
    counter_stop(&jobs->counters[i]);
  conditions_save_state(instrument);
}
