#include "route/route_source.h"

#include "route/route_time.h"

#include <math.h>

/* From collectd's cache to the last of its writers. */
#define WRITERS_US (2 * SECOND_US)

/* As collectd's cache works it out. False for the first count. */
static bool take_rate(struct route_source *source, const struct sample *sample,
                      double *rate) {
  double count = round(sample->value), rise = count - source->last_count;
  bool follows_one =
      source->last_count_us != 0 && sample->wall_us > source->last_count_us;
  if (!isfinite(count))
    return false;
  if (source->kind == STORED_ABSOLUTE)
    rise = count;
  else if (source->kind == STORED_COUNTER && rise < 0)
    rise += source->last_count < 0x1p32 ? 0x1p32 : 0x1p64;
  *rate = follows_one
              ? rise / in_seconds(sample->wall_us - source->last_count_us)
              : NAN;
  source->last_count = count;
  source->last_count_us = sample->wall_us;
  return follows_one && !(*rate < source->rate_min) &&
         !(*rate > source->rate_max);
}

void source_take_own(struct route *route, const struct sample *sample,
                     int intervals, bool is_quality) {
  struct offer offer = {
      .value = sample->value,
      .quality = is_quality ? (enum quality)sample->value : sample->quality,
      .wall_us = sample->wall_us,
      .interval_us = sample->interval_us,
      .life_us = sample->interval_us * intervals,
  };
  route->source.reached = true;
  if (is_quality)
    route_rate(route, &offer);
  else if (route->source.kind == STORED_GAUGE ||
           take_rate(&route->source, sample, &offer.value))
    route_offer(route, &offer);
}

int64_t source_last_poll_us(const struct route *route) {
  const struct route_source *source = &route->source;
  return source->poll ? bus_last_run_us(source->bus, source->poll) : NEVER_US;
}

void source_explain_absence(const struct route *route, struct error *reason) {
  const struct route_settings *settings = &route->settings;
  char from[5 * ROUTE_FIELD_SIZE];
  text_format(from, sizeof(from), "%s/%s%s%s/%s%s%s", settings->from.host,
              settings->from.plugin, settings->from.instance[0] ? "-" : "",
              settings->from.instance, settings->from.type,
              settings->from.name[0] ? "-" : "", settings->from.name);
  if (route->source.sighted && !route->source.reached)
    error_set(
        reason, ERROR_INPUT,
        "collectd does not pass %s to this plugin; a filter chain that names "
        "its writers must name " ROUTE_PLUGIN " too, and no writer may hang",
        from);
  else
    error_set(reason, ERROR_INPUT,
              "no value in the first minute; does collectdctl listval show %s, "
              "and does no filter chain stop it?",
              from);
}

static void check_arrival(void *context) {
  const struct route *route = context;
  struct error reason;
  if (route->source.reached)
    return;
  source_explain_absence(route, &reason);
  sink_log(route->instrument->bus->sink, LEVEL_WARNING, "route %s: %s",
           route->settings.name, reason.message);
}

/* Other plugins may be read before the route is open. */
static void schedule_check(struct route *route) {
  struct route_source *source = &route->source;
  if (source->sighted && atomic_exchange(&source->has_check, false))
    bus_schedule(route->instrument->bus, &source->check,
                 now_us(route) + WRITERS_US);
}

void source_open(struct route *route) {
  route->source.check = (struct task){
      .kind = TASK_URGENT, .run = check_arrival, .context = route};
  route->source.has_check = true;
  schedule_check(route);
}

void source_note_sighting(struct route *route) {
  route->source.sighted = true;
  schedule_check(route);
}
