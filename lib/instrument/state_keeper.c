#include "instrument/state_keeper.h"

#include "bus/sink.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

bool state_keeper_load(struct state_keeper *keeper, const char *name,
                       struct state *state, struct error *error) {
  char *folder = getcwd(NULL, 0);
  if (asprintf(&keeper->path, "%s/" INSTRUMENT_PLUGIN "-%s.state",
               folder ? folder : ".", name) < 0)
    keeper->path = NULL;
  free(folder);
  if (!keeper->path)
    return error_no_memory(error);
  keeper->has_file = access(keeper->path, F_OK) == 0;
  if (state_read(state, keeper->path, error))
    return true;

  char aside[PATH_MAX];
  text_format(aside, sizeof(aside), "%s.rejected", keeper->path);
  bool kept = keeper->may_write && rename(keeper->path, aside) == 0;
  return error_prefix(error,
                      "its state file is not usable%s, so totals restart, the "
                      "logger is sent anew and earlier alarms are forgotten",
                      kept ? " (kept as .rejected)" : "");
}

bool state_keeper_save(struct state_keeper *keeper, const struct state *state,
                       struct error *error) {
  if (!keeper->may_write || (!keeper->has_file && state_is_empty(state)))
    return true;
  if (!keeper->path)
    return error_no_memory(error);
  keeper->has_file = true;
  return state_write(state, keeper->path, error);
}

void state_keeper_finish(struct state_keeper *keeper) { free(keeper->path); }
