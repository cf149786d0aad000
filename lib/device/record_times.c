#include "device/record_times.h"

#include <stdlib.h>

/* How far a clock may have drifted and still be told from one that is out by a
 * change of the zone. */
#define DRIFT_S (14 * MINUTE_S)

struct resolver {
  const struct zone *zone;
  int64_t now_s;
  bool has_change, clock_missed_change;
  int64_t change_s, old_offset_s;
};

static struct resolver resolver_for(const struct zone *zone,
                                    const struct clock_reading *clock) {
  struct resolver it = {.zone = zone, .now_s = clock->wall_us / SECOND_US};
  it.has_change = zone_last_change(zone, it.now_s, &it.change_s);
  it.old_offset_s = zone_offset_s(zone, it.change_s - 1);
  it.clock_missed_change = it.has_change && civil_is_possible(clock->time) &&
                           llabs(civil_to_seconds(clock->time) -
                                 it.old_offset_s - it.now_s) <= DRIFT_S;
  return it;
}

static bool is_future(const struct resolver *it, int64_t utc_s) {
  return utc_s > it->now_s + DRIFT_S;
}

/* An instrument knows no zones: it stamps by the old offset until it is set. */
static struct local_moment moment_of(const struct resolver *it,
                                     const struct datalog_record *record) {
  struct local_moment moment = zone_to_utc(it->zone, record->local);
  int64_t old_s = civil_to_seconds(record->local) - it->old_offset_s;
  bool just_missed = it->has_change && it->now_s - it->change_s < DAY_S &&
                     is_future(it, moment.before_s) && !is_future(it, old_s);
  if ((it->clock_missed_change || just_missed) &&
      (old_s >= it->change_s || moment.before_s == old_s))
    return (struct local_moment){LOCAL_UNIQUE, old_s, old_s};
  return moment;
}

/* The records at the start that rise through one repeated hour. */
static size_t run_length(const struct resolver *it,
                         const struct datalog_record *records, size_t count) {
  size_t length = 1;
  for (; length < count; length++) {
    int64_t step_s = civil_to_seconds(records[length].local) -
                     civil_to_seconds(records[length - 1].local);
    if (step_s <= 0 || step_s > DAY_S ||
        moment_of(it, &records[length]).kind != LOCAL_REPEATED)
      break;
  }
  return length;
}

/* Order decides where it can. Otherwise the run joins its nearer neighbour. */
static bool is_second_round(const struct resolver *it,
                            const struct datalog_record *run, size_t length,
                            const struct datalog_record *next,
                            int64_t previous_s) {
  int64_t start_s = moment_of(it, run).before_s;
  int64_t end_s = moment_of(it, &run[length - 1]).after_s;
  if (is_future(it, end_s))
    return false;
  if (start_s <= previous_s)
    return true;
  int64_t gap_after_s =
      (next ? moment_of(it, next).before_s : it->now_s + DRIFT_S) - end_s;
  if (gap_after_s <= 0)
    return false;
  return previous_s == RECORD_TIMES_NO_PREVIOUS
             ? gap_after_s <= HOUR_S
             : gap_after_s < start_s - previous_s;
}

void record_times_resolve(struct datalog_record *records, size_t count,
                          int64_t previous_s, const struct zone *zone,
                          const struct clock_reading *clock) {
  struct resolver it = resolver_for(zone, clock);
  for (size_t at = 0; at < count;) {
    size_t end = at + 1;
    bool second = false;
    if (moment_of(&it, &records[at]).kind == LOCAL_REPEATED) {
      end = at + run_length(&it, &records[at], count - at);
      second = is_second_round(&it, &records[at], end - at,
                               end < count ? &records[end] : NULL, previous_s);
    }
    for (; at < end; at++) {
      struct local_moment moment = moment_of(&it, &records[at]);
      previous_s = records[at].utc_s =
          second ? moment.after_s : moment.before_s;
    }
  }
}

int64_t record_time_at_most(struct civil stamp, const struct zone *zone,
                            const struct clock_reading *clock) {
  struct resolver it = resolver_for(zone, clock);
  struct local_moment moment =
      moment_of(&it, &(struct datalog_record){.local = stamp});
  return moment.after_s > moment.before_s ? moment.after_s : moment.before_s;
}
