/* All routes of a plant: the rules on what may be routed, and the look-up from
 * a series to its routes. */
#pragma once

#include "bus/plant.h"
#include "bus/route.h"

/* A series that a route listens to. */
struct tap {
  struct identifier identifier;
  struct route *route;
  bool is_quality; /* the gauge-NAME_quality series of the route's source */
};

struct routing {
  struct plant *plant;
  struct route *routes;
  struct tap *taps; /* sorted; from routing_finish() on */
  size_t tap_count;
  atomic_bool is_open;
};

struct routing *routing_new(struct plant *plant, struct error *error);
void routing_free(struct routing *routing);

bool routing_add(struct routing *routing, const struct route_settings *settings,
                 struct error *error);
/* Checks the routes whose instruments are known by now, so that a mistake stops
 * collectd before it forks. */
bool routing_check(struct routing *routing, struct error *error);
/* Checks the rest, once the configuration and the host names are complete. */
bool routing_finish(struct routing *routing, struct error *error);

/* Until this is called, routing_find() finds nothing. */
void routing_open(struct routing *routing);
/* The taps on a series, with one binary search and no lock. */
size_t routing_find(struct routing *routing,
                    const struct identifier *identifier,
                    const struct tap **taps);
