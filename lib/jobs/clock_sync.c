#include "jobs/clock_sync.h"

#define MINUTE_US (MINUTE_S * SECOND_US)
#define HOUR_US (HOUR_S * SECOND_US)

/* Checks fall just after each full five minutes. That is when zones change, and
 * a clock without seconds that is set then starts its minute on time. */
#define CHECK_US (5 * MINUTE_US)
#define CHECK_OFFSET_US SECOND_US

#define LOGGER_POLL_US (250 * MILLISECOND_US)
#define LOGGER_PATIENCE_US HOUR_US
#define FAILURES_TO_REPORT 3
#define DOUBT_POLL_US (10 * SECOND_US)

/* A clock that stays right for this long has been set with success. */
#define LASTING_US HOUR_US
#define FREE_ATTEMPTS 3

static const struct subject clock_subject = {.name = "clock", .topic = "sync"};

static int64_t until_check_us(const struct clock_sync *sync) {
  int64_t wall_us = job_wall_us(sync->instrument) + CHECK_US - CHECK_OFFSET_US;
  return CHECK_US - wall_us % CHECK_US;
}

/* An instrument that will not take or keep the time gets it ever more rarely:
 * after 1, 2, 4, 8 and then every 16 hours. */
static bool may_attempt(const struct clock_sync *sync, int64_t now_us) {
  if (sync->attempts < FREE_ATTEMPTS)
    return true;
  unsigned doublings = sync->attempts - FREE_ATTEMPTS;
  return now_us - sync->attempted_us >= HOUR_US
                                            << (doublings < 4 ? doublings : 4);
}

static void note_right(struct clock_sync *sync, int64_t now_us) {
  if (now_us - sync->attempted_us >= LASTING_US)
    sync->attempts = 0;
  if (sync->attempts <= FREE_ATTEMPTS)
    condition_end(sync->instrument, clock_subject, "its clock is right again");
}

static int64_t watch(struct clock_sync *sync) {
  struct instrument *instrument = sync->instrument;
  struct clock_reading reading;
  struct error error;
  if (!clock_read(&instrument->device, &reading, &error)) {
    if (++sync->read_failures < FAILURES_TO_REPORT)
      return JOB_WAIT_US;
    condition_raise(instrument, clock_subject,
                    (struct evidence){.severity = SEVERITY_FAILURE},
                    "cannot read its clock: %s", error.message);
    return until_check_us(sync);
  }
  sync->read_failures = 0;
  if (!host_time_judge(sync->time, &reading))
    return DOUBT_POLL_US;
  int64_t now_us = job_now_us(instrument);
  if (!clock_is_off(&reading, (struct clock_target){.zone = sync->zone})) {
    note_right(sync, now_us);
  } else if (may_attempt(sync, now_us)) {
    sync->stage = SYNC_WAITING;
    sync->waiting_since_us = now_us;
    return 0;
  } else {
    char shown[CIVIL_TEXT_SIZE];
    condition_raise(
        instrument, clock_subject,
        (struct evidence){.severity = SEVERITY_FAILURE},
        "its clock does not keep the time, and shows %s; it will be "
        "set less often",
        clock_format(shown, &reading));
  }
  return until_check_us(sync);
}

static int64_t wait_for_logger(struct clock_sync *sync) {
  int64_t waited_us = job_now_us(sync->instrument) - sync->waiting_since_us;
  if (sync->backfill &&
      !backfill_pause(sync->backfill, waited_us > LOGGER_PATIENCE_US))
    return LOGGER_POLL_US;
  sync->change = (struct clock_change){.target.zone = sync->zone};
  sync->stage = SYNC_SETTING;
  return 0;
}

static void log_change(const struct clock_sync *sync) {
  const struct instrument *instrument = sync->instrument;
  char before[CIVIL_TEXT_SIZE], after[CIVIL_TEXT_SIZE];
  sink_log(instrument->bus->sink, LEVEL_NOTICE,
           "%s: clock set from %s to %s (%s)", instrument->name,
           clock_format(before, &sync->change.before),
           clock_format(after, &sync->change.after), zone_name(sync->zone));
}

static void stand_down(struct clock_sync *sync) {
  sync->stage = SYNC_WATCHING;
  if (sync->backfill)
    backfill_resume(sync->backfill);
}

static int64_t set_on(struct clock_sync *sync) {
  struct instrument *instrument = sync->instrument;
  struct error error;
  bool sound = clock_set_step(&instrument->device, &sync->change, &error);
  if (sound && !sync->change.finished)
    return 0;

  stand_down(sync);
  if (sync->change.writes > 0) {
    sync->attempts++;
    sync->attempted_us = job_now_us(instrument);
  }
  if (!sound) {
    condition_raise(instrument, clock_subject,
                    (struct evidence){.severity = SEVERITY_FAILURE},
                    "cannot set its clock: %s", error.message);
    /* One that is set in part should not stay so for long. */
    return sync->change.outcome == OUTCOME_UNKNOWN ? JOB_WAIT_US
                                                   : until_check_us(sync);
  }
  if (sync->change.outcome == OUTCOME_DONE)
    log_change(sync);
  host_time_judge(sync->time, &sync->change.after);
  note_right(sync, job_now_us(instrument));
  return until_check_us(sync);
}

static int64_t step(void *context) {
  struct clock_sync *sync = context;
  if (!job_may_run(sync->instrument)) {
    if (sync->stage == SYNC_WAITING)
      stand_down(sync);
    return JOB_WAIT_US;
  }
  if (sync->stage != SYNC_WATCHING && !host_time_holds(sync->time))
    stand_down(sync);
  switch (sync->stage) {
  case SYNC_WATCHING:
    return watch(sync);
  case SYNC_WAITING:
    return wait_for_logger(sync);
  default:
    return set_on(sync);
  }
}

void clock_sync_start(struct clock_sync *sync) {
  condition_claim(sync->instrument, clock_subject);
  sync->job = (struct job){
      .instrument = sync->instrument, .step = step, .context = sync};
  job_wake(&sync->job);
}
