#include "bus/routing.h"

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

static bool registers_overlap(const struct point *a, const struct point *b) {
  if (a->table != b->table || a->address >= b->address + point_width(b) ||
      b->address >= a->address + point_width(a))
    return false;
  struct layout any = {ORDER_HIGH_FIRST, BYTE_HIGH};
  return (coding_mask(a, any) & coding_mask(b, any)) != 0;
}

/* The points that hold one value of the instrument. */
#define ALIASES 3
static void list_aliases(const struct profile *profile,
                         const struct point *point,
                         const struct point *aliases[ALIASES]) {
  for (size_t i = 0; i < profile->point_count; i++)
    if (!point->twin && !point->write_as &&
        (profile->points[i].twin == point ||
         profile->points[i].write_as == point))
      point = &profile->points[i];
  aliases[0] = point;
  aliases[1] = point->twin ? point->twin : point;
  aliases[2] = point->write_as ? point->write_as : point;
}

static bool share_a_value(const struct profile *profile, const struct point *a,
                          const struct point *b) {
  const struct point *left[ALIASES], *right[ALIASES];
  list_aliases(profile, a, left);
  list_aliases(profile, b, right);
  for (size_t i = 0; i < ALIASES; i++)
    for (size_t j = 0; j < ALIASES; j++)
      if (registers_overlap(left[i], right[j]))
        return true;
  return false;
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
  for (const struct route *other = routing->routes; other; other = other->next)
    if (other->instrument == instrument &&
        share_a_value(instrument->profile, other->point, point))
      return error_set(
          error, ERROR_INPUT,
          "the route \"%s\" already writes %s of \"%s\"; two routes "
          "cannot share a point",
          other->settings.name, other->point->name, instrument->name);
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

/* The instrument of this plant that the route takes its values from, if any. */
static const struct instrument *source_instrument(const struct routing *routing,
                                                  const struct route *route) {
  const struct instrument *instrument =
      plant_instrument(routing->plant, route->settings.from.instance, NULL);
  return instrument &&
                 strcmp(route->settings.from.plugin, INSTRUMENT_PLUGIN) == 0 &&
                 strcmp(route->settings.from.host, instrument->hostname) == 0
             ? instrument
             : NULL;
}

/* The route that writes the point which this one reads, if any. */
static const struct route *find_feeder(const struct routing *routing,
                                       const struct route *route) {
  const struct instrument *instrument = source_instrument(routing, route);
  if (!instrument)
    return NULL;
  const char *name = route->settings.from.name;
  const struct point *source = profile_point(instrument->profile, name, NULL);
  for (size_t i = 0; i < instrument->series_count; i++)
    if (series_publishes(&instrument->series[i], route->settings.from.type,
                         name))
      source = instrument->series[i].point;
  for (const struct route *other = routing->routes; source && other;
       other = other->next)
    if (other->instrument == instrument &&
        share_a_value(instrument->profile, other->point, source))
      return other;
  return NULL;
}

static bool check_loop(const struct routing *routing, const struct route *route,
                       size_t route_count, struct error *error) {
  const struct route *first = find_feeder(routing, route), *feeder = first;
  for (size_t steps = 0; feeder && feeder != route && steps < route_count;
       steps++)
    feeder = find_feeder(routing, feeder);
  if (feeder != route)
    return true;
  if (first == route)
    return error_set(error, ERROR_INPUT, "%s would feed itself",
                     route->point->name);
  return error_set(error, ERROR_INPUT,
                   "%s would feed itself, by way of the route \"%s\"",
                   route->point->name, first->settings.name);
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
    if (!check_loop(routing, route, count, error))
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
