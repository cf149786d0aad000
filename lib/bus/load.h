/* How busy a bus is, and whether the configuration fits on it. */
#pragma once

#include "bus/bus.h"

/* Before the worker starts. The bus's own series come as often as those of the
 * claim with the shortest `interval_us`. */
void load_add_claim(struct bus *bus, struct claim *claim, int64_t interval_us);

/* Routes go ahead of the polls, which share what is left. */
void load_add_route(struct bus *bus, struct claim *claim);
/* After the share of a route has changed. */
void load_review_routes(struct bus *bus);

/* The interval of the bus's own series. */
int64_t load_period_us(const struct bus *bus);
/* Has them measured from that time on. */
void load_schedule(struct bus *bus, int64_t start_us);
/* Publishes them now, for the time since the last call. */
void load_publish(struct bus *bus);

/* The time between samples that is to be expected of a period. It is longer on
 * an overloaded bus, so that collectd does not take the series for missing. */
int64_t load_stretch_us(const struct bus *bus, int64_t period_us);
