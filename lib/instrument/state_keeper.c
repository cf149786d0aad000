#include "instrument/state_keeper.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define RETRY_US (60 * SECOND_US)

static void set_aside(const struct state_keeper *store,
                      const struct error *error) {
  char aside[PATH_MAX];
  text_format(aside, sizeof(aside), "%s.rejected", store->path);
  bool kept = store->may_write && rename(store->path, aside) == 0;
  trouble_warn(
      store->instrument, "", "state",
      "its state file is not usable%s, so totals restart and the logger "
      "is sent anew: %s",
      kept ? " (kept as .rejected)" : "", error->message);
}

struct state *state_keeper_get(struct state_keeper *store) {
  if (store->loaded)
    return &store->state;
  store->loaded = true;
  store->trouble.name = "state";
  char *folder = getcwd(NULL, 0);
  if (asprintf(&store->path, "%s/" INSTRUMENT_PLUGIN "-%s.state",
               folder ? folder : ".", store->instrument->name) < 0)
    store->path = NULL;
  free(folder);
  struct error error;
  if (store->path && !state_read(&store->state, store->path, &error))
    set_aside(store, &error);
  return &store->state;
}

void state_keeper_save(struct state_keeper *store) {
  if (!store->may_write)
    return;
  const struct state *state = state_keeper_get(store);
  struct error error;
  store->unsaved = store->path ? !state_write(state, store->path, &error)
                               : !error_no_memory(&error);
  store->retry_us = bus_now_us(store->instrument->bus) + RETRY_US;
  if (store->unsaved)
    trouble_set(&store->trouble, store->instrument, SEVERITY_WARNING,
                "its state is kept in memory only: %s", error.message);
  else
    trouble_set(&store->trouble, store->instrument, SEVERITY_NONE,
                "its state is saved again");
}

void state_keeper_retry(struct state_keeper *store) {
  if (store->unsaved && bus_now_us(store->instrument->bus) >= store->retry_us)
    state_keeper_save(store);
}

void state_keeper_finish(struct state_keeper *store) {
  state_finish(&store->state);
  free(store->path);
}
