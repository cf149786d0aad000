#include "route/route_table.h"

#include "device/write.h"
#include "instrument/poll.h"
#include "route/route_checks.h"
#include "route/route_source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LEAVE_STEP_US 2000

struct route_table *route_table_new(const struct instrument_list *instruments,
                                    struct error *error) {
  struct route_table *table = calloc(1, sizeof(*table));
  if (table)
    *table =
        (struct route_table){.instruments = instruments, .fresh_intervals = 2};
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

static void add_tap(struct route_table *table, struct route *route,
                    struct identifier identifier, bool is_quality) {
  table->taps[table->tap_count++] = (struct tap){
      .identifier = identifier, .route = route, .is_quality = is_quality};
}

/* Another host's instrument has a quality series too. */
static void add_taps(struct route_table *table, struct route *route) {
  struct identifier from = route_from(route);
  struct series_owner owner =
      instrument_list_find_series(table->instruments, &from);
  char *name = route->source.quality_name;
  add_tap(table, route, from, false);
  if (owner.series && !owner.is_quality) {
    add_tap(table, route,
            series_quality_identifier(owner.instrument, owner.series, name),
            true);
  } else if (strcmp(from.plugin, INSTRUMENT_PLUGIN) == 0) {
    text_format(name, sizeof(route->source.quality_name), "%s%s", from.name,
                QUALITY_SUFFIX);
    from.type = QUALITY_TYPE;
    from.name = name;
    add_tap(table, route, from, true);
  }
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
  for (struct route *route = table->routes; route; route = route->next) {
    struct identifier from = route_from(route);
    struct series_owner owner =
        instrument_list_find_series(table->instruments, &from);
    if (owner.instrument) {
      route->source.bus = owner.instrument->bus;
      route->source.poll = poll_task_of(owner.instrument, owner.series);
      route->source.poll->leads |= point_is_fed(route->target);
    }
    route_open(route);
  }
  table->is_open = true;
}

size_t route_table_find(struct route_table *table,
                        const struct identifier *identifier,
                        struct tap **taps) {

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
  *taps = table->taps + first;
  return end - first;
}

void route_table_take(struct route_table *table, const struct sample *sample) {
  struct tap *taps = NULL;
  size_t count =
      table->is_open ? route_table_find(table, &sample->identifier, &taps) : 0;
  for (struct tap *tap = taps; count > 0; tap++, count--) {
    tap->is_own = true;
    source_take_own(tap->route, sample, table->fresh_intervals,
                    tap->is_quality);
  }
}

static bool is_awaited(const struct route *route) {
  return route->vouches && route->instrument->bus->has_thread;
}

void route_table_leave(struct route_table *table, int64_t patience_us) {
  if (!atomic_exchange(&table->is_open, false))
    return;
  int64_t until_us = system_now_us() + patience_us;
  for (struct route *route = table->routes; route; route = route->next)
    route_leave(route);
  for (struct route *route = table->routes; route; route = route->next) {
    while (is_awaited(route) && system_now_us() < until_us)
      usleep(LEAVE_STEP_US);
    if (is_awaited(route))
      sink_log(route->instrument->bus->sink, LEVEL_WARNING,
               "%s: %s (route %s): could not be marked invalid before the "
               "stop, and keeps its last value",
               route->instrument->name, route->point->name,
               route->settings.name);
  }
}
