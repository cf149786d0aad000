/* Handing logger records to the sink one at a time, and keeping the position in
 * the state file behind what the writers may still hold in memory. */
#pragma once

#include "instrument/conditions.h"
#include "jobs/job_task.h"

struct delivery {
  struct instrument *instrument;
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t field_count;

  struct position position;   /* all up to here has been delivered */
  struct position checkpoint; /* the next to be saved */
  unsigned since_checkpoint;
  bool unsaved;
  int64_t moved_us;
  uint64_t sent_count;

  struct position awaited; /* the position once the samples have arrived */
  struct sample samples[DATALOG_MAX_FIELDS];
  size_t sample_count;
};

void delivery_init(struct delivery *delivery, struct instrument *instrument);

/* Sends the fields that have a value at that scale, which may be 0. Nothing may
 * be under way. Returns how long to leave before the next record. */
int64_t delivery_send(struct delivery *delivery,
                      const struct datalog_record *record, double scale,
                      struct position after);
/* Whether nothing is under way any more. */
bool delivery_is_free(struct delivery *delivery);
/* Moves on without sending anything. */
void delivery_move(struct delivery *delivery, struct position position);

/* Saves the exact position: at once, or if it has been still for a while. */
void delivery_save(struct delivery *delivery);
void delivery_save_if_still(struct delivery *delivery);
