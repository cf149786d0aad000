/* How busy a bus is, and whether the configuration fits on it. */
#pragma once

#include "bus/bus.h"

/* Starts the bus's own series. */
void load_schedule(struct bus *bus);
/* Publishes them now, for the time since the last call. */
void load_publish(struct bus *bus);

/* The time between samples that is to be expected of a period. It is longer on
 * an overloaded bus, so that collectd does not take the series for missing. */
int64_t load_stretch_us(const struct bus *bus, int64_t period_us);
