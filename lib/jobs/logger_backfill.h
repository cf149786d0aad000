/* Datalog: publishing an instrument's logger, each record once and in order. */
#pragma once

#include "jobs/host_time.h"

struct backfill;

/* `time` has the instrument, its zone and its host, and must outlive it.
 * `writer` is DatalogWriter, or NULL. No I/O. */
struct backfill *backfill_new(struct host_time *time, const char *writer,
                              struct error *error);
void backfill_free(struct backfill *backfill);
void backfill_start(struct backfill *backfill);
/* "" if it has none. */
const char *backfill_writer(const struct backfill *backfill);

/* Has the records from that time on published once more, after any new ones. */
void backfill_resend(struct backfill *backfill, int64_t since_s);

/* The times of records are judged by the clock that stamped them, so it is set
 * only between these two. The first asks for the logger to be read out, and is
 * true once that has just happened; with `force`, whatever is left unsent. */
bool backfill_pause(struct backfill *backfill, bool force);
void backfill_resume(struct backfill *backfill);

/* Waits briefly for the record under way, and puts the exact position in the
 * state. */
void backfill_stop(struct backfill *backfill);
