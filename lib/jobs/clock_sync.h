/* SyncClock: keeping an instrument's clock right. */
#pragma once

#include "bus/chores/history.h"

/* Start with the first three; `history` is NULL without Datalog. */
struct timekeeper {
  struct instrument *instrument;
  const struct zone *zone;
  struct history *history;

  struct chore chore;
  enum { KEEPER_WATCHING, KEEPER_WAITING, KEEPER_SETTING } stage;
  int64_t waiting_since_us;
  struct clock_change change;
  unsigned read_failures;
  unsigned attempts; /* in a row, without a lasting success */
  int64_t attempted_us;
  struct trouble trouble;
};

void timekeeper_start(struct timekeeper *keeper);
