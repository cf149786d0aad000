/* One instrument's state while collectd runs: read when first needed, and saved
 * on request. Trouble with the file is reported, and stops nothing. */
#pragma once

#include "instrument/state_file.h"
#include "instrument/trouble.h"

/* Start with {.instrument = ...}. */
struct state_keeper {
  const struct instrument *instrument;
  bool may_write;

  char *path;
  struct state state;
  bool loaded, unsaved;
  struct trouble trouble;
  int64_t retry_us;
};

struct state *state_keeper_get(struct state_keeper *store);
void state_keeper_save(struct state_keeper *store);
/* Tries again now and then, if the last save failed. */
void state_keeper_retry(struct state_keeper *store);
void state_keeper_finish(struct state_keeper *store);
