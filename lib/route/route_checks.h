/* How routes connect with each other, and with the plant's own series. */
#pragma once

#include "bus/routing.h"

/* That no route writes this value yet, under any of its names. */
bool wiring_check_target(const struct routing *routing,
                         const struct instrument *instrument,
                         const struct point *point, struct error *error);

/* These two need every route's point. */
bool wiring_check_loop(struct routing *routing, const struct route *route,
                       struct error *error);
/* That a source on one of the plant's instruments is a series that it has. */
bool wiring_check_source(const struct routing *routing,
                         const struct route *route, struct error *error);
