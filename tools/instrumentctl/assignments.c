#include "tools/instrumentctl/assignments.h"

#include "device/identify.h"
#include "tools/instrumentctl/point_selection.h"
#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <string.h>

bool writer_blame(const struct writer *writer,
                  const struct assignment *assignment, struct error *error) {
  error_prefix(error, "%s", assignment->order.point->name);
  return target_blame(writer->target, error);
}

/* The assignment to `point` that comes before `end`, or NULL. */
static const struct assignment *find_before(const struct writer *writer,
                                            const struct assignment *end,
                                            const struct point *point) {
  for (const struct assignment *at = writer->assignments; at < end; at++)
    if (at->order.point == point)
      return at;
  return NULL;
}

size_t writer_join(const struct writer *writer, const struct assignment *first,
                   struct write_order *joined) {
  struct write_order order = first->order;
  for (const struct assignment *at = first + 1;
       at < writer->assignments + writer->count && at->order.point &&
       write_can_join(&order, at->order.point);
       at++) {
    order.others[order.other_count].point = at->order.point;
    order.others[order.other_count++].value = at->order.value;
  }
  if (joined)
    *joined = order;
  return 1 + order.other_count;
}

static bool check_point(const struct writer *writer,
                        const struct assignment *assignment,
                        struct error *error) {
  const struct point *point = assignment->order.point;
  if (point->class == CLASS_COMMAND)
    return error_set(error, ERROR_INPUT,
                     "%s is a command; use \"instrumentctl run %s\"",
                     point->name, point->name);
  if (!point->writable)
    return error_set(error, ERROR_INPUT, "%s is read-only", point->name);
  if (find_before(writer, assignment, point))
    return error_set(error, ERROR_INPUT, "%s is given twice", point->name);
  /* Only what goes in the same request may follow. */
  for (const struct assignment *at = writer->assignments; at < assignment; at++)
    if (at->order.point->communication &&
        writer_join(writer, at, NULL) <= (size_t)(assignment - at))
      return error_set(error, ERROR_INPUT,
                       "%s can cut the link, so it must come last",
                       at->order.point->name);
  return true;
}

static bool parse(const struct writer *writer, struct assignment *assignment,
                  const char *word, struct error *error) {
  const char *equals = strchr(word, '=');
  if (!equals || equals == word || !equals[1]) {
    error_set(error, ERROR_INPUT, "\"%s\" is not POINT=VALUE", word);
    return false;
  }
  char name[2 * NAME_SIZE];
  text_format(name, sizeof(name), "%.*s", (int)(equals - word), word);
  const struct point *point =
      selection_find(writer->target->profile, name, error);
  if (!point)
    return false;
  assignment->order.point = point;
  assignment->text = equals + 1;
  if (!check_point(writer, assignment, error))
    return false;
  /* The instrument's own scale is not known yet: check() parses again. */
  return value_parse(point, assignment->text, 1, &assignment->order.value,
                     error) ||
         error_prefix(error, "%s", point->name);
}

bool writer_parse(struct writer *writer, struct error *error) {
  static const char *const qualities[] = {"good", "uncertain", "bad", NULL};
  int quality = QUALITY_GOOD;
  if (!options_keyword(writer->options, "quality", qualities, &quality, error))
    return false;
  for (size_t i = 0; i < writer->count; i++) {
    struct assignment *assignment = &writer->assignments[i];
    assignment->order.quality = (enum quality)quality;
    if (!parse(writer, assignment, writer->options->arguments[i], error))
      return false;
  }
  return true;
}

/* The wire value that one end of a range will have when its turn comes. */
static bool foresee_limit(const struct writer *writer,
                          const struct assignment *assignment,
                          struct limit limit, double *wire,
                          struct error *error) {
  *wire = limit.number;
  if (!limit.point)
    return true;
  const struct assignment *earlier =
      find_before(writer, assignment, limit.point);
  if (earlier) {
    *wire = coding_unscale(earlier->result.new_value, earlier->scale,
                           limit.point->shift);
    return true;
  }
  struct reading reading;
  if (!target_read(writer->target, &limit.point, 1, &reading, NULL, error))
    return false;
  *wire = reading.wire;
  return !isnan(*wire) ||
         error_set(error, ERROR_REFUSED, "%s has no value", limit.point->name);
}

/* A dry run would judge by limits that an earlier assignment is to change. */
static bool check_against_new_limits(const struct writer *writer,
                                     struct assignment *assignment,
                                     double old_value, struct error *error) {
  const struct point *point = assignment->order.point;
  double min, max, wire;
  if (!foresee_limit(writer, assignment, point->min, &min, error) ||
      !foresee_limit(writer, assignment, point->max, &max, error) ||
      !write_check_value(point, assignment->order.value, assignment->scale, min,
                         max, &wire, error))
    return false;
  double new_value = coding_scale(wire, assignment->scale, point->shift);
  assignment->result = (struct write_result){
      .outcome = new_value == old_value ? OUTCOME_UNCHANGED : OUTCOME_DONE,
      .old_value = old_value,
      .new_value = new_value};
  return true;
}

/* The earlier assignment's point that sets this one's scale or sign, or NULL.
 * The vendor's scale point is its own, so only the register tells. */
static const struct point *scale_changed_before(const struct writer *writer,
                                                const struct assignment *end) {
  const struct point *point = end->order.point;
  const struct point *scale =
      point->vendor_scale ? writer->target->device->traits.scale_point : NULL;
  for (const struct assignment *at = writer->assignments; scale && at < end;
       at++)
    if (at->order.point->table == scale->table &&
        at->order.point->address == scale->address)
      return scale;
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
    if (find_before(writer, end, point->needs[need]))
      return point->needs[need];
  return NULL;
}

static bool check(const struct writer *writer, struct assignment *assignment,
                  struct error *error) {
  struct target *target = writer->target;
  const struct point *point = assignment->order.point;
  const struct point *giver = scale_changed_before(writer, assignment);
  if (giver)
    return error_set(error, ERROR_INPUT,
                     "its scale depends on %s; write that on its own first",
                     giver->name);
  if (find_before(writer, assignment, point->range_if.point))
    return error_set(error, ERROR_INPUT,
                     "its range depends on %s; write that on its own first",
                     point->range_if.point->name);
  bool limits_change = find_before(writer, assignment, point->min.point) ||
                       find_before(writer, assignment, point->max.point);
  struct reading old = {.value = NAN};
  assignment->scale = point->scale;
  if ((point_scale_varies(point) || limits_change) &&
      !target_read(target, &point, 1, &old, &assignment->scale, error))
    return false;
  if (!value_parse(point, assignment->text, assignment->scale,
                   &assignment->order.value, error) ||
      !value_check_unambiguous(point, assignment->text, assignment->scale,
                               error))
    return false;
  if (limits_change)
    return check_against_new_limits(writer, assignment, old.value, error);
  struct write_order trial = assignment->order;
  trial.dry_run = true;
  return target_write(target, &trial, &assignment->result, error);
}

bool writer_check(const struct writer *writer, struct error *error) {
  struct device *device = writer->target->device;
  if (!device_identify(device, error) || !device_check_verdict(device, error))
    return target_blame(writer->target, error);
  for (size_t i = 0; i < writer->count; i++) {
    if (check(writer, &writer->assignments[i], error))
      continue;
    text_append(error->message, sizeof(error->message), "%s",
                writer->count > 1 ? "; nothing was written" : "");
    return writer_blame(writer, &writer->assignments[i], error);
  }
  return true;
}
