/* How often a route writes: its share of the bus, the time of a feed's next
 * refresh, and whether one came too late. For the instrument's worker. */
#pragma once

#include "route/route.h"

/* Adds the route to the demand on its bus. */
void pace_open(struct route *route);

int64_t pace_min_interval_us(const struct route *route);
/* When to start the next write of a running feed, and when at the latest.
 * NEVER_US if the point needs no refreshing. */
int64_t pace_refresh_us(const struct route *route);
int64_t pace_latest_us(const struct route *route);
/* When a running feed may write another value. */
int64_t pace_change_us(const struct route *route);

/* The instrument keeps a value for this long, or would not say (0). */
void pace_note_timeout(struct route *route, int64_t timeout_us);
/* A write was done. `cost_us` is 0 unless it took what the next will take. */
void pace_note_write(struct route *route, int64_t refresh_us, int64_t cost_us);
/* The source has sent a value. */
void pace_note_value(struct route *route, const struct offer *offer,
                     bool changed);
/* There is none to write, and the feed ends. */
void pace_note_end(struct route *route);
