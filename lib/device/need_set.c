#include "device/need_set.h"

#include <stdlib.h>

_Static_assert(PROFILE_MAX_POINTS < UINT16_MAX, "a place fits");

struct needed *need_set_find(const struct need_set *set,
                             const struct point *point) {
  size_t place = set->places ? set->places[point - set->profile->points] : 0;
  return place ? &set->items[place - 1] : NULL;
}

static bool append(struct need_set *set, const struct point *point,
                   struct error *error) {
  if (!set->places)
    set->places = calloc(set->profile->point_count, sizeof(*set->places));
  struct needed *items =
      set->places ? reallocarray(set->items, set->count + 1, sizeof(*items))
                  : NULL;
  if (!items)
    return error_no_memory(error);
  set->items = items;
  items[set->count++] = (struct needed){.point = point};
  set->places[point - set->profile->points] = (uint16_t)set->count;
  return true;
}

bool need_set_add(struct need_set *set, const struct profile *profile,
                  const struct point *point, struct error *error) {
  set->profile = profile;
  for (enum need need = 0; need < NEED_COUNT; need++) {
    const struct point *other = point->needs[need];
    if (other && !need_set_find(set, other) &&
        !(need_set_add(set, profile, other, error) &&
          append(set, other, error)))
      return false;
  }
  return true;
}

void need_set_finish(struct need_set *set) {
  free(set->items);
  free(set->places);
  *set = (struct need_set){0};
}

static void set_apart(struct need_set *set, struct needed *needed) {
  if (needed->apart)
    return;
  needed->apart = true;
  for (enum need need = 0; need < NEED_COUNT; need++)
    if (needed->point->needs[need])
      set_apart(set, need_set_find(set, needed->point->needs[need]));
}

bool needed_serves(const struct needed *needed, const struct slot *slot) {
  return needed->apart || needed->slot->wall_us == slot->wall_us ||
         needed->slot->wall_us == 0 || slot->wall_us == 0;
}

enum parting need_set_part(struct need_set *set, const struct fetch *fetch) {
  for (size_t i = 0; i < set->count; i++) {
    set->items[i].was_apart = set->items[i].apart;
    set->items[i].apart = !set->items[i].slot;
  }
  for (size_t i = 0; set->count > 0 && i < fetch->count; i++) {
    const struct slot *slot = &fetch->slots[i];
    for (enum need need = 0; need < NEED_COUNT; need++) {
      const struct point *other = slot->point->needs[need];
      struct needed *needed = other ? need_set_find(set, other) : NULL;
      if (needed && !needed_serves(needed, slot))
        set_apart(set, needed);
    }
  }
  enum parting parting = PARTING_SAME;
  for (size_t i = 0; i < set->count && parting != PARTING_MORE; i++)
    if (set->items[i].apart != set->items[i].was_apart)
      parting = set->items[i].apart ? PARTING_MORE : PARTING_LESS;
  return parting;
}
