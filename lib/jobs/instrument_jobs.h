/* The background work of one instrument: SyncClock, Datalog, WatchSettings and
 * the totals of counters that wrap. */
#pragma once

#include "instrument/instrument.h"
#include "jobs/job_host.h"

struct zone;

/* At configuration time, once the instrument has its profile, settings and
 * series. Sets its extension, or refuses an option that does not fit. */
bool jobs_new(struct instrument *instrument,
              const struct instrument_settings *settings, struct error *error);
/* Ahead of instrument_free(), after a failed jobs_new() too. */
void jobs_free(struct instrument *instrument);

/* The instrument's TimeZone, or the host's. NULL only if it has no clock, no
 * logger and no TimeZone. */
const struct zone *jobs_zone(const struct instrument *instrument);

/* Queues the background tasks, before the worker starts. State is kept under
 * the working directory; without this call none is written. */
void jobs_start(struct instrument *instrument, struct job_host host);

/* The instrument's DatalogWriter, or "". */
const char *jobs_datalog_writer(const struct instrument *instrument);
/* From the worker: has the logger's records from that time on published once
 * more, in idle time. Fails without Datalog, and while the host's time is in
 * doubt. */
bool jobs_resend(struct instrument *instrument, int64_t since_s,
                 struct error *error);

/* From the worker, after a write to the point was sent, whatever came of it. */
void jobs_note_write(struct instrument *instrument, const struct point *point);

/* Saves the state: after the worker is joined, while the sink still delivers.
 * May be called again. */
void jobs_stop(struct instrument *instrument);
