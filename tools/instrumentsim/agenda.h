/* Statements that wait for a time or a count. */
#pragma once

#include "sim.h"

struct appointment {
  char *statement;
  int64_t due_us, period_us;
  const int64_t *counter; /* in place of a time, or NULL */
  int64_t count;
};

struct agenda {
  struct appointment *list;
  size_t count;
  int64_t due_us; /* of the earliest, or SIM_NEVER */
};

/* Takes a copy of the `length` bytes at `statement`. */
bool sim_agenda_add(struct agenda *agenda, struct appointment appointment,
                    const char *statement, size_t length, struct error *error);
/* Moves the simulator's time to `now_us`, applying each statement at its own.
 */
void sim_agenda_advance(struct sim *sim, int64_t now_us);
void sim_agenda_run_counted(struct sim *sim);
/* To be called just before every counter is zeroed. */
void sim_agenda_rebase(struct agenda *agenda);
void sim_agenda_free(struct agenda *agenda);
