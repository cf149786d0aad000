#include "bus/chores/timekeeper.h"

#define MINUTE_US (MINUTE_S * SECOND_US)
#define HOUR_US (HOUR_S * SECOND_US)

/* Checks fall just after each full five minutes. That is when zones change, and
 * a clock without seconds that is set then starts its minute on time. */
#define CHECK_US (5 * MINUTE_US)
#define CHECK_OFFSET_US SECOND_US

#define LOGGER_POLL_US (250 * MILLISECOND_US)
#define LOGGER_PATIENCE_US HOUR_US
#define FAILURES_TO_REPORT 3

/* A clock that stays right for this long has been set with success. */
#define LASTING_US HOUR_US
#define FREE_ATTEMPTS 3

static int64_t until_check_us(const struct timekeeper *keeper) {
  int64_t wall_us =
      chore_wall_us(keeper->instrument) + CHECK_US - CHECK_OFFSET_US;
  return CHECK_US - wall_us % CHECK_US;
}

/* An instrument that will not take or keep the time gets it ever more rarely:
 * after 1, 2, 4, 8 and then every 16 hours. */
static bool may_attempt(const struct timekeeper *keeper, int64_t now_us) {
  if (keeper->attempts < FREE_ATTEMPTS)
    return true;
  unsigned doublings = keeper->attempts - FREE_ATTEMPTS;
  return now_us - keeper->attempted_us >=
         HOUR_US << (doublings < 4 ? doublings : 4);
}

static void note_right(struct timekeeper *keeper, int64_t now_us) {
  if (now_us - keeper->attempted_us >= LASTING_US)
    keeper->attempts = 0;
  if (keeper->attempts <= FREE_ATTEMPTS)
    trouble_set(&keeper->trouble, keeper->instrument, SEVERITY_NONE,
                "its clock is right again");
}

static int64_t watch(struct timekeeper *keeper) {
  struct instrument *instrument = keeper->instrument;
  struct clock_reading reading;
  struct error error;
  if (!clock_read(&instrument->device, &reading, &error)) {
    if (++keeper->read_failures < FAILURES_TO_REPORT)
      return CHORE_WAIT_US;
    trouble_set(&keeper->trouble, instrument, SEVERITY_FAILURE,
                "cannot read its clock: %s", error.message);
    return until_check_us(keeper);
  }
  keeper->read_failures = 0;
  int64_t now_us = chore_now_us(instrument);
  if (!clock_is_off(&reading, (struct clock_target){.zone = keeper->zone})) {
    note_right(keeper, now_us);
  } else if (may_attempt(keeper, now_us)) {
    keeper->stage = KEEPER_WAITING;
    keeper->waiting_since_us = now_us;
    return 0;
  } else {
    char shown[CIVIL_TEXT_SIZE];
    trouble_set(&keeper->trouble, instrument, SEVERITY_FAILURE,
                "its clock does not keep the time, and shows %s; it will be "
                "set less often",
                clock_format(shown, &reading));
  }
  return until_check_us(keeper);
}

static int64_t wait_for_logger(struct timekeeper *keeper) {
  int64_t waited_us =
      chore_now_us(keeper->instrument) - keeper->waiting_since_us;
  if (keeper->history &&
      !history_pause(keeper->history, waited_us > LOGGER_PATIENCE_US))
    return LOGGER_POLL_US;
  keeper->change = (struct clock_change){.target.zone = keeper->zone};
  keeper->stage = KEEPER_SETTING;
  return 0;
}

static void log_change(const struct timekeeper *keeper) {
  const struct instrument *instrument = keeper->instrument;
  char before[CIVIL_TEXT_SIZE], after[CIVIL_TEXT_SIZE];
  sink_log(instrument->bus->sink, LEVEL_NOTICE,
           "%s: clock set from %s to %s (%s)", instrument->name,
           clock_format(before, &keeper->change.before),
           clock_format(after, &keeper->change.after), zone_name(keeper->zone));
}

static int64_t set_on(struct timekeeper *keeper) {
  struct instrument *instrument = keeper->instrument;
  struct error error;
  bool sound = clock_set_step(&instrument->device, &keeper->change, &error);
  if (sound && !keeper->change.finished)
    return 0;

  keeper->stage = KEEPER_WATCHING;
  if (keeper->history)
    history_resume(keeper->history);
  if (keeper->change.writes > 0) {
    keeper->attempts++;
    keeper->attempted_us = chore_now_us(instrument);
  }
  if (!sound) {
    trouble_set(&keeper->trouble, instrument, SEVERITY_FAILURE,
                "cannot set its clock: %s", error.message);
    /* One that is set in part should not stay so for long. */
    return keeper->change.outcome == OUTCOME_UNKNOWN ? CHORE_WAIT_US
                                                     : until_check_us(keeper);
  }
  if (keeper->change.outcome == OUTCOME_DONE)
    log_change(keeper);
  note_right(keeper, chore_now_us(instrument));
  return until_check_us(keeper);
}

static int64_t step(void *context) {
  struct timekeeper *keeper = context;
  if (!chore_may_run(keeper->instrument)) {
    if (keeper->stage == KEEPER_WAITING)
      keeper->stage = KEEPER_WATCHING;
    return CHORE_WAIT_US;
  }
  switch (keeper->stage) {
  case KEEPER_WATCHING:
    return watch(keeper);
  case KEEPER_WAITING:
    return wait_for_logger(keeper);
  default:
    return set_on(keeper);
  }
}

void timekeeper_start(struct timekeeper *keeper) {
  keeper->trouble.name = "clock";
  keeper->chore = (struct chore){
      .instrument = keeper->instrument, .step = step, .context = keeper};
  chore_wake(&keeper->chore);
}
