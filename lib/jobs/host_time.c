#include "jobs/host_time.h"

#include "device/record_slots.h"

#include <stdlib.h>
#include <sys/timex.h>

/* The kernel's error bound rests here until a time service lowers it. Not every
 * service clears STA_UNSYNC. */
#define UNSYNCHRONISED_ERROR_US 16000000L

#define STEP_US (30 * SECOND_US)
#define READ_AGAIN_US (MINUTE_S * SECOND_US)
/* A time service that has not shown itself for this long is gone. */
#define SERVICE_PATIENCE_US (DAY_S * SECOND_US)

/* How far apart the two clocks may be without it saying anything of the host.
 * Drift is ours to correct where no time service is on its way. */
#define DRIFT_S (15 * MINUTE_S)
#define SERVICED_DRIFT_S (2 * MINUTE_S)
/* How long after a change of the zone an unknown clock may have missed it. */
#define MISSED_CHANGE_S (7 * DAY_S)

enum doubt {
  DOUBT_NONE,
  DOUBT_UNSET,
  DOUBT_INSTRUMENT,
  DOUBT_PAST,
  DOUBT_SERVICE,
};

static const struct subject doubted = {.name = "clock", .topic = "host"};

static bool is_synchronised(const struct job_host *host) {
  if (host->is_synchronised)
    return host->is_synchronised();
  struct timex status = {0};
  return adjtimex(&status) >= 0 && status.maxerror < UNSYNCHRONISED_ERROR_US;
}

static struct time_memory *memory_of(const struct host_time *time) {
  return &time->instrument->state.time;
}

static int64_t epoch_us(const struct host_time *time) {
  return job_wall_us(time->instrument) - job_now_us(time->instrument);
}

static int64_t wall_s(const struct host_time *time) {
  return job_wall_us(time->instrument) / SECOND_US;
}

static bool is_unset(const struct host_time *time) {
  return civil_from_seconds(wall_s(time)).year < CLOCK_FIRST_HOST_YEAR;
}

static int64_t offset_s(const struct clock_reading *clock) {
  return civil_to_seconds(clock->time) - clock->wall_us / SECOND_US;
}

/* A state file of format 1 has no offset, but its last record shows one. */
static bool recall_offset(const struct host_time *time, int64_t *offset) {
  const struct state *state = &time->instrument->state;
  struct civil stamp;
  *offset = state->time.offset_s;
  if (state->time.knows_offset)
    return true;
  if (!state->position.known ||
      !record_date(state->position.mark.words, &stamp))
    return false;
  *offset = civil_to_seconds(stamp) - state->position.mark.utc_s;
  return true;
}

/* The offset that the instrument's clock has if nobody has set it. */
static int64_t untouched_offset_s(const struct host_time *time) {
  int64_t offset, now_s = wall_s(time), change_s;
  if (recall_offset(time, &offset))
    return offset;
  bool has_changed = zone_last_change(time->zone, now_s, &change_s) &&
                     now_s - change_s < MISSED_CHANGE_S;
  return zone_offset_s(time->zone, has_changed ? change_s - 1 : now_s);
}

/* A host without a battery-backed clock boots behind, never ahead. So where no
 * time service is expected, an instrument that is behind proves nothing. */
static enum doubt find_doubt(const struct host_time *time,
                             const struct clock_reading *clock) {
  bool has_service = memory_of(time)->has_service;
  if (is_unset(time))
    return DOUBT_UNSET;
  if (clock && civil_is_possible(clock->time)) {
    int64_t gain_s = offset_s(clock) - untouched_offset_s(time);
    int64_t lead_s = offset_s(clock) - zone_offset_s(time->zone, wall_s(time));
    if (has_service)
      return llabs(gain_s) <= SERVICED_DRIFT_S ? DOUBT_NONE : DOUBT_INSTRUMENT;
    if (llabs(gain_s) <= DRIFT_S || llabs(lead_s) <= DRIFT_S)
      return DOUBT_NONE;
    /* The second is a clock that was left on winter time. */
    if (lead_s > 0 || (gain_s > 0 && lead_s > -HOUR_S))
      return DOUBT_INSTRUMENT;
  }
  if (epoch_us(time) < time->least_epoch_us - STEP_US)
    return DOUBT_PAST;
  return has_service ? DOUBT_SERVICE : DOUBT_NONE;
}

static void report(const struct host_time *time, enum doubt doubt,
                   const struct clock_reading *clock) {
  char host[CIVIL_TEXT_SIZE], other[CIVIL_TEXT_SIZE], why[160] = "";
  civil_format(host,
               time->zone ? zone_to_local(time->zone, wall_s(time))
                          : civil_from_seconds(wall_s(time)),
               false);
  if (doubt == DOUBT_INSTRUMENT && clock)
    text_format(why, sizeof(why), "the instrument shows %s",
                clock_format(other, clock));
  else
    text_format(why, sizeof(why), "%s",
                doubt == DOUBT_UNSET  ? "the host's own clock is not set"
                : doubt == DOUBT_PAST ? "it has been later, by the state file"
                                      : "its time service has yet to set it");
  condition_raise(
      time->instrument, doubted,
      (struct evidence){.severity = doubt == DOUBT_UNSET ? SEVERITY_FAILURE
                                                         : SEVERITY_WARNING},
      "the host's time (%s %s) is in doubt: %s. History and SyncClock wait. "
      "Set the clock that is wrong%s",
      host, time->zone ? zone_name(time->zone) : "UTC", why,
      doubt == DOUBT_UNSET ? "" : ", or use TrustClock true");
}

/* Returns whether there is news for the state file. */
static bool note_trust(struct host_time *time, bool synchronised) {
  struct time_memory *memory = memory_of(time);
  bool had_service = memory->has_service;
  int64_t now_us = job_now_us(time->instrument);
  if (synchronised)
    time->serviced_us = now_us;
  memory->has_service =
      synchronised ||
      (had_service && now_us - time->serviced_us < SERVICE_PATIENCE_US);
  memory->trusted_s = wall_s(time);
  time->trusted = true;
  time->epoch_us = time->least_epoch_us = epoch_us(time);
  return memory->has_service != had_service;
}

static void trust(struct host_time *time, bool synchronised) {
  if (note_trust(time, synchronised))
    conditions_save_state(time->instrument);
  condition_end(time->instrument, doubted, "the host's time is right again");
}

bool host_time_holds(struct host_time *time) {
  bool synchronised = is_synchronised(time->host);
  if (llabs(epoch_us(time) - time->epoch_us) > STEP_US) {
    time->trusted = false;
    time->epoch_us = epoch_us(time);
    time->read_us = 0;
  }
  if (is_unset(time))
    time->trusted = false;
  else if (time->trusted || synchronised || time->host->trust_clock)
    trust(time, synchronised);
  return time->trusted;
}

static void note_offset(struct host_time *time,
                        const struct clock_reading *clock) {
  struct time_memory *memory = memory_of(time);
  if (!clock || !civil_is_possible(clock->time) ||
      (memory->knows_offset &&
       llabs(offset_s(clock) - memory->offset_s) <= MINUTE_S))
    return;
  memory->knows_offset = true;
  memory->offset_s = offset_s(clock);
  conditions_save_state(time->instrument);
}

bool host_time_judge(struct host_time *time,
                     const struct clock_reading *clock) {
  if (!host_time_holds(time)) {
    enum doubt doubt = find_doubt(time, clock);
    if (doubt != DOUBT_NONE) {
      report(time, doubt, clock);
      return false;
    }
    trust(time, false);
  }
  note_offset(time, clock);
  return true;
}

bool host_time_ask(struct host_time *time) {
  struct instrument *instrument = time->instrument;
  if (host_time_holds(time))
    return true;
  if (!instrument->profile->clock[CLOCK_FIELD_YEAR])
    return host_time_judge(time, NULL);
  if (job_now_us(instrument) < time->read_us)
    return false;
  time->read_us = job_now_us(instrument) + READ_AGAIN_US;
  struct clock_reading clock;
  struct error error;
  if (clock_read(&instrument->device, &clock, &error))
    return host_time_judge(time, &clock);
  return error_is_missing_register(&error) && host_time_judge(time, NULL);
}

bool host_time_is_doubted(const struct host_time *time) {
  return condition_find(time->instrument, doubted) != NULL;
}

void host_time_start(struct host_time *time) {
  const struct state *state = &time->instrument->state;
  int64_t latest_s = state->time.trusted_s;
  for (size_t i = 0; i < state->total_count; i++)
    if (state->totals[i].utc_s > latest_s)
      latest_s = state->totals[i].utc_s;
  time->serviced_us = job_now_us(time->instrument);
  time->epoch_us = epoch_us(time);
  time->least_epoch_us = latest_s * SECOND_US - time->serviced_us;
  condition_claim(time->instrument, doubted);
}
