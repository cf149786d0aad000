/* Turning the local times of logger records into UTC. No I/O. */
#pragma once

#include "device/datalog.h"

#define RECORD_TIMES_NO_PREVIOUS INT64_MIN

/* Sets `utc_s` of records that are in the order of their making. `previous_s`
 * is the time of the one before them. `clock` is the instrument's, read after
 * them: it shows whether it has followed the zone's last change. */
void record_times_resolve(struct datalog_record *records, size_t count,
                          int64_t previous_s, const struct zone *zone,
                          const struct clock_reading *clock);

/* No record with that stamp is later than this, whatever its neighbours. */
int64_t record_time_at_most(struct civil stamp, const struct zone *zone,
                            const struct clock_reading *clock);
