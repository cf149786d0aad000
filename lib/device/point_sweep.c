#include "device/point_sweep.h"

#include "device/identify.h"
#include "device/raw_fetch.h"

#include <stdlib.h>

/* How often to read again when the scale changes in mid-sweep. */
#define SCALE_ATTEMPTS 2

/* The slots of the points that one slot's point needs. */
struct needed {
  size_t slots[NEED_COUNT];
};

struct sweep {
  struct fetch fetch; /* the points, and then those that they need */
  size_t count;
  struct reading *readings; /* by slot, as is `needed` */
  struct needed *needed;
  bool has_vendor_scale;
  double recalled_scale; /* or 0 */
  int64_t identified_us; /* the device's, when last run */

  /* What held during the last run. */
  struct traits traits;
  bool scale_is_missing;
};

static bool check_readable(const struct point *point, struct error *error) {
  if (point_is_readable(point))
    return true;
  return error_set(error, ERROR_INPUT,
                   "%s is %s, and cannot be read as a value", point->name,
                   point->class == CLASS_COMMAND ? "a command"
                                                 : "a field of the logger");
}

/* Numbers the needed points from `*end`, each after those that it needs. */
static void number_needs(const struct profile *profile,
                         const struct point *point, size_t *slot_of,
                         size_t *end) {
  for (enum need need = 0; need < NEED_COUNT; need++) {
    const struct point *other = point->needs[need];
    if (other && slot_of[other - profile->points] == 0) {
      number_needs(profile, other, slot_of, end);
      slot_of[other - profile->points] = (*end)++;
    }
  }
}

static bool fill_slots(struct sweep *sweep, struct device *device,
                       const struct point *const *points, size_t *slot_of,
                       struct error *error) {
  const struct profile *profile = device->profile;
  size_t end = sweep->count;
  for (size_t i = 0; i < sweep->count; i++)
    number_needs(profile, device_source(&device->settings, points[i]), slot_of,
                 &end);
  sweep->readings = calloc(end + 1, sizeof(*sweep->readings));
  sweep->needed = calloc(end + 1, sizeof(*sweep->needed));
  if (!sweep->readings || !sweep->needed ||
      !fetch_init(&sweep->fetch, device, end, error))
    return false;
  struct slot *slots = sweep->fetch.slots;
  for (size_t i = 0; i < sweep->count; i++)
    slots[i].point = device_source(&device->settings, points[i]);
  for (size_t i = 0; i < profile->point_count; i++)
    if (slot_of[i])
      slots[slot_of[i]].point = &profile->points[i];
  for (size_t i = 0; i < end; i++) {
    const struct point *point = slots[i].point;
    sweep->has_vendor_scale = sweep->has_vendor_scale || point->vendor_scale;
    for (enum need need = 0; need < NEED_COUNT; need++)
      if (point->needs[need])
        sweep->needed[i].slots[need] =
            slot_of[point->needs[need] - profile->points];
  }
  fetch_plan(&sweep->fetch);
  return true;
}

struct sweep *sweep_new(struct device *device,
                        const struct point *const *points, size_t count,
                        struct error *error) {
  for (size_t i = 0; i < count; i++)
    if (!check_readable(points[i], error))
      return NULL;
  struct sweep *sweep = calloc(1, sizeof(*sweep));
  size_t *slot_of = calloc(device->profile->point_count + 1, sizeof(*slot_of));
  if (sweep)
    sweep->count = count;
  if (!sweep || !slot_of ||
      !fill_slots(sweep, device, points, slot_of, error)) {
    sweep_free(sweep);
    sweep = NULL;
    error_no_memory(error);
  }
  free(slot_of);
  return sweep;
}

void sweep_free(struct sweep *sweep) {
  if (!sweep)
    return;
  fetch_finish(&sweep->fetch);
  free(sweep->readings);
  free(sweep->needed);
  free(sweep);
}

void sweep_set_pause(struct sweep *sweep, void (*pause)(void *context),
                     void *context) {
  sweep->fetch.pause = pause;
  sweep->fetch.pause_context = context;
}

void sweep_recall_scale(struct sweep *sweep, double scale) {
  sweep->recalled_scale = scale;
}

static bool read_scale(struct sweep *sweep, double *scale,
                       struct error *error) {
  struct fetch *fetch = &sweep->fetch;
  const struct point *point = sweep->traits.scale_point;
  if (fetch->pause)
    fetch->pause(fetch->pause_context);
  uint16_t word;
  *scale = 0;
  if (!device_read(fetch->device,
                   (struct span){point->table, point->address, 1}, 0, &word,
                   error))
    return error_is_missing_register(error);
  *scale = fetch->device->vendor->scale_for(word);
  return true;
}

/* The scale can be changed at the panel between any two requests, so values
 * count only if it is the same before and after them. */
static bool fetch_between_scales(struct sweep *sweep, struct error *error) {
  sweep->scale_is_missing = true;
  double before = sweep->recalled_scale, after;
  sweep->recalled_scale = 0;
  if (before == 0 && !read_scale(sweep, &before, error))
    return false;
  for (int attempt = 0; attempt < SCALE_ATTEMPTS; attempt++) {
    bool whole = fetch_run(&sweep->fetch, error);
    struct error failure;
    if (sweep->fetch.device->failing)
      return false;
    if (!read_scale(sweep, &after, &failure)) {
      *error = failure;
      return false;
    }
    if (before == after) {
      sweep->traits.scale = after;
      sweep->scale_is_missing = false;
      return whole;
    }
    before = after;
  }
  return error_set(error, ERROR_REFUSED, "its scale (dEC1) keeps changing");
}

static struct reading absent(enum finding finding) {
  return reading_without_value(finding, QUALITY_ABSENT, SEVERITY_NONE, 0);
}

static bool is_withheld(const struct device *device,
                        const struct point *point) {
  return device->identified &&
         (device->verdict == VERDICT_FOREIGN ||
          (device->verdict == VERDICT_SIBLING && point->class != CLASS_LIVE));
}

static struct reading decode_slot(const struct sweep *sweep,
                                  const struct slot *slot) {
  const struct device *device = sweep->fetch.device;
  if (is_withheld(device, slot->point))
    return absent(FINDING_WITHHELD);
  if (slot->state == SLOT_REFUSED)
    return reading_without_value(FINDING_REFUSED, QUALITY_ABSENT,
                                 SEVERITY_WARNING, slot->exception);
  if (slot->state == SLOT_UNREAD ||
      (slot->point->vendor_scale && sweep->scale_is_missing))
    return absent(FINDING_UNREAD);
  struct reading reading =
      reading_decode(device->vendor, slot->point, sweep->traits.layout,
                     sweep->traits.scale, slot->words);
  reading.wall_us = slot->wall_us;
  if (device->verdict == VERDICT_DOUBTFUL && reading.quality == QUALITY_GOOD)
    reading.quality = QUALITY_UNCERTAIN;
  return reading;
}

static void decode_with_needs(struct sweep *sweep, size_t index) {
  const struct slot *slot = &sweep->fetch.slots[index];
  struct reading *reading = &sweep->readings[index];
  *reading = decode_slot(sweep, slot);
  const struct reading *needs[NEED_COUNT];
  for (enum need need = 0; need < NEED_COUNT; need++)
    needs[need] = &sweep->readings[sweep->needed[index].slots[need]];
  if (reading->wall_us != 0)
    reading_apply_needs(slot->point, needs, reading);
}

static void decode(struct sweep *sweep) {
  for (size_t i = sweep->count; i < sweep->fetch.count; i++)
    decode_with_needs(sweep, i);
  for (size_t i = 0; i < sweep->count; i++)
    decode_with_needs(sweep, i);
}

static bool fetch_all(struct sweep *sweep, struct error *error) {
  struct device *device = sweep->fetch.device;
  fetch_clear(&sweep->fetch);
  if (!device_identify(device, error))
    return false;
  if (sweep->identified_us != device->identified_us)
    fetch_forgive(&sweep->fetch);
  sweep->identified_us = device->identified_us;
  sweep->traits = device->traits;
  sweep->scale_is_missing = false;

  if (device->verdict == VERDICT_FOREIGN)
    return device_probe(device, error);
  if (sweep->has_vendor_scale && sweep->traits.scale_point)
    return fetch_between_scales(sweep, error);
  return fetch_run(&sweep->fetch, error);
}

bool sweep_run(struct sweep *sweep, struct error *error) {
  struct device *device = sweep->fetch.device;
  bool whole = fetch_all(sweep, error);
  if (device->peer.port_was_lost && device->line->is_open)
    whole = fetch_all(sweep, error);
  decode(sweep);
  /* What comes back may be another instrument. */
  if (!whole && device->failing)
    device->identified = false;
  return whole;
}

const struct reading *sweep_reading(const struct sweep *sweep, size_t index) {
  return &sweep->readings[index];
}

const uint16_t *sweep_words(const struct sweep *sweep, size_t index) {
  return sweep->fetch.slots[index].words;
}

double sweep_scale(const struct sweep *sweep, const struct point *point) {
  return point->vendor_scale ? sweep->traits.scale : point->scale;
}

const struct plan *sweep_plan(const struct sweep *sweep) {
  return &sweep->fetch.plan;
}

bool device_read_points(struct device *device,
                        const struct point *const *points, size_t count,
                        struct reading *readings, struct error *error) {
  struct sweep *sweep = sweep_new(device, points, count, error);
  bool whole = sweep && sweep_run(sweep, error);
  for (size_t i = 0; i < count; i++)
    readings[i] = sweep ? sweep->readings[i] : absent(FINDING_UNREAD);
  sweep_free(sweep);
  return whole;
}
