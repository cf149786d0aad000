#include "route/route_checks.h"

#include <string.h>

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

/* Whether `other`, a point of any profile, has registers of that value. */
static bool shows_value(const struct profile *profile,
                        const struct point *point, const struct point *other) {
  const struct point *aliases[ALIASES];
  list_aliases(profile, point, aliases);
  for (size_t i = 0; i < ALIASES; i++)
    if (registers_overlap(aliases[i], other))
      return true;
  return false;
}

static bool share_a_value(const struct profile *profile, const struct point *a,
                          const struct point *b) {
  const struct point *aliases[ALIASES];
  list_aliases(profile, b, aliases);
  for (size_t i = 0; i < ALIASES; i++)
    if (shows_value(profile, a, aliases[i]))
      return true;
  return false;
}

bool route_check_target(const struct route_table *table,
                        const struct instrument *instrument,
                        const struct point *point, struct error *error) {
  for (const struct route *other = table->routes; other; other = other->next)
    if (other->instrument == instrument &&
        share_a_value(instrument->profile, other->point, point))
      return error_set(
          error, ERROR_INPUT,
          "the route \"%s\" already writes %s of \"%s\"; two routes "
          "cannot share a point",
          other->settings.name, other->point->name, instrument->name);
  return true;
}

/* Where a route takes its values from, as far as that is in this plant. */
struct source {
  const struct instrument *instrument;
  const struct point *point;
};

static struct source find_source(const struct route_table *table,
                                 const struct route *route) {
  struct identifier from = route_from(route);
  struct series_owner owner =
      instrument_list_find_series(table->instruments, &from);
  return (struct source){owner.instrument,
                         owner.series ? owner.series->point : NULL};
}

/* A stock <Slave> block may read the unit that a route writes to. */
static bool feeds(const struct route *route, struct source source) {
  const struct instrument *instrument = route->instrument;
  const struct point *driven = route->point->drives;
  if (!source.point || instrument->bus != source.instrument->bus ||
      instrument->settings.address != source.instrument->settings.address)
    return false;
  if (instrument == source.instrument)
    return driven == source.point ||
           share_a_value(instrument->profile, route->point, source.point);
  return shows_value(instrument->profile, route->point, source.point) ||
         (driven && shows_value(instrument->profile, driven, source.point));
}

/* The feeder of `route` by which the values of `origin` reach it, if any. */
static const struct route *trace(struct route_table *table,
                                 const struct route *route,
                                 const struct route *origin) {
  struct source source = find_source(table, route);
  for (struct route *other = table->routes; other; other = other->next) {
    if (other->traced_for == origin || !feeds(other, source))
      continue;
    other->traced_for = origin;
    if (other == origin || trace(table, other, origin))
      return other;
  }
  return NULL;
}

bool route_check_loop(struct route_table *table, const struct route *route,
                      struct error *error) {
  const struct route *feeder = trace(table, route, route);
  if (!feeder)
    return true;
  if (feeder != route)
    return error_set(error, ERROR_INPUT,
                     "%s would feed itself, by way of the route \"%s\"",
                     route->point->name, feeder->settings.name);
  return error_set(error, ERROR_INPUT,
                   "%s would feed itself, since %s shows it",
                   route->point->name,
                   route->settings.from.name[0] ? route->settings.from.name
                                                : route->settings.from.type);
}

bool route_check_source(const struct route_table *table,
                        const struct route *route, struct error *error) {
  struct source source = find_source(table, route);
  const struct instrument *instrument = source.instrument;
  const char *type = route->settings.from.type,
             *name = route->settings.from.name;
  if (!instrument || source.point || series_is_reserved(instrument, type, name))
    return true;

  struct nearest nearest = {.word = name};
  struct identifier best = {.type = "", .name = ""};
  for (size_t i = 0; i < instrument->series_count; i++) {
    struct identifier each =
        series_identifier(instrument, &instrument->series[i]);
    nearest_offer(&nearest, each.name);
    if (nearest.best == each.name)
      best = each;
  }
  char list[NEAREST_LIST_SIZE];
  error_set(error, ERROR_INPUT, "From: \"%s\" publishes no %s%s%s",
            instrument->name, type, name[0] ? "-" : "", name);
  if (!instrument->stock.instance && strcmp(best.name, name) != 0 &&
      profile_point(instrument->profile, name, NULL))
    text_append(error->message, sizeof(error->message),
                "; that point is not collected, or has another Name");
  else if (nearest_guess(&nearest))
    text_append(error->message, sizeof(error->message),
                "; did you mean \"%s%s%s\"?", best.type,
                best.name[0] ? "-" : "", best.name);
  else
    text_append(error->message, sizeof(error->message), "; as its name, %s",
                nearest_list(&nearest, "", list));
  return false;
}
