/* Going through the records of one pass over the logger: which are sent, at
 * what scale and interval, and what is said of the others. */
#pragma once

#include "jobs/record_delivery.h"

/* A record shuts an RRD file until its time, so one that is further ahead than
 * a missed daylight saving change can explain is not sent. */
#define RECORD_MAX_AHEAD_S (2 * HOUR_S)

/* Start with the first three. */
struct sending {
  struct delivery *delivery;
  const struct datalog_batch *batch;
  bool again; /* they were asked for once more, so the position stays */

  size_t next;
  double scale; /* 0 leaves scaled fields out */
  int64_t interval_s;
  int64_t foreign_s; /* records up to this time are held back */
};

/* At start: see condition_claim(). */
void sending_claim_conditions(struct instrument *instrument);

/* May read the logger's period. */
bool sending_begin(struct sending *sending, struct error *error);
/* Whether the next record is too far in the future to be sent. */
bool sending_is_ahead(const struct sending *sending);
/* Deals with the next record, while the delivery is free. Returns how long to
 * leave before the one after it. */
int64_t sending_step(struct sending *sending);
