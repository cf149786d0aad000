#include "device/points_in_range.h"

struct points_in_range points_in_range(const struct profile *profile,
                                       enum table table, unsigned start,
                                       unsigned end) {
  size_t low = 0, high = profile->point_count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    const struct point *point = profile->by_address[middle];
    if (point->table < table ||
        (point->table == table &&
         point->address + (unsigned)POINT_MAX_LENGTH <= start))
      low = middle + 1;
    else
      high = middle;
  }
  return (struct points_in_range){NULL, profile, table, start, end, low};
}

bool points_in_range_next(struct points_in_range *near) {
  while (near->index < near->profile->point_count) {
    near->point = near->profile->by_address[near->index++];
    if (near->point->table != near->table || near->point->address >= near->end)
      return false;
    if (near->point->address + point_width(near->point) > near->start)
      return true;
  }
  return false;
}
