/* The points of a profile that touch a range of addresses:
 *
 *   for (struct neighbours near = neighbours_of(...); neighbours_next(&near);)
 *     use(near.point);
 */
#pragma once

#include "model/profile.h"

struct neighbours {
  const struct point *point;
  const struct profile *profile;
  enum table table;
  unsigned start, end;
  size_t index;
};

/* From `start` up to but not including `end`. */
struct neighbours neighbours_of(const struct profile *profile, enum table table,
                                unsigned start, unsigned end);
bool neighbours_next(struct neighbours *near);
