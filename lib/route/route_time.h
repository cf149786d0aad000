/* Times on the clock of a route's bus, for the files of this folder. */
#pragma once

#include "route/route.h"

static inline int64_t now_us(const struct route *route) {
  return bus_now_us(route->instrument->bus);
}
static inline int64_t earlier(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t later(int64_t a, int64_t b) { return a > b ? a : b; }
static inline double in_seconds(int64_t span_us) {
  return (double)span_us / 1e6;
}
