/* The background work of one instrument: SyncClock, Datalog, WatchSettings and
 * the totals of counters that wrap. */
#pragma once

#include "bus/instrument.h"

struct chores;
struct zone;

/* At configuration time, once the instrument has its profile, settings and
 * series. Sets instrument->chores, or refuses an option that does not fit. */
bool chores_new(struct instrument *instrument,
                const struct instrument_settings *settings,
                struct error *error);
/* Before the instrument's device is finished or after; takes NULL. */
void chores_free(struct chores *chores);

/* Whether the chores publish a series of that type and name. */
bool chores_publishes(const struct instrument *instrument, const char *type,
                      const char *name);
bool chores_watches(const struct instrument *instrument);
/* The instrument's TimeZone, or the host's. NULL only if it has no clock, no
 * logger and no TimeZone. */
const struct zone *chores_zone(const struct instrument *instrument);

/* Queues the background tasks, before the worker starts. State is kept under
 * the working directory; without this call none is written. */
void chores_schedule(struct instrument *instrument);

/* From the worker, after each reading of a point that wraps. */
void chores_observe(struct instrument *instrument, const struct series *series,
                    int64_t interval_us);
/* From the worker, after a write to the point was sent, whatever came of it. */
void chores_note_write(struct instrument *instrument,
                       const struct point *point);

/* Saves the state: after the worker is joined, while the sink still delivers.
 * May be called again. */
void chores_stop(struct instrument *instrument);
