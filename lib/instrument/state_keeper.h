/* Where an instrument's state is kept between runs: a file under the working
 * directory, which exists once there has been something to keep. */
#pragma once

#include "instrument/state_file.h"

struct state_keeper {
  bool may_write; /* without it, no file is changed */
  char *path;
  bool has_file;
  int64_t retry_us; /* when to save again, after a failure */
};

/* On failure the state is empty, and the file has been set aside. */
bool state_keeper_load(struct state_keeper *keeper, const char *name,
                       struct state *state, struct error *error);
bool state_keeper_save(struct state_keeper *keeper, const struct state *state,
                       struct error *error);
void state_keeper_finish(struct state_keeper *keeper);
