/* Handing logger records to the writers one at a time, until each is taken, and
 * keeping the position in the state file behind what they may still hold in
 * memory. */
#pragma once

#include "jobs/job_host.h"
#include "jobs/job_task.h"

struct delivery {
  struct instrument *instrument;
  const struct record_outlet *outlet; /* may be NULL */
  const char *writer;
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t field_count;

  struct position position;   /* all up to here has been delivered */
  struct position checkpoint; /* the next to be saved */
  unsigned since_checkpoint;
  bool unsaved;
  int64_t moved_us;
  uint64_t sent_count;
  uint64_t rewind_count; /* the least `sent_count` for the next step back */

  struct position awaited; /* the position once the samples have arrived */
  struct sample samples[DATALOG_MAX_FIELDS];
  size_t sample_count;
  int64_t sent_us;
  int64_t retry_us; /* after a refusal; otherwise 0 */
};

/* Once the state is loaded. */
void delivery_init(struct delivery *delivery, struct instrument *instrument,
                   const struct record_outlet *outlet, const char *writer);

/* Sends the fields that have a value at that scale, which may be 0. Nothing may
 * be under way. Returns how long to leave before the next record. */
int64_t delivery_send(struct delivery *delivery,
                      const struct datalog_record *record, double scale,
                      struct position after);
/* Moves on without sending anything. */
void delivery_move(struct delivery *delivery, struct position position);

enum delivery_news {
  DELIVERY_FREE,
  DELIVERY_BUSY,    /* look again after `wait_us` */
  DELIVERY_REWOUND, /* free, and the position has gone back */
};
/* Looks after the record under way, and sends it again if it was refused. */
enum delivery_news delivery_follow(struct delivery *delivery, int64_t *wait_us);
/* Gives up a record that was refused. False if there is none. */
bool delivery_withdraw(struct delivery *delivery);
/* No record is waiting, so neither is any trouble with the writers. */
void delivery_note_idle(struct delivery *delivery);

/* Saves the exact position: at once, or if it has been still for a while. */
void delivery_save(struct delivery *delivery);
void delivery_save_if_still(struct delivery *delivery);
/* Waits briefly for the record under way, and puts the exact position in the
 * state. */
void delivery_stop(struct delivery *delivery);
