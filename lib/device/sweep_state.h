/* The inside of a sweep, for point_sweep.c and sweep_decode.c. */
#pragma once

#include "device/need_set.h"
#include "device/point_sweep.h"

struct sweep {
  struct fetch
      fetch; /* the points, and then the needed ones that are not apart */
  size_t count;

  struct need_set needs;
  struct fetch around; /* the needed ones that are apart, and `scale_point` */
  bool around_is_stale;
  bool has_vendor_scale;
  const struct point *scale_point; /* the vendor's, if it is in `around` */
  double recalled_scale;           /* or 0 */
  int64_t identified_us;           /* the device's, when last run */

  /* What held during the last run. */
  bool identified, last_try;
  enum verdict verdict;
  struct layout layout;
  double vendor_scales[VIEW_COUNT]; /* 0 if it makes no sense, NaN if unread */
};

/* Settles what sweep_reading() will give. Returns the name of a point that
 * changed between the views, so that some reading has no value; or NULL. With
 * `last_try`, a sum stands whatever its other part did. */
const char *sweep_decode(struct sweep *sweep, bool last_try);
