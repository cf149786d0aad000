#include "route/route_write.h"

#include "bus/turns.h"
#include "jobs/instrument_jobs.h"
#include "route/route_conditions.h"
#include "route/route_pace.h"
#include "route/route_time.h"

#include <math.h>

#define RETRY_US SECOND_US
#define RETRY_MAX_US (5 * SECOND_US)
#define BUSY_RETRY_US (200 * MILLISECOND_US)

static void report_failure(struct route *route, const struct write_order *order,
                           enum outcome outcome, struct error *error) {
  char shown[WRITE_VALUE_SIZE];
  enum route_problem problem = outcome == OUTCOME_UNKNOWN   ? PROBLEM_UNKNOWN
                               : error->kind == ERROR_INPUT ? PROBLEM_VALUE
                               : error->kind == ERROR_REFUSED
                                   ? PROBLEM_REFUSED
                                   : PROBLEM_UNREACHED;
  if (problem == PROBLEM_VALUE)
    error_prefix(error, "refused");
  else
    error_prefix(error, "%s %s",
                 order->quality >= QUALITY_BAD
                     ? "the invalid status"
                     : write_show_value(shown, route->point, order->value),
                 problem == PROBLEM_UNKNOWN ? "was sent, outcome unknown"
                                            : "was not written");
  route_report(route, problem, error->message);
}

static void log_change(const struct route *route,
                       const struct write_result *result) {
  char from[WRITE_VALUE_SIZE], to[WRITE_VALUE_SIZE];
  sink_log(route->instrument->bus->sink, LEVEL_NOTICE,
           "%s: %s (route %s): changed from %s to %s", route->instrument->name,
           route->point->name, route->settings.name,
           write_show_value(from, route->point, result->old_value),
           write_show_value(to, route->point, result->new_value));
}

static enum attempt classify(const struct write_result *result,
                             const struct error *error) {
  if (error->kind == ERROR_INPUT ||
      (result->sent && error_is_missing_register(error)))
    return ATTEMPT_REJECTED;
  return result->sent || error->kind == ERROR_REFUSED ? ATTEMPT_FAILED
                                                      : ATTEMPT_POSTPONED;
}

static int64_t retry_delay_us(const struct route *route, enum attempt outcome) {
  /* The others get the line for as long as a silent unit keeps it. */
  if (outcome == ATTEMPT_POSTPONED)
    return later(RETRY_US, route->instrument->bus->line.settings.timeout_us);
  int64_t delay_us = earlier(route->failures * RETRY_US, RETRY_MAX_US);
  return route->pace.refresh_us ? earlier(delay_us, route->pace.refresh_us)
                                : delay_us;
}

static enum attempt note_failure(struct route *route,
                                 const struct write_order *order,
                                 const struct write_result *result,
                                 struct error *error) {
  bool fed = point_is_fed(route->target);
  /* To be busy once is no fault. */
  if (++route->failures == 1 && fed && error->exception == EXCEPTION_BUSY) {
    route->retry_us = now_us(route) + BUSY_RETRY_US;
    return ATTEMPT_POSTPONED;
  }
  enum attempt outcome = classify(result, error);
  if (outcome == ATTEMPT_POSTPONED || (fed && error->kind != ERROR_INPUT))
    route->retry_us = now_us(route) + retry_delay_us(route, outcome);
  report_failure(route, order, result->outcome, error);
  return outcome;
}

enum attempt route_write(struct route *route, const struct write_order *order) {
  struct instrument *instrument = route->instrument;
  struct device *device = &instrument->device;
  struct write_result result = {.outcome = OUTCOME_REFUSED};
  struct error error;
  bool has_value = order->quality < QUALITY_BAD;
  bool follows_one = route->written_scale != 0 && !device->peer.silent;
  int64_t own_us = turns_own_us(instrument->bus);
  bool done = instrument->health.presence == PRESENCE_DOWN
                  ? error_set(&error, ERROR_SILENT, "it is not answering")
                  : device_write(device, order, &result, &error);
  route->written = done && has_value ? order->value : NAN;
  route->written_scale = done ? result.scale : 0;
  if (result.sent)
    route->allowed_us = now_us(route) + pace_min_interval_us(route);
  if (result.sent && has_value && route->target->status_word &&
      result.outcome != OUTCOME_REFUSED) {
    route->vouches = true;
    route->marked_invalid = false;
  }
  if (result.sent && !point_is_fed(route->target)) {
    jobs_note_write(instrument, route->target);
    if (done)
      log_change(route, &result);
  }
  if (!done)
    return note_failure(route, order, &result, &error);
  route->failures = 0;
  if (has_value)
    pace_note_write(route, result.refresh_us,
                    follows_one ? turns_own_us(instrument->bus) - own_us : 0);
  return ATTEMPT_DONE;
}

bool route_mark_invalid(struct route *route) {
  if (!route->target->status_word || route->marked_invalid)
    return true;
  struct write_order order = {.point = route->point, .quality = QUALITY_BAD};
  if (now_us(route) < route->retry_us)
    return false;
  if (route_write(route, &order) != ATTEMPT_DONE) {
    route->retry_us = later(route->retry_us, now_us(route) + BUSY_RETRY_US);
    return false;
  }
  route->marked_invalid = true;
  route->vouches = false;
  return true;
}
