#include "route/route_table.h"

#include "device/write.h"
#include "route/route_checks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct route_table *route_table_new(const struct instrument_list *instruments,
                                    struct error *error) {
  struct route_table *table = calloc(1, sizeof(*table));
  if (table)
    table->instruments = instruments;
  else
    error_no_memory(error);
  return table;
}

void route_table_free(struct route_table *table) {
  if (!table)
    return;
  while (table->routes) {
    struct route *route = table->routes;
    table->routes = route->next;
    route_finish(route);
    free(route);
  }
  free(table->taps);
  free(table);
}

bool route_table_add(struct route_table *table,
                     const struct route_settings *settings,
                     struct error *error) {
  if (settings->min > settings->max)
    return error_set(error, ERROR_INPUT, "Min is above Max");
  struct route **at = &table->routes;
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

static bool resolve(const struct route_table *table, struct route *route,
                    struct error *error) {
  struct instrument *instrument = instrument_list_find(
      table->instruments, route->settings.instrument, error);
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
  if (!route_check_target(table, instrument, point, error))
    return false;
  route->instrument = instrument;
  route->point = point;
  route->target = write_target(&instrument->settings, point);
  return true;
}

static bool blame(const struct route *route, struct error *error) {
  return error_prefix(error, "<Route \"%s\">", route->settings.name);
}

bool route_table_check(struct route_table *table, struct error *error) {
  for (struct route *route = table->routes; route; route = route->next)
    if (!route->instrument &&
        instrument_list_find(table->instruments, route->settings.instrument,
                             NULL) &&
        !resolve(table, route, error))
      return blame(route, error);
  return true;
}

static int compare_taps(const void *a, const void *b) {
  return identifier_compare(&((const struct tap *)a)->identifier,
                            &((const struct tap *)b)->identifier);
}

static void add_taps(struct route_table *table, struct route *route) {
  const struct route_settings *settings = &route->settings;
  struct tap tap = {{settings->from.host, settings->from.plugin,
                     settings->from.instance, settings->from.type,
                     settings->from.name},
                    route,
                    false};
  table->taps[table->tap_count++] = tap;
  if (strcmp(settings->from.plugin, INSTRUMENT_PLUGIN) != 0)
    return;
  text_format(route->quality_name, sizeof(route->quality_name), "%s%s",
              settings->from.name, QUALITY_SUFFIX);
  tap.identifier.type = QUALITY_TYPE;
  tap.identifier.name = route->quality_name;
  tap.is_quality = true;
  table->taps[table->tap_count++] = tap;
}

bool route_table_finish(struct route_table *table, struct error *error) {
  size_t count = 0;
  for (struct route *route = table->routes; route; route = route->next) {
    if (!route->instrument && !resolve(table, route, error))
      return blame(route, error);
    count++;
  }
  table->taps = calloc(2 * count + 1, sizeof(*table->taps));
  if (!table->taps)
    return error_no_memory(error);
  for (struct route *route = table->routes; route; route = route->next) {
    if (!route_check_loop(table, route, error) ||
        !route_check_source(table, route, error))
      return blame(route, error);
    add_taps(table, route);
  }
  qsort(table->taps, table->tap_count, sizeof(*table->taps), compare_taps);
  return true;
}

void route_table_open(struct route_table *table) {
  for (struct route *route = table->routes; route; route = route->next)
    route_open(route);
  table->is_open = true;
}

size_t route_table_find(struct route_table *table,
                        const struct identifier *identifier,
                        const struct tap **taps) {
  if (!table->is_open)
    return 0;
  size_t first = 0, end = table->tap_count;
  while (first < end) {
    size_t middle = first + (end - first) / 2;
    if (identifier_compare(&table->taps[middle].identifier, identifier) < 0)
      first = middle + 1;
    else
      end = middle;
  }
  while (end < table->tap_count &&
         identifier_compare(&table->taps[end].identifier, identifier) == 0)
    end++;
  if (end > first)
    *taps = &table->taps[first];
  return end - first;
}
