#include "jobs/record_delivery.h"

#include <math.h>

#define CHECKPOINT_RECORDS 10
#define STILL_US (45 * SECOND_US)

#define PACE_US (10 * MILLISECOND_US)
/* After a crash the first records are repeats. rrdtool drops a whole batch that
 * starts with one, so it gets the time to take them singly. */
#define SLOW_RECORDS (2 * CHECKPOINT_RECORDS + 1)
#define SLOW_PACE_US (200 * MILLISECOND_US)

void delivery_init(struct delivery *delivery, struct instrument *instrument) {
  struct position position = instrument->state.position;
  *delivery = (struct delivery){
      .instrument = instrument, .position = position, .checkpoint = position};
  delivery->field_count = datalog_fields(instrument->profile, delivery->fields);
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

int64_t delivery_send(struct delivery *delivery,
                      const struct datalog_record *record, double scale,
                      struct position after) {
  const struct instrument *instrument = delivery->instrument;
  const struct sink *sink = instrument->bus->sink;
  for (size_t i = 0; i < delivery->field_count; i++) {
    const struct point *field = delivery->fields[i];
    struct reading reading =
        datalog_decode(&instrument->device, record, field, scale);
    if (isnan(reading.value))
      continue;
    struct sample *sample = &delivery->samples[delivery->sample_count++];
    *sample = (struct sample){.identifier = instrument_identifier(
                                  instrument, field->type, field->name),
                              .value = reading.value,
                              .wall_us = reading.wall_us,
                              .interval_us = after.interval_s * SECOND_US,
                              .quality = reading.quality};
    sink->send_tracked(sink->context, sample);
  }
  delivery->awaited = after;
  if (delivery->sample_count == 0)
    delivery_move(delivery, after);
  return delivery->sent_count++ < SLOW_RECORDS ? SLOW_PACE_US : PACE_US;
}

bool delivery_is_free(struct delivery *delivery) {
  const struct sink *sink = delivery->instrument->bus->sink;
  while (delivery->sample_count > 0) {
    if (!sink->is_delivered(sink->context,
                            &delivery->samples[delivery->sample_count - 1]))
      return false;
    if (--delivery->sample_count == 0)
      delivery_move(delivery, delivery->awaited);
  }
  return true;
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
