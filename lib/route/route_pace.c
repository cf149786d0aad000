#include "route/route_pace.h"

#include "bus/load.h"
#include "device/write.h"
#include "route/route_conditions.h"
#include "route/route_time.h"

#include <math.h>

#define DEFAULT_MIN_INTERVAL_US (60 * SECOND_US)
/* The instrument's time-out, in refreshes at the usual pace (see write.h); the
 * slowest pace; and the age at which a feed goes ahead of everything. */
#define TIMEOUT_REFRESHES 3
#define SLOWEST_REFRESHES 2
#define LATEST_REFRESHES 2.1
/* Longer than the time between the probes of a neighbour that is down, so that
 * lapses which those cause are one condition. */
#define STEADY_US (45 * SECOND_US)
#define COST_SMOOTHING 4

int64_t pace_min_interval_us(const struct route *route) {
  if (route->settings.min_interval_us >= 0)
    return route->settings.min_interval_us;
  return point_is_fed(route->target) ? 0 : DEFAULT_MIN_INTERVAL_US;
}

/* Until measured: the write, a read of what it depends on, and of the scale. */
static int64_t cost_us(const struct route *route) {
  const struct device *device = &route->instrument->device;
  if (route->pace.cost_us)
    return route->pace.cost_us;
  int requests =
      2 + (route->target->vendor_scale && device->traits.scale_point);
  return requests *
         plan_cost_us(device->line, (struct span){TABLE_HOLDING, 0, 2});
}

/* The time between writes on a bus with room; 0 if nothing asks for any. */
static int64_t wanted_period_us(const struct route *route) {
  const struct route_pace *pace = &route->pace;
  int64_t source_us = pace->source_interval_us;
  /* A setting is read for each value, to see whether it differs. */
  if (source_us && (pace->changing || point_is_fed(route->target)))
    source_us = later(source_us, pace_min_interval_us(route));
  if (!pace->refresh_us)
    return now_us(route) < pace->source_until_us ? source_us : 0;
  return pace->changing && source_us ? earlier(pace->refresh_us, source_us)
                                     : pace->refresh_us;
}

static struct share weigh(void *context) {
  const struct route *route = context;
  const struct route_pace *pace = &route->pace;
  double cost = (double)cost_us(route),
         period = (double)wanted_period_us(route);
  bool down = route->instrument->health.presence == PRESENCE_DOWN;
  if (pace->refresh_us)
    return (struct share){
        .fraction = cost / period,
        .least = cost / (double)(SLOWEST_REFRESHES * pace->refresh_us),
        .measured = pace->surveyed,
        .expires = true,
        .idle = down || !route->feeding};
  /* However fast the source is, a read follows each write. */
  double fraction = period > 0 ? fmin(0.5, cost / period) : 0;
  return (struct share){.fraction = fraction, .least = fraction, .idle = down};
}

void pace_open(struct route *route) {
  struct route_pace *pace = &route->pace;
  const struct point *target = route->target;
  if (target->refresh || target->class == CLASS_INPUT)
    pace->refresh_us = route->instrument->device.vendor->refresh_us;
  if (target->refresh) {
    route_claim(route, ROUTE_LAPSE);
    pace->refresh_us = pace->refresh_us ? pace->refresh_us : SECOND_US;
  }
  pace->surveyed = !target->refresh;
  pace->claim = (struct claim){.weigh = weigh, .context = route};
  load_add_route(route->instrument->bus, &pace->claim);
}

static int64_t eased_period_us(const struct route *route) {
  double ease = route->instrument->bus->ease;
  return llround(1 /
                 ((1 - ease) / (double)wanted_period_us(route) +
                  ease / (double)(SLOWEST_REFRESHES * route->pace.refresh_us)));
}

/* The value arrives at the end of a write. */
static int64_t start_for_us(const struct route *route, int64_t age_us) {
  return route->pace.fed_us + age_us - cost_us(route);
}

int64_t pace_refresh_us(const struct route *route) {
  if (!route->pace.refresh_us)
    return NEVER_US;
  return start_for_us(route,
                      later(route->pace.refresh_us, eased_period_us(route)));
}

int64_t pace_latest_us(const struct route *route) {
  if (!route->pace.refresh_us || !route->pace.fed_us)
    return NEVER_US;
  return start_for_us(
      route, llround(LATEST_REFRESHES * (double)route->pace.refresh_us));
}

int64_t pace_change_us(const struct route *route) {
  if (!route->pace.refresh_us || route->instrument->bus->ease == 0)
    return 0;
  return start_for_us(route, eased_period_us(route));
}

void pace_note_timeout(struct route *route, int64_t timeout_us) {
  if (timeout_us)
    route->pace.refresh_us = timeout_us / TIMEOUT_REFRESHES;
  route->pace.surveyed = true;
  load_review_routes(route->instrument->bus);
}

static void report_lapse(const struct route *route, int64_t unfed_us,
                         int64_t timeout_us) {
  const struct bus *bus = route->instrument->bus;
  char message[256];
  text_format(
      message, sizeof(message),
      "the feed lapsed: %.1f s passed between two writes, and %s is %.0f s; %s",
      in_seconds(unfed_us), route->target->refresh->name,
      in_seconds(timeout_us),
      bus->feeds_overloaded
          ? "the bus has too many feeds"
          : "if an instrument on the bus does not answer, lower Timeout");
  route_raise(route, ROUTE_LAPSE, SEVERITY_FAILURE, 0, message);
}

/* After a failure, the user has been told already. */
static void judge_gap(struct route *route, int64_t timeout_us) {
  struct route_pace *pace = &route->pace;
  int64_t unfed_us = now_us(route) - pace->fed_us;
  if (!pace->fed_us || unfed_us > timeout_us)
    pace->steady_us = now_us(route);
  if (pace->fed_us && unfed_us > timeout_us && route->problem == PROBLEM_NONE)
    report_lapse(route, unfed_us, timeout_us);
  if (now_us(route) - pace->steady_us >= STEADY_US)
    route_relieve(route, ROUTE_LAPSE, "the feed is on time again");
}

void pace_note_write(struct route *route, int64_t refresh_us, int64_t cost_us) {
  struct route_pace *pace = &route->pace;
  if (route->target->refresh)
    judge_gap(route, TIMEOUT_REFRESHES * earlier(refresh_us, pace->refresh_us));
  pace->refresh_us = refresh_us;
  pace->surveyed = true;
  pace->fed_us = now_us(route);
  if (cost_us && pace->cost_us)
    pace->cost_us +=
        (earlier(cost_us, 2 * pace->cost_us) - pace->cost_us) / COST_SMOOTHING;
  else if (cost_us)
    pace->cost_us = cost_us;
  load_review_routes(route->instrument->bus);
}

void pace_note_value(struct route *route, const struct offer *offer,
                     bool changed) {
  route->pace.source_interval_us = offer->interval_us;
  route->pace.source_until_us = now_us(route) + offer->life_us;
  route->pace.changing = changed;
}

void pace_note_end(struct route *route) {
  route->pace.fed_us = route->pace.source_until_us = 0;
}
