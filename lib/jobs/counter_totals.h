/* derive-NAME_total: a count that keeps rising when the instrument's wraps. */
#pragma once

#include "instrument/conditions.h"
#include "jobs/job_task.h"

#define TOTALS_TYPE "derive"
#define TOTALS_SUFFIX "_total"

/* Start with the first two. */
struct totals {
  struct instrument *instrument;
  bool changed; /* since the last save */
  int64_t save_us;
};

/* Takes in the series' last reading, and publishes the total. */
void totals_observe(struct totals *totals, const struct series *series,
                    int64_t interval_us);
