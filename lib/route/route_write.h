/* One write of a route, and the report of what became of it. For the
 * instrument's worker. */
#pragma once

#include "device/write.h"
#include "route/route.h"

/* Any but the first sets `retry_us`, where trying again can help. */
enum attempt {
  ATTEMPT_DONE,
  ATTEMPT_POSTPONED, /* the instrument was away or busy */
  ATTEMPT_REJECTED,  /* for the value's sake */
  ATTEMPT_FAILED,
};

enum attempt route_write(struct route *route, const struct write_order *order);

/* True once the point's status says that it has no value, or if it has no
 * status. Otherwise call again at `retry_us`. */
bool route_mark_invalid(struct route *route);
