#include "device/sweep_state.h"

#include "device/identify.h"

#include <math.h>
#include <stdlib.h>

/* How often to read when what is needed changes in mid-sweep. */
#define TRIES 2

static bool check_readable(const struct point *point, struct error *error) {
  if (point_is_readable(point))
    return true;
  return error_set(error, ERROR_INPUT,
                   "%s is %s, and cannot be read as a value", point->name,
                   point->class == CLASS_COMMAND ? "a command"
                                                 : "a field of the logger");
}

static bool plan_fetch(struct sweep *sweep, struct device *device,
                       const struct point *const *points, struct error *error) {
  size_t end = sweep->count;
  for (size_t i = 0; i < sweep->needs.count; i++)
    end += !sweep->needs.items[i].apart;
  fetch_finish(&sweep->fetch);
  if (!fetch_init(&sweep->fetch, device, end, error))
    return false;
  struct slot *slot = sweep->fetch.slots;
  for (size_t i = 0; i < sweep->count; i++)
    slot++->point = device_source(&device->settings, points[i]);
  for (size_t i = 0; i < sweep->needs.count; i++) {
    struct needed *needed = &sweep->needs.items[i];
    needed->slot = needed->apart ? NULL : slot;
    if (!needed->apart)
      slot++->point = needed->point;
  }
  for (size_t i = 0; i < end; i++)
    sweep->has_vendor_scale |= sweep->fetch.slots[i].point->vendor_scale;
  fetch_plan(&sweep->fetch);
  return true;
}

/* As if it had been run: each request's slots get a time of their own. */
static bool part_by_plan(struct sweep *sweep) {
  struct fetch *fetch = &sweep->fetch;
  for (size_t i = 0; i < fetch->plan.block_count; i++)
    for (size_t j = fetch->plan.blocks[i].first; j < fetch->plan.blocks[i].end;
         j++)
      fetch->sorted[j]->wall_us = (int64_t)i + 1;
  bool found = need_set_part(&sweep->needs, fetch) == PARTING_MORE;
  fetch_clear(fetch);
  return found;
}

static bool make_room(struct sweep *sweep, struct error *error) {
  for (size_t i = 0; i < sweep->count; i++) {
    struct slot *slot = &sweep->fetch.slots[i];
    if (point_width(slot->point) <= POINT_MAX_WIDTH)
      continue;
    slot->long_words = calloc(point_width(slot->point), sizeof(uint16_t));
    if (!slot->long_words)
      return error_no_memory(error);
  }
  return true;
}

/* The vendor's scale point comes first. */
static void plan_around(struct sweep *sweep) {
  size_t count = sweep->scale_point != NULL;
  for (size_t i = 0; i < sweep->needs.count; i++) {
    count += sweep->needs.items[i].apart;
    sweep->needs.items[i].around = NULL;
  }
  fetch_reuse(&sweep->around, count);
  struct slot *slot = sweep->around.slots;
  if (sweep->scale_point)
    slot++->point = sweep->scale_point;
  for (size_t i = 0; i < sweep->needs.count; i++) {
    struct needed *needed = &sweep->needs.items[i];
    if (needed->apart) {
      needed->around = slot;
      slot++->point = needed->point;
    }
  }
  fetch_plan(&sweep->around);
  sweep->around_is_stale = false;
}

static bool prepare(struct sweep *sweep, struct device *device,
                    const struct point *const *points, struct error *error) {
  for (size_t i = 0; i < sweep->count; i++)
    if (!check_readable(points[i], error) ||
        !need_set_add(&sweep->needs, device->profile,
                      device_source(&device->settings, points[i]), error))
      return false;
  if (!plan_fetch(sweep, device, points, error))
    return false;
  if (part_by_plan(sweep) && !plan_fetch(sweep, device, points, error))
    return false;
  if (!fetch_init(&sweep->around, device,
                  sweep->needs.count + sweep->has_vendor_scale, error))
    return false;
  plan_around(sweep);
  return make_room(sweep, error);
}

struct sweep *sweep_new(struct device *device,
                        const struct point *const *points, size_t count,
                        struct error *error) {
  struct sweep *sweep = calloc(1, sizeof(*sweep));
  if (!sweep) {
    error_no_memory(error);
    return NULL;
  }
  sweep->count = count;
  if (prepare(sweep, device, points, error))
    return sweep;
  sweep_free(sweep);
  return NULL;
}

void sweep_free(struct sweep *sweep) {
  if (!sweep)
    return;
  for (size_t i = 0; i < sweep->fetch.count; i++)
    free(sweep->fetch.slots[i].long_words);
  fetch_finish(&sweep->fetch);
  fetch_finish(&sweep->around);
  need_set_finish(&sweep->needs);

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

static void forget_around(struct sweep *sweep) {
  fetch_clear(&sweep->around);
  if (sweep->scale_point)
    sweep->vendor_scales[VIEW_AFTER] = NAN;
}

/* Gives the later view. */
static bool read_around(struct sweep *sweep, struct error *error) {
  struct fetch *around = &sweep->around;
  around->pause = sweep->fetch.pause;
  around->pause_context = sweep->fetch.pause_context;
  bool whole = fetch_run(around, error);
  const struct slot *slot = around->slots;
  if (sweep->scale_point)
    sweep->vendor_scales[VIEW_AFTER] =
        slot->state == SLOT_READ
            ? around->device->vendor->scale_for(slot->words[0])
        : slot->state == SLOT_REFUSED ? 0
                                      : NAN;
  return whole;
}

/* The later view becomes the earlier one. */
static void move_on(struct sweep *sweep) {
  for (size_t i = 0; i < sweep->needs.count; i++)
    if (sweep->needs.items[i].around)
      sweep->needs.items[i].before = *sweep->needs.items[i].around;
  sweep->vendor_scales[VIEW_BEFORE] = sweep->vendor_scales[VIEW_AFTER];
  forget_around(sweep);
}

static bool read_ahead(struct sweep *sweep, struct error *error) {
  double recalled = sweep->recalled_scale;
  sweep->recalled_scale = 0;
  if (recalled == 0 || !sweep->scale_point || sweep->around.count > 1)
    return read_around(sweep, error);
  sweep->vendor_scales[VIEW_AFTER] = fabs(recalled);
  return true;
}

static bool fetch_between(struct sweep *sweep, struct error *error) {
  const struct device *device = sweep->fetch.device;
  bool whole = read_ahead(sweep, error);
  const char *changed = NULL;
  for (int try = 1; try <= TRIES; try++) {
    move_on(sweep);
    fetch_clear(&sweep->fetch);
    if (whole || !device->failing)
      whole = fetch_run(&sweep->fetch, error) && whole;
    if (!device->failing)
      whole = read_around(sweep, error) && whole;
    changed = sweep_decode(sweep, try == TRIES);
    if (!changed || device->failing)
      return whole;
  }
  return error_set(error, ERROR_REFUSED, "%s keeps changing", changed);
}

static bool fetch_and_decode(struct sweep *sweep, struct error *error) {
  if (sweep->around_is_stale)
    plan_around(sweep);
  if (sweep->around.count > 0)
    return fetch_between(sweep, error);
  bool whole = fetch_run(&sweep->fetch, error);
  sweep_decode(sweep, true);
  return whole;
}

static void follow_identity(struct sweep *sweep) {
  const struct device *device = sweep->fetch.device;
  if (sweep->identified_us != device->identified_us) {
    fetch_forgive(&sweep->fetch);
    if (sweep->around.count > 0)
      fetch_forgive(&sweep->around);
  }
  sweep->identified_us = device->identified_us;
  sweep->layout = device->traits.layout;
  sweep->vendor_scales[VIEW_BEFORE] = sweep->vendor_scales[VIEW_AFTER] =
      device->traits.scale;
  const struct point *scale_point =
      sweep->has_vendor_scale ? device->traits.scale_point : NULL;
  sweep->around_is_stale |= scale_point != sweep->scale_point;
  sweep->scale_point = scale_point;
}

static bool run_once(struct sweep *sweep, struct error *error) {
  struct device *device = sweep->fetch.device;
  fetch_clear(&sweep->fetch);
  forget_around(sweep);
  bool identified = device_identify(device, error);
  if (identified)
    follow_identity(sweep);
  if (identified && device->verdict != VERDICT_FOREIGN)
    return fetch_and_decode(sweep, error);
  bool answers = identified && device_probe(device, error);
  sweep_decode(sweep, true);
  return answers;
}

bool sweep_run(struct sweep *sweep, struct error *error) {
  struct device *device = sweep->fetch.device;
  bool whole = run_once(sweep, error);
  if (device->peer.port_was_lost && device->line->is_open)
    whole = run_once(sweep, error);
  /* A request that had to be split can part a point from what it needs. */
  enum parting parting = device->failing
                             ? PARTING_SAME
                             : need_set_part(&sweep->needs, &sweep->fetch);
  sweep->around_is_stale |= parting != PARTING_SAME;
  if (parting == PARTING_MORE)
    whole = run_once(sweep, error);
  /* What comes back may be another instrument. */
  if (!whole && device->failing)
    device->identified = false;
  return whole;
}

const uint16_t *sweep_words(const struct sweep *sweep, size_t index) {
  const struct slot *slot = &sweep->fetch.slots[index];
  return slot->long_words ? slot->long_words : slot->words;
}

const struct plan *sweep_plan(const struct sweep *sweep) {
  return &sweep->fetch.plan;
}

const struct plan *sweep_plan_around(const struct sweep *sweep) {
  return &sweep->around.plan;
}

bool device_read_points(struct device *device,
                        const struct point *const *points, size_t count,
                        struct reading *readings, struct error *error) {
  struct sweep *sweep = sweep_new(device, points, count, error);
  bool whole = sweep && sweep_run(sweep, error);
  for (size_t i = 0; i < count; i++)
    readings[i] = sweep ? sweep_reading(sweep, i)
                        : reading_without_value(FINDING_UNREAD, QUALITY_ABSENT,
                                                SEVERITY_NONE, 0);
  sweep_free(sweep);
  return whole;
}
