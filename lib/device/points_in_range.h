/* The points of a profile that touch a range of addresses:
 *
 *   for (struct points_in_range near = points_in_range(...);
 * points_in_range_next(&near);) use(near.point);
 */
#pragma once

#include "model/profile.h"

struct points_in_range {
  const struct point *point;
  const struct profile *profile;
  enum table table;
  unsigned start, end;
  size_t index;
};

/* From `start` up to but not including `end`. */
struct points_in_range points_in_range(const struct profile *profile,
                                       enum table table, unsigned start,
                                       unsigned end);
bool points_in_range_next(struct points_in_range *near);
