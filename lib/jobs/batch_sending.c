#include "jobs/batch_sending.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define PERIOD_POINT "datalog_period"
#define MAX_PERIOD_MINUTES 60

static const struct subject records = {.name = "datalog"},
                            misdated = {.name = "datalog_future",
                                        .topic = "misdated"},
                            backwards = {.name = "datalog_order",
                                         .topic = "backwards"};

void sending_claim_conditions(struct instrument *instrument) {
  condition_claim(instrument, misdated);
  condition_claim(instrument, backwards);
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

static bool find_interval(struct sending *sending, struct error *error) {
  struct instrument *instrument = sending->delivery->instrument;
  sending->interval_s = usual_spacing_s(sending->batch);
  if (sending->interval_s > 0)
    return true;
  const struct point *point =
      profile_point(instrument->profile, PERIOD_POINT, NULL);
  struct reading period = {0};
  if (point &&
      !device_read_points(&instrument->device, &point, 1, &period, error))
    return false;
  bool sound = period.value >= 1 && period.value <= MAX_PERIOD_MINUTES;
  sending->interval_s = (sound ? llround(period.value) : 1) * MINUTE_S;
  return true;
}

static size_t count_foreign(const struct sending *sending) {
  size_t count = 0;
  for (size_t i = 0; i < sending->batch->count; i++)
    count += sending->batch->records[i].utc_s <= sending->foreign_s;
  return count;
}

static void report_batch(const struct sending *sending) {
  struct instrument *instrument = sending->delivery->instrument;
  const struct datalog_batch *batch = sending->batch;
  int64_t interval_s = sending->delivery->position.interval_s;
  size_t foreign = count_foreign(sending);
  if (foreign > 0)
    condition_warn_once(
        instrument, records,
        "%zu logger records are older than the last one sent, as from another "
        "controller, and are held back; if they are this instrument's, use "
        "instrumentctl datalog --resend",
        foreign);
  else if (batch->overflowed)
    condition_warn_once(
        instrument, records,
        "its logger has filled up since it was last read, so older "
        "records may be lost");
  if (batch->undated > 0)
    condition_warn_once(
        instrument, records,
        "logger records with an impossible date are left out: %zu",
        batch->undated);
  if (sending->scale == 0 && foreign < batch->count)
    condition_warn_once(
        instrument, records,
        "the scale (dEC1) has changed or is unknown, so logger records "
        "are sent without their scaled values: %zu, listed in the log",
        batch->count - foreign);
  if (interval_s > 0 && interval_s != sending->interval_s && foreign == 0)
    sink_log(instrument->bus->sink, LEVEL_NOTICE,
             "%s: its logger's period is now %" PRId64 " min and was %" PRId64
             "; existing RRD files keep their step and heartbeat",
             instrument->name, sending->interval_s / MINUTE_S,
             interval_s / MINUTE_S);
}

bool sending_begin(struct sending *sending, struct error *error) {
  const struct position *position = &sending->delivery->position;
  const struct datalog_batch *batch = sending->batch;
  if (!find_interval(sending, error))
    return false;
  /* Nothing tells which records came before a change of scale. */
  sending->scale = position->scale == 0 || position->scale == batch->scale
                       ? batch->scale
                       : 0;
  /* A logger without the last record sent has been erased, has run over, or is
   * another controller's. Only the last has older records. */
  sending->foreign_s = position->known && !batch->found_mark && !sending->again
                           ? position->latest_s
                           : INT64_MIN;
  if (!sending->again)
    report_batch(sending);
  return true;
}

static void log_record(const struct delivery *delivery,
                       const struct datalog_record *record, const char *fate) {
  char text[400];
  civil_format(text, record->local, false);
  for (size_t i = 0; i < delivery->field_count; i++) {
    const struct point *field = delivery->fields[i];
    text_append(text, sizeof(text), ", %s %d", field->name,
                (int16_t)record->words[field->record_word]);
  }
  sink_log(delivery->instrument->bus->sink, LEVEL_NOTICE,
           "%s: logger record %s; as on the wire: %s",
           delivery->instrument->name, fate, text);
}

static void judge_time(const struct delivery *delivery,
                       const struct datalog_record *record, bool is_ahead) {
  char shown[CIVIL_TEXT_SIZE];
  civil_format(shown, record->local, false);
  struct instrument *instrument = delivery->instrument;
  if (is_ahead) {
    condition_raise(
        instrument, misdated, (struct evidence){.severity = SEVERITY_WARNING},
        "logger records dated in the future, from %s on, go to the log only",
        shown);
    return;
  }
  condition_end(instrument, misdated,
                "logger records are no longer dated in the future");
  if (record->utc_s <= delivery->position.latest_s)
    condition_raise(
        instrument, backwards, (struct evidence){.severity = SEVERITY_WARNING},
        "its logger's time went back to %s; the records are sent, but "
        "RRD files drop what is not later than their last value",
        shown);
  else
    condition_end(instrument, backwards,
                  "its logger's time has caught up at %s", shown);
}

bool sending_is_ahead(const struct sending *sending) {
  const struct datalog_batch *batch = sending->batch;
  return batch->records[sending->next].utc_s -
             batch->clock.wall_us / SECOND_US >
         RECORD_MAX_AHEAD_S;
}

static struct position position_after(const struct sending *sending,
                                      const struct datalog_record *record,
                                      bool is_sent) {
  const struct datalog_batch *batch = sending->batch;
  struct position after = sending->delivery->position;
  after.known = true;
  memcpy(after.mark.words, record->words, sizeof(record->words));
  after.mark.utc_s = record->utc_s;
  after.interval_s = sending->interval_s;
  if (is_sent && record->utc_s > after.latest_s)
    after.latest_s = record->utc_s;
  if (sending->scale == 0)
    after.rescaled_s = after.latest_s;
  if ((sending->next == batch->count || after.scale == 0) && batch->scale != 0)
    after.scale = batch->scale;
  return after;
}

static int64_t send_again(const struct sending *sending,
                          const struct datalog_record *record) {
  struct position same = sending->delivery->position;
  if (same.interval_s == 0)
    same.interval_s = sending->interval_s;
  double scale = record->utc_s > same.rescaled_s ? sending->scale : 0;
  if (scale == 0)
    log_record(sending->delivery, record, "of unknown scale");
  return delivery_send(sending->delivery, record, scale, same);
}

int64_t sending_step(struct sending *sending) {
  struct delivery *delivery = sending->delivery;
  bool is_ahead = sending_is_ahead(sending);
  const struct datalog_record *record =
      &sending->batch->records[sending->next++];
  if (sending->again)
    return is_ahead ? 0 : send_again(sending, record);
  /* Until the position moves, a restart still finds them foreign. */
  if (record->utc_s <= sending->foreign_s) {
    if (sending->next == sending->batch->count)
      delivery_move(delivery, position_after(sending, record, false));
    return 0;
  }
  judge_time(delivery, record, is_ahead);
  struct position after = position_after(sending, record, !is_ahead);
  if (is_ahead) {
    log_record(delivery, record, "dated in the future");
    delivery_move(delivery, after);
    return 0;
  }
  if (sending->scale == 0)
    log_record(delivery, record, "of unknown scale");
  return delivery_send(delivery, record, sending->scale, after);
}
