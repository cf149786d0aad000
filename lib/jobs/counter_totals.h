/* derive-NAME_total: a count that keeps rising when the instrument's wraps.
 * Nothing is published that the state file could not account for after a power
 * cut, so it never falls. */
#pragma once

#include "jobs/counter_tracker.h"

#define TOTALS_TYPE "derive"
#define TOTALS_SUFFIX "_total"

/* Start with the tracker's first two. */
struct counter {
  struct tracker tracker;
  int64_t save_us; /* the next save, at the latest */
  int64_t paid_us; /* until when the saves so far use up the disk's allowance */
};

/* Takes in the series' last reading, and publishes the total. */
void counter_observe(struct counter *counter, int64_t interval_us);
/* For a single poll: publishes the stored total, and changes nothing. */
void counter_show(const struct counter *counter, int64_t interval_us);
/* Ahead of the last save. */
void counter_stop(struct counter *counter);
