#include "jobs/logger_backfill.h"

#include "jobs/record_delivery.h"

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

static const struct subject records = {.name = "datalog"},
                            unreadable = {.name = "datalog",
                                          .topic = "unreadable"},
                            misdated = {.name = "datalog", .topic = "misdated"},
                            backwards = {.name = "datalog",
                                         .topic = "backwards"};

enum stage {
  STAGE_IDLE,
  STAGE_READING,
  STAGE_PREPARING,
  STAGE_SENDING,
  STAGE_HOLDING, /* until the two clocks agree that a record is misdated */
};

struct backfill {
  struct instrument *instrument;
  const struct zone *zone;
  struct job job;
  struct datalog *datalog; /* from the first step on */
  struct delivery delivery;

  enum stage stage;
  bool paused, repeated, has_passed;
  int64_t began_us;
  unsigned failures;
  size_t next;  /* in the batch */
  double scale; /* for the batch; 0 leaves scaled fields out */
  int64_t interval_s;
};

static int64_t look_us(const struct backfill *backfill) {
  int64_t wait_us = POLLS_PER_LOOK * backfill->instrument->interval_us;
  return wait_us < LOOK_US ? wait_us : LOOK_US;
}

static int64_t rest(struct backfill *backfill) {
  backfill->stage = STAGE_IDLE;
  backfill->has_passed = true;
  return look_us(backfill);
}

static int64_t fail(struct backfill *backfill, const struct error *error) {
  if (++backfill->failures < FAILURES_TO_REPORT)
    return JOB_WAIT_US;
  condition_raise(backfill->instrument, unreadable,
                  (struct evidence){.severity = SEVERITY_WARNING},
                  "cannot read its logger: %s", error->message);
  return LOOK_US;
}

static int64_t begin(struct backfill *backfill) {
  const struct position *position = &backfill->delivery.position;
  datalog_begin(backfill->datalog, position->known ? &position->mark : NULL);
  backfill->began_us = job_now_us(backfill->instrument);
  backfill->stage = STAGE_READING;
  return 0;
}

static int64_t read_on(struct backfill *backfill) {
  struct error error;
  if (!datalog_step(backfill->datalog, &error))
    return fail(backfill, &error);
  backfill->failures = 0;
  if (!datalog_is_complete(backfill->datalog))
    return 0;
  condition_end(backfill->instrument, unreadable,
                "its logger can be read again");

  const struct datalog_batch *batch = datalog_batch(backfill->datalog);
  if (batch->count > 0) {
    backfill->repeated = batch->scale == 0 && !backfill->repeated;
    backfill->stage = backfill->repeated ? STAGE_IDLE : STAGE_PREPARING;
    return 0;
  }
  struct position position = backfill->delivery.position;
  if (position.known && batch->scale != 0 && batch->scale != position.scale) {
    position.scale = batch->scale;
    delivery_move(&backfill->delivery, position);
  }
  return rest(backfill);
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

static bool find_interval(struct backfill *backfill, struct error *error) {
  struct instrument *instrument = backfill->instrument;
  backfill->interval_s = usual_spacing_s(datalog_batch(backfill->datalog));
  if (backfill->interval_s > 0)
    return true;
  const struct point *point =
      profile_point(instrument->profile, PERIOD_POINT, NULL);
  struct reading period = {0};
  if (point &&
      !device_read_points(&instrument->device, &point, 1, &period, error))
    return false;
  bool sound = period.value >= 1 && period.value <= MAX_PERIOD_MINUTES;
  backfill->interval_s = (sound ? llround(period.value) : 1) * MINUTE_S;
  return true;
}

static void report_batch(const struct backfill *backfill) {
  struct instrument *instrument = backfill->instrument;
  const struct datalog_batch *batch = datalog_batch(backfill->datalog);
  int64_t interval_s = backfill->delivery.position.interval_s;
  if (batch->overflowed)
    condition_warn_once(
        instrument, records,
        "its logger has filled up since it was last read, so older "
        "records may be lost");
  if (batch->undated > 0)
    condition_warn_once(
        instrument, records,
        "logger records with an impossible date are left out: %zu",
        batch->undated);
  if (backfill->scale == 0)
    condition_warn_once(
        instrument, records,
        "the scale (dEC1) has changed or is unknown, so logger records "
        "are sent without their scaled values: %zu, listed in the log",
        batch->count);
  if (interval_s > 0 && interval_s != backfill->interval_s)
    sink_log(instrument->bus->sink, LEVEL_NOTICE,
             "%s: its logger's period is now %" PRId64 " min and was %" PRId64
             "; existing RRD files keep their step and heartbeat",
             instrument->name, backfill->interval_s / MINUTE_S,
             interval_s / MINUTE_S);
}

static int64_t prepare(struct backfill *backfill) {
  struct error error;
  if (!find_interval(backfill, &error))
    return fail(backfill, &error);
  /* Nothing tells which records came before a change of scale. */
  double scale = datalog_batch(backfill->datalog)->scale;
  double earlier = backfill->delivery.position.scale;
  backfill->scale = earlier == 0 || earlier == scale ? scale : 0;
  backfill->next = 0;
  backfill->stage = STAGE_SENDING;
  report_batch(backfill);
  return 0;
}

static bool is_far_ahead(const struct backfill *backfill,
                         const struct clock_reading *clock) {
  return civil_is_possible(clock->time) &&
         clock_lead_s(clock, (struct clock_target){.zone = backfill->zone}) >
             MAX_AHEAD_S - CLOCK_WARNING_S;
}

static int64_t hold(struct backfill *backfill) {
  char shown[CIVIL_TEXT_SIZE];
  condition_raise(backfill->instrument, misdated,
                  (struct evidence){.severity = SEVERITY_FAILURE},
                  "its clock shows %s, far ahead of the host's in %s; logger "
                  "records wait until one of the two is set",
                  clock_format(shown, &datalog_batch(backfill->datalog)->clock),
                  zone_name(backfill->zone));
  backfill->stage = STAGE_HOLDING;
  return look_us(backfill);
}

static int64_t hold_on(struct backfill *backfill) {
  struct clock_reading clock;
  struct error error;
  if (!clock_read(&backfill->instrument->device, &clock, &error))
    return fail(backfill, &error);
  return is_far_ahead(backfill, &clock) ? look_us(backfill) : begin(backfill);
}

static void log_record(const struct backfill *backfill,
                       const struct datalog_record *record, const char *fate) {
  const struct delivery *delivery = &backfill->delivery;
  char text[400];
  civil_format(text, record->local, false);
  for (size_t i = 0; i < delivery->field_count; i++) {
    const struct point *field = delivery->fields[i];
    text_append(text, sizeof(text), ", %s %d", field->name,
                (int16_t)record->words[field->record_word]);
  }
  sink_log(backfill->instrument->bus->sink, LEVEL_NOTICE,
           "%s: logger record %s; as on the wire: %s",
           backfill->instrument->name, fate, text);
}

static void judge_time(struct backfill *backfill,
                       const struct datalog_record *record, int64_t ahead_s) {
  char shown[CIVIL_TEXT_SIZE];
  civil_format(shown, record->local, false);
  struct instrument *instrument = backfill->instrument;
  if (ahead_s > MAX_AHEAD_S) {
    condition_raise(
        instrument, misdated, (struct evidence){.severity = SEVERITY_WARNING},
        "logger records dated in the future, from %s on, go to the log "
        "only",
        shown);
    return;
  }
  condition_end(instrument, misdated,
                "logger records are no longer dated in the future");
  if (record->utc_s <= backfill->delivery.position.latest_s)
    condition_raise(
        instrument, backwards, (struct evidence){.severity = SEVERITY_WARNING},
        "its logger's time went back to %s; the records are sent, but "
        "RRD files drop what is not later than their last value",
        shown);
  else
    condition_end(instrument, backwards,
                  "its logger's time has caught up at %s", shown);
}

static int64_t send_on(struct backfill *backfill) {
  struct delivery *delivery = &backfill->delivery;
  const struct datalog_batch *batch = datalog_batch(backfill->datalog);
  if (!delivery_is_free(delivery))
    return RECEIPT_US;
  if (backfill->next == batch->count)
    return rest(backfill);
  const struct datalog_record *record = &batch->records[backfill->next];
  int64_t ahead_s = record->utc_s - batch->clock.wall_us / SECOND_US;
  if (ahead_s > MAX_AHEAD_S && is_far_ahead(backfill, &batch->clock))
    return hold(backfill);
  judge_time(backfill, record, ahead_s);

  struct position after = delivery->position;
  after.known = true;
  memcpy(after.mark.words, record->words, sizeof(record->words));
  after.mark.utc_s = record->utc_s;
  after.interval_s = backfill->interval_s;
  if ((++backfill->next == batch->count || after.scale == 0) &&
      batch->scale != 0)
    after.scale = batch->scale;
  if (ahead_s > MAX_AHEAD_S) {
    log_record(backfill, record, "dated in the future");
    delivery_move(delivery, after);
    return 0;
  }
  if (backfill->scale == 0)
    log_record(backfill, record, "of unknown scale");
  if (record->utc_s > after.latest_s)
    after.latest_s = record->utc_s;
  return delivery_send(delivery, record, backfill->scale, after);
}

static int64_t open_logger(struct backfill *backfill) {
  struct error error;
  backfill->datalog =
      datalog_new(&backfill->instrument->device, backfill->zone, &error);
  if (!backfill->datalog)
    return fail(backfill, &error);
  delivery_init(&backfill->delivery, backfill->instrument);
  return 0;
}

static int64_t step(void *context) {
  struct backfill *backfill = context;
  if (!backfill->datalog)
    return open_logger(backfill);
  if (backfill->stage == STAGE_SENDING)
    return send_on(backfill);
  delivery_save_if_still(&backfill->delivery);
  if (backfill->paused || !job_may_run(backfill->instrument))
    return JOB_WAIT_US;
  switch (backfill->stage) {
  case STAGE_IDLE:
    return begin(backfill);
  case STAGE_READING:
    return read_on(backfill);
  case STAGE_PREPARING:
    return prepare(backfill);
  default:
    return hold_on(backfill);
  }
}

struct backfill *backfill_new(struct instrument *instrument,
                              const struct zone *zone, struct error *error) {
  struct backfill *backfill = malloc(sizeof(*backfill));
  if (!backfill) {
    error_no_memory(error);
    return NULL;
  }
  *backfill = (struct backfill){
      .instrument = instrument,
      .zone = zone,
      .job = {.instrument = instrument, .step = step, .context = backfill}};
  return backfill;
}

void backfill_free(struct backfill *backfill) {
  if (backfill)
    datalog_free(backfill->datalog);
  free(backfill);
}

void backfill_start(struct backfill *backfill) {
  condition_claim(backfill->instrument, unreadable);
  condition_claim(backfill->instrument, misdated);
  condition_claim(backfill->instrument, backwards);
  job_wake(&backfill->job);
}

bool backfill_pause(struct backfill *backfill, bool force) {
  bool is_fresh =
      backfill->stage == STAGE_IDLE && backfill->has_passed &&
      job_now_us(backfill->instrument) - backfill->began_us < FRESH_US;
  backfill->paused = force || is_fresh || backfill->stage == STAGE_HOLDING ||
                     condition_find(backfill->instrument, unreadable);
  if (backfill->paused && backfill->datalog)
    delivery_save(&backfill->delivery);
  else if (backfill->stage == STAGE_IDLE)
    job_wake(&backfill->job);
  return backfill->paused;
}

void backfill_resume(struct backfill *backfill) {
  backfill->paused = false;
  if (backfill->stage == STAGE_HOLDING)
    job_wake(&backfill->job);
}

void backfill_stop(struct backfill *backfill) {
  if (!backfill->datalog)
    return;
  const struct timespec pause = {.tv_nsec = RECEIPT_US * 1000};
  for (int i = 0; i < STOP_RECEIPTS && !delivery_is_free(&backfill->delivery);
       i++)
    nanosleep(&pause, NULL);
  backfill->instrument->state.position = backfill->delivery.position;
}
