#include "bus/chores/courier.h"

#include <math.h>

#define CHECKPOINT_RECORDS 10
#define STILL_US (45 * SECOND_US)

#define PACE_US (10 * MILLISECOND_US)
/* After a crash the first records are repeats. rrdtool drops a whole batch that
 * starts with one, so it gets the time to take them singly. */
#define SLOW_RECORDS (2 * CHECKPOINT_RECORDS + 1)
#define SLOW_PACE_US (200 * MILLISECOND_US)

void courier_init(struct courier *courier, struct instrument *instrument,
                  struct store *store) {
  struct position position = store_state(store)->position;
  *courier = (struct courier){.instrument = instrument,
                              .store = store,
                              .position = position,
                              .checkpoint = position};
  courier->field_count = datalog_fields(instrument->profile, courier->fields);
}

static void save_checkpoint(struct courier *courier) {
  store_state(courier->store)->position = courier->checkpoint;
  store_save(courier->store);
  courier->checkpoint = courier->position;
  courier->since_checkpoint = 0;
}

void courier_move(struct courier *courier, struct position position) {
  courier->position = position;
  courier->unsaved = true;
  courier->moved_us = chore_now_us(courier->instrument);
  if (++courier->since_checkpoint >= CHECKPOINT_RECORDS)
    save_checkpoint(courier);
}

int64_t courier_send(struct courier *courier,
                     const struct datalog_record *record, double scale,
                     struct position after) {
  const struct instrument *instrument = courier->instrument;
  const struct sink *sink = instrument->bus->sink;
  for (size_t i = 0; i < courier->field_count; i++) {
    const struct point *field = courier->fields[i];
    struct reading reading =
        datalog_decode(&instrument->device, record, field, scale);
    if (isnan(reading.value))
      continue;
    struct sample *sample = &courier->samples[courier->sample_count++];
    *sample = (struct sample){.identifier = instrument_identifier(
                                  instrument, field->type, field->name),
                              .value = reading.value,
                              .wall_us = reading.wall_us,
                              .interval_us = after.interval_s * SECOND_US,
                              .quality = reading.quality};
    sink->send_tracked(sink->context, sample);
  }
  courier->awaited = after;
  if (courier->sample_count == 0)
    courier_move(courier, after);
  return courier->sent_count++ < SLOW_RECORDS ? SLOW_PACE_US : PACE_US;
}

bool courier_is_free(struct courier *courier) {
  const struct sink *sink = courier->instrument->bus->sink;
  while (courier->sample_count > 0) {
    if (!sink->is_delivered(sink->context,
                            &courier->samples[courier->sample_count - 1]))
      return false;
    if (--courier->sample_count == 0)
      courier_move(courier, courier->awaited);
  }
  return true;
}

void courier_save(struct courier *courier) {
  if (!courier->unsaved)
    return;
  courier->unsaved = false;
  courier->checkpoint = courier->position;
  save_checkpoint(courier);
}

void courier_save_if_still(struct courier *courier) {
  if (chore_now_us(courier->instrument) - courier->moved_us >= STILL_US)
    courier_save(courier);
  store_retry(courier->store);
}
