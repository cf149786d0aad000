#include "bus/routing.h"

#include "bus/wiring.h"
#include "bus/write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct routing *routing_new(struct plant *plant, struct error *error) {
  struct routing *routing = calloc(1, sizeof(*routing));
  if (routing)
    routing->plant = plant;
  else
    error_no_memory(error);
  return routing;
}

void routing_free(struct routing *routing) {
  if (!routing)
    return;
  while (routing->routes) {
    struct route *route = routing->routes;
    routing->routes = route->next;
    route_finish(route);
    free(route);
  }
  free(routing->taps);
  free(routing);
}

bool routing_add(struct routing *routing, const struct route_settings *settings,
                 struct error *error) {
  if (settings->min > settings->max)
    return error_set(error, ERROR_INPUT, "Min is above Max");
  struct route **at = &routing->routes;
  for (; *at; at = &(*at)->next)
    if (strcmp((*at)->settings.name, settings->name) == 0)
      return error_set(error, ERROR_INPUT,
                       "duplicate name: another route has it");
  *at = malloc(sizeof(**at));
  if (!*at)
    return error_no_memory(error);
  route_init(*at, settings);
  return true;
}

static bool check_point(const struct route_settings *settings,
                        const struct point *point, struct error *error) {
  const char *reason =
      point->class == CLASS_COMMAND  ? "is a command"
      : point->class == CLASS_SECRET ? "is a password"
      : point->communication         ? "is a communication setting"
      : !point->writable             ? "is read-only"
      : point->drifts
          ? "is a clock field or a state that the instrument changes itself"
          : NULL;
  if (reason)
    return error_set(error, ERROR_INPUT, "%s %s, and cannot be routed",
                     point->name, reason);
  if (!point_is_fed(point) && (isinf(settings->min) || isinf(settings->max)))
    return error_set(error, ERROR_INPUT,
                     "%s is a setting, so the route needs Min and Max",
                     point->name);
  return true;
}

static bool resolve(const struct routing *routing, struct route *route,
                    struct error *error) {
  struct instrument *instrument =
      plant_instrument(routing->plant, route->settings.instrument, error);
  if (!instrument)
    return false;
  const struct point *point =
      profile_point(instrument->profile, route->settings.point, error);
  if (!point || !check_point(&route->settings, point, error))
    return false;
  if (!instrument->settings.writable)
    return error_set(error, ERROR_INPUT,
                     "the instrument \"%s\" does not have Writable true",
                     instrument->name);
  if (!wiring_check_target(routing, instrument, point, error))
    return false;
  route->instrument = instrument;
  route->point = point;
  route->target = write_target(&instrument->settings, point);
  return true;
}

static bool blame(const struct route *route, struct error *error) {
  return error_prefix(error, "<Route \"%s\">", route->settings.name);
}

bool routing_check(struct routing *routing, struct error *error) {
  for (struct route *route = routing->routes; route; route = route->next)
    if (!route->instrument &&
        plant_instrument(routing->plant, route->settings.instrument, NULL) &&
        !resolve(routing, route, error))
      return blame(route, error);
  return true;
}

static int compare_identifiers(const struct identifier *a,
                               const struct identifier *b) {
  int order = strcmp(a->name, b->name);
  order = order ? order : strcmp(a->instance, b->instance);
  order = order ? order : strcmp(a->type, b->type);
  order = order ? order : strcmp(a->plugin, b->plugin);
  return order ? order : strcmp(a->host, b->host);
}

static int compare_taps(const void *a, const void *b) {
  return compare_identifiers(&((const struct tap *)a)->identifier,
                             &((const struct tap *)b)->identifier);
}

static void add_taps(struct routing *routing, struct route *route) {
  const struct route_settings *settings = &route->settings;
  struct tap tap = {{settings->from.host, settings->from.plugin,
                     settings->from.instance, settings->from.type,
                     settings->from.name},
                    route,
                    false};
  routing->taps[routing->tap_count++] = tap;
  if (strcmp(settings->from.plugin, INSTRUMENT_PLUGIN) != 0)
    return;
  text_format(route->quality_name, sizeof(route->quality_name), "%s%s",
              settings->from.name, QUALITY_SUFFIX);
  tap.identifier.type = QUALITY_TYPE;
  tap.identifier.name = route->quality_name;
  tap.is_quality = true;
  routing->taps[routing->tap_count++] = tap;
}

bool routing_finish(struct routing *routing, struct error *error) {
  size_t count = 0;
  for (struct route *route = routing->routes; route; route = route->next) {
    if (!route->instrument && !resolve(routing, route, error))
      return blame(route, error);
    count++;
  }
  routing->taps = calloc(2 * count + 1, sizeof(*routing->taps));
  if (!routing->taps)
    return error_no_memory(error);
  for (struct route *route = routing->routes; route; route = route->next) {
    if (!wiring_check_loop(routing, route, error) ||
        !wiring_check_source(routing, route, error))
      return blame(route, error);
    add_taps(routing, route);
  }
  qsort(routing->taps, routing->tap_count, sizeof(*routing->taps),
        compare_taps);
  return true;
}

void routing_open(struct routing *routing) {
  for (struct route *route = routing->routes; route; route = route->next)
    route_open(route);
  routing->is_open = true;
}

size_t routing_find(struct routing *routing,
                    const struct identifier *identifier,
                    const struct tap **taps) {
  if (!routing->is_open)
    return 0;
  size_t first = 0, end = routing->tap_count;
  while (first < end) {
    size_t middle = first + (end - first) / 2;
    if (compare_identifiers(&routing->taps[middle].identifier, identifier) < 0)
      first = middle + 1;
    else
      end = middle;
  }
  while (end < routing->tap_count &&
         compare_identifiers(&routing->taps[end].identifier, identifier) == 0)
    end++;
  if (end > first)
    *taps = &routing->taps[first];
  return end - first;
}
