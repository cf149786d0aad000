/* SyncClock: keeping an instrument's clock right. */
#pragma once

#include "jobs/logger_backfill.h"

/* Start with the first four; `backfill` is NULL without Datalog. */
struct clock_sync {
  struct instrument *instrument;
  const struct zone *zone;
  struct host_time *time;
  struct backfill *backfill;

  struct job job;
  enum { SYNC_WATCHING, SYNC_WAITING, SYNC_SETTING } stage;
  int64_t waiting_since_us;
  struct clock_change change;
  unsigned read_failures;
  unsigned attempts; /* in a row, without a lasting success */
  int64_t attempted_us;
};

void clock_sync_start(struct clock_sync *sync);
