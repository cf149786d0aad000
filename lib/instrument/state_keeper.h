/* One instrument's state while collectd runs: read when first needed, and saved
 * on request. Trouble with the file is reported, and stops nothing. */
#pragma once

#include "bus/chores/chore.h"
#include "bus/chores/state.h"

/* Start with {.instrument = ...}. */
struct store {
  const struct instrument *instrument;
  bool may_write;

  char *path;
  struct state state;
  bool loaded, unsaved;
  struct trouble trouble;
  int64_t retry_us;
};

struct state *store_state(struct store *store);
void store_save(struct store *store);
/* Tries again now and then, if the last save failed. */
void store_retry(struct store *store);
void store_finish(struct store *store);
