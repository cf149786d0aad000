/* One value on its way to the instrument; for write.c and write_context.c. */
#pragma once

#include "device/point_sweep.h"
#include "device/write.h"

/* The point, its block, two limits, a condition, a time-out, what gives its
 * scale, and the other fields of its register. */
#define CONTEXT_MAX 28

struct job {
  struct device *device;
  const struct write_order *order;
  const struct point *point; /* as ordered */
  double value;
  const struct point *target;
  const struct job *earlier; /* the one before it in the same request */
  struct write_result result;

  /* The registers of the request: the target's, or all of its block. */
  struct point whole;
  const struct point *context[CONTEXT_MAX];
  size_t context_count;
  struct sweep *sweep; /* of the context */

  bool has_old;
  const uint16_t *old_words; /* the target's, within `old_whole` */
  uint16_t old_whole[POINT_MAX_LENGTH];
  double wire; /* to be written, as are `words` */
  uint16_t words[POINT_MAX_WIDTH];
};

/* Reads what the write depends on, and refuses if that speaks against it. Sets
 * the scale, the old value and the refresh in `result`. */
bool context_read(struct job *job, struct error *error);
/* The wire value that a limit or a condition will have when the write comes. */
bool context_wire(const struct job *job, const struct point *point,
                  double *wire, struct error *error);
/* Refuses to write back a state that shares the target's register. */
bool context_check_companions(const struct job *job, struct error *error);
