#include "jobs/logger_backfill.h"

#include "jobs/batch_sending.h"

#include <stdlib.h>
#include <string.h>

/* The newest record is looked at every few polls, and each minute at least. */
#define POLLS_PER_LOOK 6
#define LOOK_US (MINUTE_S * SECOND_US)
/* How old a pass may be for the clock to be set on the strength of it. */
#define FRESH_US (10 * SECOND_US)
#define FAILURES_TO_REPORT 3

#define CLOCK_WARNING_S (15 * MINUTE_S)

static const struct subject unreadable = {.name = "datalog",
                                          .topic = "unreadable"},
                            ahead = {.name = "datalog_future",
                                     .topic = "ahead"};

enum stage {
  STAGE_WAITING, /* until the two clocks allow records to be dated */
  STAGE_IDLE,
  STAGE_READING,
  STAGE_PREPARING,
  STAGE_SENDING,
};

struct backfill {
  struct instrument *instrument;
  struct host_time *time;
  char *writer;
  struct job job;
  struct datalog *datalog; /* from the first step on */
  struct delivery delivery;
  struct sending sending;

  enum stage stage;
  bool paused, repeated, has_passed;
  bool is_reread; /* this pass is the last before the clock is set */
  int64_t began_us;
  unsigned failures;
  size_t progress; /* of the pass, at its last failure */

  bool must_resend;
  bool is_asked_anew; /* since the pass for it began */
  int64_t resend_since_s;
};

static int64_t look_us(const struct backfill *backfill) {
  int64_t wait_us = POLLS_PER_LOOK * backfill->instrument->interval_us;
  return wait_us < LOOK_US ? wait_us : LOOK_US;
}

static int64_t fail(struct backfill *backfill, const struct error *error) {
  if (++backfill->failures < FAILURES_TO_REPORT)
    return JOB_WAIT_US;
  condition_raise(backfill->instrument, unreadable,
                  (struct evidence){.severity = SEVERITY_WARNING},
                  "cannot read its logger: %s", error->message);
  return LOOK_US;
}

static int64_t begin(struct backfill *backfill, bool again) {
  const struct position *position = &backfill->delivery.position;
  if (again)
    datalog_begin_since(backfill->datalog, backfill->resend_since_s);
  else
    datalog_begin(backfill->datalog, position->known ? &position->mark : NULL);
  backfill->sending =
      (struct sending){.delivery = &backfill->delivery,
                       .batch = datalog_batch(backfill->datalog),
                       .again = again};
  backfill->began_us = job_now_us(backfill->instrument);
  backfill->progress = 0;
  backfill->is_asked_anew = false;
  backfill->stage = STAGE_READING;
  return 0;
}

static int64_t end_pass(struct backfill *backfill) {
  const struct instrument *instrument = backfill->instrument;
  bool was_resend = backfill->sending.again;
  delivery_note_idle(&backfill->delivery);
  if (was_resend) {
    backfill->must_resend = backfill->is_asked_anew;
    sink_log(instrument->bus->sink, LEVEL_NOTICE,
             "%s: logger records sent again: %zu", instrument->name,
             backfill->sending.batch->count);
  }
  if (backfill->must_resend)
    return begin(backfill, true);
  backfill->stage = STAGE_IDLE;
  backfill->has_passed = !was_resend;
  return look_us(backfill);
}

static bool is_far_ahead(const struct backfill *backfill,
                         const struct clock_reading *clock) {
  struct clock_target right = {.zone = backfill->time->zone};
  return civil_is_possible(clock->time) &&
         clock_lead_s(clock, right) > RECORD_MAX_AHEAD_S - CLOCK_WARNING_S;
}

static int64_t wait_for_clocks(struct backfill *backfill) {
  backfill->stage = STAGE_WAITING;
  backfill->has_passed = false;
  return look_us(backfill);
}

static int64_t hold(struct backfill *backfill) {
  char shown[CIVIL_TEXT_SIZE];
  condition_raise(backfill->instrument, ahead,
                  (struct evidence){.severity = SEVERITY_FAILURE},
                  "its clock shows %s, far ahead of the host's in %s; logger "
                  "records wait until one of the two is set",
                  clock_format(shown, &backfill->sending.batch->clock),
                  zone_name(backfill->time->zone));
  return wait_for_clocks(backfill);
}

static int64_t check_clocks(struct backfill *backfill) {
  struct instrument *instrument = backfill->instrument;
  struct clock_reading clock = {0};
  struct error error;
  if (instrument->profile->clock[CLOCK_FIELD_YEAR] &&
      !clock_read(&instrument->device, &clock, &error))
    return fail(backfill, &error);
  backfill->failures = 0;
  if (!host_time_judge(backfill->time, &clock) ||
      (condition_find(instrument, ahead) && is_far_ahead(backfill, &clock)))
    return wait_for_clocks(backfill);
  condition_end(instrument, ahead, "its clock is not far ahead any more");
  return begin(backfill, false);
}

static void note_scale(struct backfill *backfill, double scale) {
  struct position position = backfill->delivery.position;
  if (!position.known || scale == 0 || scale == position.scale)
    return;
  if (position.scale != 0)
    position.rescaled_s = position.latest_s;
  position.scale = scale;
  delivery_move(&backfill->delivery, position);
}

static int64_t take_batch(struct backfill *backfill) {
  const struct datalog_batch *batch = backfill->sending.batch;
  backfill->failures = 0;
  condition_end(backfill->instrument, unreadable,
                "its logger can be read again");
  if (batch->count == 0) {
    if (!host_time_holds(backfill->time)) {
      wait_for_clocks(backfill);
      return 0;
    }
    if (!backfill->sending.again)
      note_scale(backfill, batch->scale);
    return end_pass(backfill);
  }
  if (!host_time_judge(backfill->time, &batch->clock))
    return wait_for_clocks(backfill);
  backfill->repeated = batch->scale == 0 && !backfill->repeated;
  if (backfill->repeated)
    return begin(backfill, backfill->sending.again);
  backfill->stage = STAGE_PREPARING;
  return 0;
}

static int64_t read_on(struct backfill *backfill) {
  struct error error;
  if (datalog_step(backfill->datalog, &error))
    return datalog_is_complete(backfill->datalog) ? take_batch(backfill) : 0;
  size_t progress = datalog_progress(backfill->datalog);
  if (progress != backfill->progress)
    backfill->failures = 0;
  backfill->progress = progress;
  return fail(backfill, &error);
}

static int64_t prepare(struct backfill *backfill) {
  struct error error;
  if (!sending_begin(&backfill->sending, &error))
    return fail(backfill, &error);
  backfill->stage = STAGE_SENDING;
  return 0;
}

static int64_t send_on(struct backfill *backfill) {
  struct sending *sending = &backfill->sending;
  int64_t wait_us = 0;
  enum delivery_news news = delivery_follow(&backfill->delivery, &wait_us);
  if (news == DELIVERY_BUSY)
    return wait_us;
  if (news == DELIVERY_REWOUND)
    return begin(backfill, false);
  if (sending->next == sending->batch->count)
    return end_pass(backfill);
  if (sending_is_ahead(sending) &&
      is_far_ahead(backfill, &sending->batch->clock))
    return hold(backfill);
  return sending_step(sending);
}

static int64_t open_logger(struct backfill *backfill) {
  struct error error;
  backfill->datalog =
      datalog_new(&backfill->instrument->device, backfill->time->zone, &error);
  return backfill->datalog ? 0 : fail(backfill, &error);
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
  case STAGE_WAITING:
    return check_clocks(backfill);
  case STAGE_IDLE:
    return begin(backfill, false);
  case STAGE_READING:
    return read_on(backfill);
  default:
    return prepare(backfill);
  }
}

struct backfill *backfill_new(struct host_time *time, const char *writer,
                              struct error *error) {
  struct backfill *backfill = malloc(sizeof(*backfill));
  if (backfill)
    *backfill = (struct backfill){.instrument = time->instrument,
                                  .time = time,
                                  .writer = strdup(writer ? writer : ""),
                                  .job = {.instrument = time->instrument,
                                          .step = step,
                                          .context = backfill}};
  if (backfill && backfill->writer)
    return backfill;
  backfill_free(backfill);
  error_no_memory(error);
  return NULL;
}

void backfill_free(struct backfill *backfill) {
  if (!backfill)
    return;
  datalog_free(backfill->datalog);
  free(backfill->writer);
  free(backfill);
}

void backfill_start(struct backfill *backfill) {
  condition_claim(backfill->instrument, unreadable);
  condition_claim(backfill->instrument, ahead);
  sending_claim_conditions(backfill->instrument);
  delivery_init(&backfill->delivery, backfill->instrument,
                backfill->time->host->outlet, backfill->writer);
  job_wake(&backfill->job);
}

const char *backfill_writer(const struct backfill *backfill) {
  return backfill->writer;
}

/* A request that comes during an earlier one's pass is served after it. */
void backfill_resend(struct backfill *backfill, int64_t since_s) {
  if (!backfill->must_resend || since_s < backfill->resend_since_s)
    backfill->resend_since_s = since_s;
  backfill->must_resend = true;
  backfill->is_asked_anew = true;
  job_wake(&backfill->job);
}

/* While a writer refuses, the records are at least read and dated in time. */
static bool is_rereading(struct backfill *backfill) {
  if (!backfill->is_reread && delivery_withdraw(&backfill->delivery)) {
    backfill->is_reread = true;
    begin(backfill, false);
  }
  return backfill->is_reread && (backfill->stage == STAGE_READING ||
                                 backfill->stage == STAGE_PREPARING);
}

bool backfill_pause(struct backfill *backfill, bool force) {
  struct instrument *instrument = backfill->instrument;
  bool is_fresh = backfill->stage == STAGE_IDLE && backfill->has_passed &&
                  job_now_us(instrument) - backfill->began_us < FRESH_US;
  backfill->paused = is_fresh || condition_find(instrument, ahead) ||
                     backfill->failures >= FAILURES_TO_REPORT ||
                     (force && !is_rereading(backfill));
  if (backfill->paused)
    delivery_save(&backfill->delivery);
  else if (backfill->stage <= STAGE_IDLE)
    job_wake(&backfill->job);
  return backfill->paused;
}

void backfill_resume(struct backfill *backfill) {
  backfill->paused = backfill->is_reread = false;
  if (backfill->stage == STAGE_WAITING)
    job_wake(&backfill->job);
}

void backfill_stop(struct backfill *backfill) {
  delivery_stop(&backfill->delivery);
}
