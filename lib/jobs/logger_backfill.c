#include "bus/chores/history.h"

#include "bus/chores/courier.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The newest record is looked at every few polls, and each minute at least. */
#define POLLS_PER_LOOK 6
#define LOOK_US (MINUTE_S * SECOND_US)
#define RECEIPT_US (10 * MILLISECOND_US)
#define STOP_RECEIPTS 100
/* How old a pass may be for the clock to be set on the strength of it. */
#define FRESH_US (10 * SECOND_US)
#define FAILURES_TO_REPORT 3

/* A record shuts an RRD file until its time, so one that is further ahead than
 * a missed daylight saving change can explain is not sent. */
#define MAX_AHEAD_S (2 * HOUR_S)
#define CLOCK_WARNING_S (15 * MINUTE_S)

#define PERIOD_POINT "datalog_period"
#define MAX_PERIOD_MINUTES 60

enum stage {
  STAGE_IDLE,
  STAGE_READING,
  STAGE_PREPARING,
  STAGE_SENDING,
  STAGE_HOLDING, /* until the two clocks agree that a record is misdated */
};

struct history {
  struct instrument *instrument;
  struct store *store;
  const struct zone *zone;
  struct chore chore;
  struct datalog *datalog; /* from the first step on */
  struct courier courier;

  enum stage stage;
  bool paused, repeated, has_passed;
  int64_t began_us;
  unsigned failures;
  size_t next;  /* in the batch */
  double scale; /* for the batch; 0 leaves scaled fields out */
  int64_t interval_s;
  struct trouble unreadable, misdated, backwards;
};

static int64_t look_us(const struct history *history) {
  int64_t wait_us = POLLS_PER_LOOK * history->instrument->interval_us;
  return wait_us < LOOK_US ? wait_us : LOOK_US;
}

static int64_t rest(struct history *history) {
  history->stage = STAGE_IDLE;
  history->has_passed = true;
  return look_us(history);
}

static int64_t fail(struct history *history, const struct error *error) {
  if (++history->failures < FAILURES_TO_REPORT)
    return CHORE_WAIT_US;
  trouble_set(&history->unreadable, history->instrument, SEVERITY_WARNING,
              "cannot read its logger: %s", error->message);
  return LOOK_US;
}

static int64_t begin(struct history *history) {
  const struct position *position = &history->courier.position;
  datalog_begin(history->datalog, position->known ? &position->mark : NULL);
  history->began_us = chore_now_us(history->instrument);
  history->stage = STAGE_READING;
  return 0;
}

static int64_t read_on(struct history *history) {
  struct error error;
  if (!datalog_step(history->datalog, &error))
    return fail(history, &error);
  history->failures = 0;
  if (!datalog_is_complete(history->datalog))
    return 0;
  trouble_set(&history->unreadable, history->instrument, SEVERITY_NONE,
              "its logger can be read again");

  const struct datalog_batch *batch = datalog_batch(history->datalog);
  if (batch->count > 0) {
    history->repeated = batch->scale == 0 && !history->repeated;
    history->stage = history->repeated ? STAGE_IDLE : STAGE_PREPARING;
    return 0;
  }
  struct position position = history->courier.position;
  if (position.known && batch->scale != 0 && batch->scale != position.scale) {
    position.scale = batch->scale;
    courier_move(&history->courier, position);
  }
  return rest(history);
}

/* The usual distance between the records, or 0 if they are too few to tell. */
static int64_t usual_spacing_s(const struct datalog_batch *batch) {
  size_t counts[MAX_PERIOD_MINUTES + 1] = {[0] = 1};
  int64_t usual = 0;
  for (size_t i = 1; i < batch->count; i++) {
    int64_t minutes =
        (batch->records[i].utc_s - batch->records[i - 1].utc_s) / MINUTE_S;
    if (minutes >= 1 && minutes <= MAX_PERIOD_MINUTES &&
        ++counts[minutes] > counts[usual])
      usual = minutes;
  }
  return usual * MINUTE_S;
}

static bool find_interval(struct history *history, struct error *error) {
  struct instrument *instrument = history->instrument;
  history->interval_s = usual_spacing_s(datalog_batch(history->datalog));
  if (history->interval_s > 0)
    return true;
  const struct point *point =
      profile_point(instrument->profile, PERIOD_POINT, NULL);
  struct reading period = {0};
  if (point &&
      !device_read_points(&instrument->device, &point, 1, &period, error))
    return false;
  bool sound = period.value >= 1 && period.value <= MAX_PERIOD_MINUTES;
  history->interval_s = (sound ? llround(period.value) : 1) * MINUTE_S;
  return true;
}

static void report_batch(const struct history *history) {
  const struct instrument *instrument = history->instrument;
  const struct datalog_batch *batch = datalog_batch(history->datalog);
  int64_t interval_s = history->courier.position.interval_s;
  if (batch->overflowed)
    chore_warn(instrument, "", "datalog",
               "its logger has filled up since it was last read, so older "
               "records may be lost");
  if (batch->undated > 0)
    chore_warn(instrument, "", "datalog",
               "logger records with an impossible date are left out: %zu",
               batch->undated);
  if (history->scale == 0)
    chore_warn(instrument, "", "datalog",
               "the scale (dEC1) has changed or is unknown, so logger records "
               "are sent without their scaled values: %zu, listed in the log",
               batch->count);
  if (interval_s > 0 && interval_s != history->interval_s)
    sink_log(instrument->bus->sink, LEVEL_NOTICE,
             "%s: its logger's period is now %" PRId64 " min and was %" PRId64
             "; existing RRD files keep their step and heartbeat",
             instrument->name, history->interval_s / MINUTE_S,
             interval_s / MINUTE_S);
}

static int64_t prepare(struct history *history) {
  struct error error;
  if (!find_interval(history, &error))
    return fail(history, &error);
  /* Nothing tells which records came before a change of scale. */
  double scale = datalog_batch(history->datalog)->scale;
  double earlier = history->courier.position.scale;
  history->scale = earlier == 0 || earlier == scale ? scale : 0;
  history->next = 0;
  history->stage = STAGE_SENDING;
  report_batch(history);
  return 0;
}

static bool is_far_ahead(const struct history *history,
                         const struct clock_reading *clock) {
  return civil_is_possible(clock->time) &&
         clock_lead_s(clock, (struct clock_target){.zone = history->zone}) >
             MAX_AHEAD_S - CLOCK_WARNING_S;
}

static int64_t hold(struct history *history) {
  char shown[CIVIL_TEXT_SIZE];
  trouble_set(&history->misdated, history->instrument, SEVERITY_FAILURE,
              "its clock shows %s, far ahead of the host's in %s; logger "
              "records wait until one of the two is set",
              clock_format(shown, &datalog_batch(history->datalog)->clock),
              zone_name(history->zone));
  history->stage = STAGE_HOLDING;
  return look_us(history);
}

static int64_t hold_on(struct history *history) {
  struct clock_reading clock;
  struct error error;
  if (!clock_read(&history->instrument->device, &clock, &error))
    return fail(history, &error);
  return is_far_ahead(history, &clock) ? look_us(history) : begin(history);
}

static void log_record(const struct history *history,
                       const struct datalog_record *record, const char *fate) {
  const struct courier *courier = &history->courier;
  char text[400];
  civil_format(text, record->local, false);
  for (size_t i = 0; i < courier->field_count; i++) {
    const struct point *field = courier->fields[i];
    text_append(text, sizeof(text), ", %s %d", field->name,
                (int16_t)record->words[field->record_word]);
  }
  sink_log(history->instrument->bus->sink, LEVEL_NOTICE,
           "%s: logger record %s; as on the wire: %s",
           history->instrument->name, fate, text);
}

static void judge_time(struct history *history,
                       const struct datalog_record *record, int64_t ahead_s) {
  char shown[CIVIL_TEXT_SIZE];
  civil_format(shown, record->local, false);
  const struct instrument *instrument = history->instrument;
  if (ahead_s > MAX_AHEAD_S) {
    trouble_set(&history->misdated, instrument, SEVERITY_WARNING,
                "logger records dated in the future, from %s on, go to the log "
                "only",
                shown);
    return;
  }
  trouble_set(&history->misdated, instrument, SEVERITY_NONE,
              "logger records are no longer dated in the future");
  if (record->utc_s <= history->courier.position.latest_s)
    trouble_set(&history->backwards, instrument, SEVERITY_WARNING,
                "its logger's time went back to %s; the records are sent, but "
                "RRD files drop what is not later than their last value",
                shown);
  else
    trouble_set(&history->backwards, instrument, SEVERITY_NONE,
                "its logger's time has caught up at %s", shown);
}

static int64_t send_on(struct history *history) {
  struct courier *courier = &history->courier;
  const struct datalog_batch *batch = datalog_batch(history->datalog);
  if (!courier_is_free(courier))
    return RECEIPT_US;
  if (history->next == batch->count)
    return rest(history);
  const struct datalog_record *record = &batch->records[history->next];
  int64_t ahead_s = record->utc_s - batch->clock.wall_us / SECOND_US;
  if (ahead_s > MAX_AHEAD_S && is_far_ahead(history, &batch->clock))
    return hold(history);
  judge_time(history, record, ahead_s);

  struct position after = courier->position;
  after.known = true;
  memcpy(after.mark.words, record->words, sizeof(record->words));
  after.mark.utc_s = record->utc_s;
  after.interval_s = history->interval_s;
  if ((++history->next == batch->count || after.scale == 0) &&
      batch->scale != 0)
    after.scale = batch->scale;
  if (ahead_s > MAX_AHEAD_S) {
    log_record(history, record, "dated in the future");
    courier_move(courier, after);
    return 0;
  }
  if (history->scale == 0)
    log_record(history, record, "of unknown scale");
  if (record->utc_s > after.latest_s)
    after.latest_s = record->utc_s;
  return courier_send(courier, record, history->scale, after);
}

static int64_t open_logger(struct history *history) {
  struct error error;
  history->datalog =
      datalog_new(&history->instrument->device, history->zone, &error);
  if (!history->datalog)
    return fail(history, &error);
  courier_init(&history->courier, history->instrument, history->store);
  return 0;
}

static int64_t step(void *context) {
  struct history *history = context;
  if (!history->datalog)
    return open_logger(history);
  if (history->stage == STAGE_SENDING)
    return send_on(history);
  courier_save_if_still(&history->courier);
  if (history->paused || !chore_may_run(history->instrument))
    return CHORE_WAIT_US;
  switch (history->stage) {
  case STAGE_IDLE:
    return begin(history);
  case STAGE_READING:
    return read_on(history);
  case STAGE_PREPARING:
    return prepare(history);
  default:
    return hold_on(history);
  }
}

struct history *history_new(struct instrument *instrument, struct store *store,
                            const struct zone *zone, struct error *error) {
  struct history *history = malloc(sizeof(*history));
  if (!history) {
    error_no_memory(error);
    return NULL;
  }
  *history = (struct history){
      .instrument = instrument,
      .store = store,
      .zone = zone,
      .chore = {.instrument = instrument, .step = step, .context = history},
      .unreadable = {.name = "datalog"},
      .misdated = {.name = "datalog_future"},
      .backwards = {.name = "datalog_order"}};
  return history;
}

void history_free(struct history *history) {
  if (history)
    datalog_free(history->datalog);
  free(history);
}

void history_start(struct history *history) { chore_wake(&history->chore); }

bool history_pause(struct history *history, bool force) {
  bool is_fresh =
      history->stage == STAGE_IDLE && history->has_passed &&
      chore_now_us(history->instrument) - history->began_us < FRESH_US;
  history->paused = force || is_fresh || history->stage == STAGE_HOLDING ||
                    history->unreadable.severity != SEVERITY_NONE;
  if (history->paused && history->datalog)
    courier_save(&history->courier);
  else if (history->stage == STAGE_IDLE)
    chore_wake(&history->chore);
  return history->paused;
}

void history_resume(struct history *history) {
  history->paused = false;
  if (history->stage == STAGE_HOLDING)
    chore_wake(&history->chore);
}

void history_stop(struct history *history) {
  if (!history->datalog)
    return;
  const struct timespec pause = {.tv_nsec = RECEIPT_US * 1000};
  for (int i = 0; i < STOP_RECEIPTS && !courier_is_free(&history->courier); i++)
    nanosleep(&pause, NULL);
  store_state(history->store)->position = history->courier.position;
}
