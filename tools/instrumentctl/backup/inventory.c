#include "tools/instrumentctl/backup/inventory.h"

#include "device/identify.h"
#include "tools/instrumentctl/backup/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What arithmetic can leave of a step. */
#define STEP_NOISE 1e-6

const char *const input_kind_names[] = {"temperature", "process", NULL};

static void mark_roles(struct inventory *settings, const struct point *point) {
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
    if (point->needs[need])
      inventory_of(settings, point->needs[need])->gives_scale = true;
  if (point->range_if.point)
    inventory_of(settings, point->range_if.point)->is_condition = true;
}

bool inventory_init(struct inventory *settings, const struct profile *profile,
                    struct error *error) {
  *settings = (struct inventory){
      .profile = profile,
      .items = calloc(profile->point_count + 1, sizeof(struct setting)),
      .input = INPUT_UNKNOWN,
  };
  if (!settings->items)
    return error_no_memory(error);
  for (; settings->count < profile->point_count; settings->count++)
    settings->items[settings->count] = (struct setting){
        .point = &profile->points[settings->count],
        .reading = reading_without_value(FINDING_UNREAD, QUALITY_ABSENT,
                                         SEVERITY_NONE, 0),
        .wanted = NAN,
    };
  for (size_t i = 0; i < settings->count; i++)
    mark_roles(settings, settings->items[i].point);
  return true;
}

void inventory_finish(struct inventory *settings) {
  free(settings->items);
  *settings = (struct inventory){0};
}

struct setting *inventory_of(const struct inventory *settings,
                             const struct point *point) {
  return point ? &settings->items[point - settings->profile->points] : NULL;
}

size_t inventory_count_chosen(const struct inventory *settings) {
  size_t count = 0;
  for (size_t i = 0; i < settings->count; i++)
    count += settings->items[i].chosen;
  return count;
}

static void learn_scale(struct inventory *settings,
                        const struct traits *traits) {
  const struct point *giver = traits->scale_point;
  settings->input = giver                ? INPUT_PROCESS
                    : traits->scale != 0 ? INPUT_TEMPERATURE
                                         : INPUT_UNKNOWN;
  settings->scale_giver = NULL;
  for (size_t i = 0; giver && i < settings->count; i++) {
    const struct point *point = settings->items[i].point;
    if (point->table == giver->table && point->address == giver->address &&
        setting_is_kept(point))
      settings->scale_giver = &settings->items[i];
  }
  if (settings->scale_giver)
    settings->scale_giver->gives_scale = true;
}

struct batch {
  const struct point **points;
  bool *listed;
  size_t count;
  struct reading *readings;
  double *scales;
};

static void list_point(struct batch *batch, const struct inventory *settings,
                       const struct point *point) {
  if (!point || !point_is_readable(point) ||
      batch->listed[point - settings->profile->points])
    return;
  batch->listed[point - settings->profile->points] = true;
  batch->points[batch->count++] = point;
}

static bool read_batch(struct batch *batch, struct inventory *settings,
                       struct target *target, struct error *error) {
  for (size_t i = 0; i < settings->count; i++)
    if (settings->items[i].chosen)
      list_point(batch, settings, settings->items[i].point);
  /* The list grows meanwhile, by the limits of the limits too. */
  for (size_t i = 0; i < batch->count; i++) {
    list_point(batch, settings, batch->points[i]->min.point);
    list_point(batch, settings, batch->points[i]->max.point);
    list_point(batch, settings, batch->points[i]->range_if.point);
    for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
      list_point(batch, settings, batch->points[i]->needs[need]);
  }
  if (batch->count > 0 && !target_read(target, batch->points, batch->count,
                                       batch->readings, batch->scales, error))
    return false;
  for (size_t i = 0; i < batch->count; i++) {
    struct setting *setting = inventory_of(settings, batch->points[i]);
    setting->reading = batch->readings[i];
    setting->scale = batch->scales[i];
  }
  return true;
}

bool inventory_read(struct inventory *settings, struct target *target,
                    struct error *error) {
  struct device *device = target->device;
  if (!device_identify(device, error) || !device_check_verdict(device, error) ||
      !device_check_layout(device, error))
    return target_blame(target, error);
  learn_scale(settings, &device->traits);

  size_t room = settings->count + 1;
  struct batch batch = {
      .points = calloc(room, sizeof(const struct point *)),
      .listed = calloc(room, sizeof(bool)),
      .readings = calloc(room, sizeof(struct reading)),
      .scales = calloc(room, sizeof(double)),
  };
  bool done = batch.points && batch.listed && batch.readings && batch.scales
                  ? read_batch(&batch, settings, target, error)
                  : error_no_memory(error);
  free(batch.points);
  free(batch.listed);
  free(batch.readings);
  free(batch.scales);
  return done || target_blame(target, error);
}

bool setting_is_kept(const struct point *point) {
  return (point->class == CLASS_SETTING || point->class == CLASS_SECRET) &&
         point->writable && !point->drifts && point_is_readable(point);
}

const char *setting_section(const struct point *point) {
  const char *group = point->group;
  bool is_word = group[0] >= 'a' && group[0] <= 'z' &&
                 !group[strspn(group, "abcdefghijklmnopqrstuvwxyz0123456789_")];
  return is_word && !format_is_heading(group) ? group : SETTINGS_SECTION;
}

bool setting_differs(const struct setting *setting) {
  return setting->chosen && setting->wanted != setting->reading.wire;
}

bool setting_is_scaled_by(const struct inventory *settings,
                          const struct setting *setting,
                          const struct setting *giver) {
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
    if (setting->point->needs[need] == giver->point)
      return true;
  return setting->point->vendor_scale && giver == settings->scale_giver;
}

double setting_to_wire(const struct point *point, double value, double scale) {
  double exact = coding_unscale(value, scale, point->shift);
  /* Any layout gives the same wire value back. */
  struct layout layout = {ORDER_HIGH_FIRST, BYTE_HIGH};
  uint16_t words[POINT_MAX_WIDTH] = {0};
  struct error error;
  if (!coding_encode(point, layout, exact, words, &error))
    return exact;
  double wire = coding_decode(point, layout, words);
  return point_is_float(point) || fabs(wire - exact) < STEP_NOISE ? wire
                                                                  : exact;
}
