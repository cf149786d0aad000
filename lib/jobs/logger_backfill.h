/* Datalog: publishing an instrument's logger, each record once and in order. */
#pragma once

#include "instrument/conditions.h"
#include "jobs/job_task.h"

struct backfill;

/* Store and zone must outlive it. No I/O. */
struct backfill *backfill_new(struct instrument *instrument,
                              const struct zone *zone, struct error *error);
void backfill_free(struct backfill *backfill);
void backfill_start(struct backfill *backfill);

/* The times of records are judged by the clock that stamped them, so it is set
 * only between these two. The first asks for the logger to be read out, and is
 * true once that has just happened; with `force` it is true at once. */
bool backfill_pause(struct backfill *backfill, bool force);
void backfill_resume(struct backfill *backfill);

/* Waits briefly for the record under way, and puts the exact position in the
 * state. */
void backfill_stop(struct backfill *backfill);
