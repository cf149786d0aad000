/* All routes of a plant: the rules on what may be routed, and the look-up from
 * a series to its routes. */
#pragma once

#include "instrument/instrument_list.h"
#include "route/route.h"

/* A series that a route listens to. */
struct tap {
  struct identifier identifier;
  struct route *route;
  bool is_quality; /* the gauge-NAME_quality series of the route's source */
  atomic_bool
      is_own; /* the plant has handed it a sample, so writers need not */
};

struct route_table {
  const struct instrument_list *instruments;
  struct route *routes;
  struct tap *taps; /* sorted; from route_table_finish() on */
  size_t tap_count;
  int fresh_intervals; /* collectd's Timeout */
  atomic_bool is_open;
};

struct route_table *route_table_new(const struct instrument_list *instruments,
                                    struct error *error);
void route_table_free(struct route_table *table);

bool route_table_add(struct route_table *table,
                     const struct route_settings *settings,
                     struct error *error);
/* Checks the routes whose instruments are known by now, so that a mistake stops
 * collectd before it forks. */
bool route_table_check(struct route_table *table, struct error *error);
/* Checks the rest, once the configuration and the host names are complete. */
bool route_table_finish(struct route_table *table, struct error *error);

/* Routes take values only while `is_open`. */
void route_table_open(struct route_table *table);
/* Once finished: the taps on a series, with one binary search and no lock. */
size_t route_table_find(struct route_table *table,
                        const struct identifier *identifier, struct tap **taps);
/* Hands a sample of the plant's own to its routes. */
void route_table_take(struct route_table *table, const struct sample *sample);

/* Before the workers stop: has them mark the channels that are fed as invalid,
 * waits for that up to `patience_us`, and logs those that were not. */
void route_table_leave(struct route_table *table, int64_t patience_us);
