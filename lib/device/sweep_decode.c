/* From the registers of a sweep to its readings. No I/O. */
#include "device/sweep_state.h"

#include <math.h>

static const struct reading unread = {.value = NAN,
                                      .wire = NAN,
                                      .quality = QUALITY_ABSENT,
                                      .finding = FINDING_UNREAD};

static bool is_withheld(const struct sweep *sweep, const struct point *point) {
  return sweep->identified &&
         (sweep->verdict == VERDICT_FOREIGN ||
          (sweep->verdict == VERDICT_SIBLING && point->class != CLASS_LIVE));
}

static struct reading decode_slot(const struct sweep *sweep,
                                  const struct slot *slot, enum view view) {
  const struct device *device = sweep->fetch.device;
  double scale = sweep->vendor_scales[view];
  if (is_withheld(sweep, slot->point))
    return reading_without_value(FINDING_WITHHELD, QUALITY_ABSENT,
                                 SEVERITY_NONE, 0);
  if (slot->state == SLOT_REFUSED)
    return reading_without_value(FINDING_REFUSED, QUALITY_ABSENT,
                                 SEVERITY_WARNING, slot->exception);
  if (slot->state == SLOT_UNREAD || (slot->point->vendor_scale && isnan(scale)))
    return unread;
  struct reading reading = reading_decode(device->vendor, slot->point,
                                          sweep->layout, scale, slot->words);
  reading.wall_us = slot->wall_us;
  if (sweep->verdict == VERDICT_DOUBTFUL && reading.quality == QUALITY_GOOD)
    reading.quality = QUALITY_UNCERTAIN;
  return reading;
}

static const struct reading *needed_by(const struct sweep *sweep,
                                       const struct slot *slot,
                                       const struct point *point,
                                       enum view view) {
  const struct needed *needed = need_set_find(&sweep->needs, point);
  return needed_serves(needed, slot) ? &needed->readings[view] : &unread;
}

static struct reading decode_view(const struct sweep *sweep,
                                  const struct slot *slot, enum view view) {
  struct reading reading = decode_slot(sweep, slot, view);
  if (reading.wall_us == 0 || sweep->needs.count == 0)
    return reading;
  const struct reading *needs[NEED_COUNT] = {0};
  for (enum need need = 0; need < NEED_COUNT; need++)
    if (slot->point->needs[need])
      needs[need] = needed_by(sweep, slot, slot->point->needs[need], view);
  reading_apply_needs(slot->point, needs, &reading);
  return reading;
}

static void decode_needed(struct sweep *sweep) {
  for (size_t i = 0; i < sweep->needs.count; i++) {
    struct needed *needed = &sweep->needs.items[i];
    const struct slot *slots[] = {
        needed->apart ? &needed->before : needed->slot,
        needed->apart ? needed->around : needed->slot};
    for (enum view view = 0; view < VIEW_COUNT; view++)
      needed->readings[view] = slots[view] && slots[view]->point
                                   ? decode_view(sweep, slots[view], view)
                                   : unread;
  }
}

/* The reading of a point that is needed, or else asked for. */
static struct reading find_reading(const struct sweep *sweep,
                                   const struct point *point, enum view view) {
  const struct needed *needed = need_set_find(&sweep->needs, point);
  if (needed)
    return needed->readings[view];
  for (size_t i = 0; i < sweep->count; i++)
    if (sweep->fetch.slots[i].point == point)
      return sweep_reading(sweep, i);
  return unread;
}

static double scale_in_view(const struct sweep *sweep,
                            const struct point *point, enum view view) {
  const struct reading *needs[NEED_COUNT] = {0};
  struct reading found[NEED_COUNT];
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++) {
    if (!point->needs[need])
      continue;
    found[need] = find_reading(sweep, point->needs[need], view);
    needs[need] = &found[need];
  }
  double scale = reading_scale(point, sweep->vendor_scales[view], needs);
  return isnan(scale) ? 0 : scale;
}

double sweep_scale(const struct sweep *sweep, const struct point *point) {
  double scale = scale_in_view(sweep, point, VIEW_BEFORE);
  return scale == scale_in_view(sweep, point, VIEW_AFTER) ? scale : 0;
}

/* What, changing, gives the point another value in each view; or NULL.
 *
 * A sum may be of kWh and MWh, and go wrong at a carry. If the other part
 * changes on both tries, it is the quick one: then either the point itself has
 * stood still around the first view's reading of it, or there is no carry. */
static const char *find_change(const struct sweep *sweep,
                               const struct point *point, bool last_try) {
  for (enum need need = 0; need <= NEED_PLUS; need++) {
    const struct needed *needed =
        point->needs[need] ? need_set_find(&sweep->needs, point->needs[need])
                           : NULL;
    if (!needed)
      continue;
    double before = needed->readings[VIEW_BEFORE].value,
           after = needed->readings[VIEW_AFTER].value;
    bool changed = need == NEED_NEGATIVE_IF ? (before != 0) != (after != 0)
                                            : islessgreater(before, after);
    if (changed && !(need == NEED_PLUS && last_try))
      return needed->point->name;
    const char *deeper =
        changed ? find_change(sweep, needed->point, last_try) : NULL;
    if (deeper)
      return deeper;
  }
  return point->vendor_scale && islessgreater(sweep->vendor_scales[VIEW_BEFORE],
                                              sweep->vendor_scales[VIEW_AFTER])
             ? "its scale (dEC1)"
             : NULL;
}

static bool has_two_views(const struct sweep *sweep, const struct slot *slot) {
  return sweep->around.count > 0 && slot->state == SLOT_READ;
}

const char *sweep_decode(struct sweep *sweep, bool last_try) {
  sweep->identified = sweep->fetch.device->identified;
  sweep->verdict = sweep->fetch.device->verdict;
  sweep->last_try = last_try;
  decode_needed(sweep);
  const char *changed = NULL;
  for (size_t i = 0; !changed && i < sweep->count; i++)
    if (has_two_views(sweep, &sweep->fetch.slots[i]))
      changed = find_change(sweep, sweep->fetch.slots[i].point, last_try);
  return changed;
}

struct reading sweep_reading(const struct sweep *sweep, size_t index) {
  const struct slot *slot = &sweep->fetch.slots[index];
  struct reading before = decode_view(sweep, slot, VIEW_BEFORE);
  if (!has_two_views(sweep, slot))
    return before;
  struct reading after = decode_view(sweep, slot, VIEW_AFTER);
  struct reading reading = find_change(sweep, slot->point, sweep->last_try)
                               ? unread
                           : after.quality > before.quality ? after
                                                            : before;
  reading.alarm = before.alarm;
  return reading;
}
