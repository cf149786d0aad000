/* A moment as people type it. */
#pragma once

#include "base/time_zone.h"

/* A date, perhaps with a time, local to the zone unless it ends in Z or an
 * offset such as +01:00; of a repeated hour, the first. Or a span before
 * `now_s`: 90m, 12h, 7d. Fails with ERROR_INPUT. */
bool moment_parse(const char *text, const struct zone *zone, int64_t now_s,
                  int64_t *utc_s, struct error *error);
/* Only a date with a time that the zone has: what a clock can be set to. */
bool moment_parse_exact(const char *text, const struct zone *zone,
                        int64_t *utc_s, struct error *error);
