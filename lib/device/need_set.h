/* The points that the points of a sweep need, directly or not, and their
 * readings. For point_sweep.c alone.
 *
 * A needed point can change between any two requests. So either it comes in the
 * same reply as what needs it, or it is "apart": read before and after the
 * others. A reading then has two views, and counts as far as both agree. */
#pragma once

#include "device/raw_fetch.h"

enum view { VIEW_BEFORE, VIEW_AFTER, VIEW_COUNT };

struct needed {
  const struct point *point;
  const struct slot *slot;   /* among the sweep's own points, or NULL */
  const struct slot *around; /* if it is apart */
  bool apart, was_apart;
  struct slot before; /* a copy of `around` */
  struct reading readings[VIEW_COUNT];
};

/* Start with {0}. */
struct need_set {
  const struct profile *profile;
  struct needed *items; /* each after those that it needs */
  size_t count;
  uint16_t *places; /* by position in the profile: 1 + that in `items`, or 0 */
};

/* Adds what the point needs. */
bool need_set_add(struct need_set *set, const struct profile *profile,
                  const struct point *point, struct error *error);
void need_set_finish(struct need_set *set);

/* NULL if no point needs it. */
struct needed *need_set_find(const struct need_set *set,
                             const struct point *point);

/* Whether it is apart, or did not come in another reply than `slot`. */
bool needed_serves(const struct needed *needed, const struct slot *slot);
enum parting {
  PARTING_SAME,
  PARTING_LESS, /* some come with what needs them again */
  PARTING_MORE,
};
/* Decides anew, for the needed points that have a slot in `fetch`, which are
 * apart. */
enum parting need_set_part(struct need_set *set, const struct fetch *fetch);
