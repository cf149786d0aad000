/* How routes connect with each other, and with the plant's own series. */
#pragma once

#include "route/route_table.h"

/* That no route writes this value yet, under any of its names. */
bool route_check_target(const struct route_table *table,
                        const struct instrument *instrument,
                        const struct point *point, struct error *error);

/* These two need every route's point. */
bool route_check_loop(struct route_table *table, const struct route *route,
                      struct error *error);
/* That a source on one of the plant's instruments is a series that it has. */
bool route_check_source(const struct route_table *table,
                        const struct route *route, struct error *error);
