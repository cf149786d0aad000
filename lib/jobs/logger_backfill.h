/* Datalog: publishing an instrument's logger, each record once and in order. */
#pragma once

#include "bus/chores/store.h"

struct history;

/* Store and zone must outlive it. No I/O. */
struct history *history_new(struct instrument *instrument, struct store *store,
                            const struct zone *zone, struct error *error);
void history_free(struct history *history);
void history_start(struct history *history);

/* The times of records are judged by the clock that stamped them, so it is set
 * only between these two. The first asks for the logger to be read out, and is
 * true once that has just happened; with `force` it is true at once. */
bool history_pause(struct history *history, bool force);
void history_resume(struct history *history);

/* Waits briefly for the record under way, and puts the exact position in the
 * store. */
void history_stop(struct history *history);
