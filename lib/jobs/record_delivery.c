#include "jobs/record_delivery.h"

#include <math.h>
#include <string.h>
#include <time.h>

#define CHECKPOINT_RECORDS 10
#define STILL_US (45 * SECOND_US)

#define PACE_US (10 * MILLISECOND_US)
/* After a crash the first records are repeats. rrdtool drops a whole batch that
 * starts with one, so it gets the time to take them singly. */
#define SLOW_RECORDS (2 * CHECKPOINT_RECORDS + 1)
#define SLOW_PACE_US (200 * MILLISECOND_US)

#define RECEIPT_US (10 * MILLISECOND_US)
#define STOP_US SECOND_US
#define RETRY_US (2 * SECOND_US)
#define HANG_US (30 * SECOND_US)

#define LOGGED_PREFIX "logged_"

static const struct subject undelivered = {.name = "datalog",
                                           .topic = "undelivered"};

void delivery_init(struct delivery *delivery, struct instrument *instrument,
                   const struct record_outlet *outlet, const char *writer) {
  struct position position = instrument->state.position;
  *delivery = (struct delivery){.instrument = instrument,
                                .outlet = outlet,
                                .writer = writer,
                                .position = position,
                                .checkpoint = position};
  delivery->field_count = datalog_fields(instrument->profile, delivery->fields);
  condition_claim(instrument, undelivered);
}

static void save_checkpoint(struct delivery *delivery) {
  delivery->instrument->state.position = delivery->checkpoint;
  conditions_save_state(delivery->instrument);
  delivery->checkpoint = delivery->position;
  delivery->since_checkpoint = 0;
}

void delivery_move(struct delivery *delivery, struct position position) {
  delivery->position = position;
  delivery->unsaved = true;
  delivery->moved_us = job_now_us(delivery->instrument);
  if (++delivery->since_checkpoint >= CHECKPOINT_RECORDS)
    save_checkpoint(delivery);
}

/* logged_measured has the Scale and Shift of measured. */
static double follow_live_point(const struct instrument *instrument,
                                const struct point *field, double value) {
  size_t length = strlen(LOGGED_PREFIX);
  const struct point *live =
      strncmp(field->name, LOGGED_PREFIX, length) == 0
          ? profile_point(instrument->profile, field->name + length, NULL)
          : NULL;
  const struct series *series =
      live ? instrument_series(instrument, live) : NULL;
  return series && (series->scale != 1 || series->shift != 0)
             ? coding_scale(value, series->scale, series->shift)
             : value;
}

static void transmit(struct delivery *delivery) {
  const struct record_outlet *outlet = delivery->outlet;
  const struct sink *sink = delivery->instrument->bus->sink;
  delivery->sent_us = job_now_us(delivery->instrument);
  delivery->retry_us = 0;
  if (outlet)
    outlet->send(outlet->context, delivery, delivery->writer, delivery->samples,
                 delivery->sample_count);
  for (size_t i = 0; !outlet && i < delivery->sample_count; i++)
    sink->sample(sink->context, &delivery->samples[i]);
}

int64_t delivery_send(struct delivery *delivery,
                      const struct datalog_record *record, double scale,
                      struct position after) {
  const struct instrument *instrument = delivery->instrument;
  for (size_t i = 0; i < delivery->field_count; i++) {
    const struct point *field = delivery->fields[i];
    struct reading reading =
        datalog_decode(&instrument->device, record, field, scale);
    if (isnan(reading.value))
      continue;
    delivery->samples[delivery->sample_count++] = (struct sample){
        .identifier =
            instrument_identifier(instrument, field->type, field->name),
        .value = follow_live_point(instrument, field, reading.value),
        .wall_us = reading.wall_us,
        .interval_us = after.interval_s * SECOND_US,
        .quality = reading.quality};
  }
  delivery->awaited = after;
  if (delivery->sample_count == 0)
    delivery_move(delivery, after);
  else
    transmit(delivery);
  return delivery->sent_count++ < SLOW_RECORDS ? SLOW_PACE_US : PACE_US;
}

static enum receipt ask_receipt(const struct delivery *delivery) {
  const struct record_outlet *outlet = delivery->outlet;
  return outlet ? outlet->receipt(outlet->context, delivery) : RECEIPT_TAKEN;
}

static void report(const struct delivery *delivery, const char *trouble) {
  bool named = delivery->writer[0];
  condition_raise(delivery->instrument, undelivered,
                  (struct evidence){.severity = SEVERITY_WARNING},
                  "logger records wait, since the writer%s%s %s",
                  named ? " " : "", delivery->writer, trouble);
}

/* A connection that breaks takes with it what was last sent, and the writer
 * finds out later. So go back to the saved position; but not so often that a
 * writer that keeps failing would get nothing new. */
static bool rewind_position(struct delivery *delivery) {
  int64_t still_us = job_now_us(delivery->instrument) - delivery->moved_us;
  if (!delivery->unsaved || still_us >= STILL_US ||
      delivery->sent_count < delivery->rewind_count)
    return false;
  delivery->rewind_count = delivery->sent_count + UINT64_C(2) * SLOW_RECORDS;
  delivery->position = delivery->instrument->state.position;
  delivery->checkpoint = delivery->position;
  delivery->since_checkpoint = 0;
  delivery->sample_count = 0;
  return true;
}

enum delivery_news delivery_follow(struct delivery *delivery,
                                   int64_t *wait_us) {
  int64_t now_us = job_now_us(delivery->instrument);
  if (delivery->sample_count == 0)
    return DELIVERY_FREE;
  *wait_us = now_us - delivery->sent_us < SECOND_US ? RECEIPT_US : JOB_WAIT_US;
  if (delivery->retry_us) {
    if (now_us >= delivery->retry_us)
      transmit(delivery);
    *wait_us = delivery->retry_us ? delivery->retry_us - now_us : RECEIPT_US;
    return DELIVERY_BUSY;
  }
  switch (ask_receipt(delivery)) {
  case RECEIPT_TAKEN:
    delivery->sample_count = 0;
    delivery_move(delivery, delivery->awaited);
    condition_end(delivery->instrument, undelivered,
                  "logger records are being taken again");
    return DELIVERY_FREE;
  case RECEIPT_REFUSED:
    report(delivery, "does not take them");
    if (rewind_position(delivery))
      return DELIVERY_REWOUND;
    delivery->retry_us = now_us + RETRY_US;
    return DELIVERY_BUSY;
  default:
    if (now_us - delivery->sent_us >= HANG_US)
      report(delivery, "hangs");
    return DELIVERY_BUSY;
  }
}

bool delivery_withdraw(struct delivery *delivery) {
  if (!delivery->retry_us)
    return false;
  delivery->retry_us = 0;
  delivery->sample_count = 0;
  return true;
}

void delivery_note_idle(struct delivery *delivery) {
  condition_end(delivery->instrument, undelivered,
                "no logger record is waiting");
}

void delivery_save(struct delivery *delivery) {
  if (!delivery->unsaved)
    return;
  delivery->unsaved = false;
  delivery->checkpoint = delivery->position;
  save_checkpoint(delivery);
}

void delivery_save_if_still(struct delivery *delivery) {
  if (job_now_us(delivery->instrument) - delivery->moved_us >= STILL_US)
    delivery_save(delivery);
}

void delivery_stop(struct delivery *delivery) {
  const struct timespec pause = {.tv_nsec = RECEIPT_US * 1000};
  bool is_out = delivery->sample_count > 0 && !delivery->retry_us;
  for (int64_t waited_us = job_now_us(delivery->instrument) - delivery->sent_us;
       is_out && waited_us < STOP_US &&
       ask_receipt(delivery) == RECEIPT_PENDING;
       waited_us += RECEIPT_US)
    nanosleep(&pause, NULL);
  delivery->instrument->state.position =
      is_out && ask_receipt(delivery) == RECEIPT_TAKEN ? delivery->awaited
                                                       : delivery->position;
}
