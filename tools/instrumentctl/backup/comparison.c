#include "tools/instrumentctl/backup/comparison.h"

#include "tools/instrumentctl/autostart.h"
#include "tools/instrumentctl/backup/format.h"
#include "tools/instrumentctl/backup/scope.h"
#include "tools/instrumentctl/backup/write_order.h"

#include <math.h>

#define MAX_COMPLAINTS 20
#define HIDDEN "(hidden)"

static bool check_input(const struct comparison *comparison,
                        enum input_kind input, struct error *error) {
  enum input_kind actual = comparison->settings.input;
  if (input == INPUT_UNKNOWN || actual == INPUT_UNKNOWN || input == actual)
    return true;
  return node_refuse(node_get(document_root(comparison->document), "input"),
                     error,
                     "the backup is of a controller with a %s input, and this "
                     "one has a %s input, where the values and the sensor's "
                     "code mean other things; to use them as they stand, "
                     "remove this line",
                     input_kind_names[input], input_kind_names[actual]);
}

/* NaN or a bad digit can be mended; a register that is not there cannot. */
static bool check_present(const struct comparison *comparison,
                          const struct setting *setting, struct error *error) {
  if (!setting || !isnan(setting->reading.value) ||
      (setting->chosen && (setting->reading.finding == FINDING_NOT_FINITE ||
                           setting->reading.finding == FINDING_BAD_DIGIT)))
    return true;
  error_set(error, ERROR_REFUSED, "%s cannot be read%s: %s",
            setting->point->name,
            setting->chosen ? ", so remove it from the file" : "",
            reading_explain(comparison->target->device->vendor, setting->point,
                            &setting->reading)
                .text);
  return target_blame(comparison->target, error);
}

/* The scale that the file sets, or 0 if it leaves the instrument's. */
static bool read_scale(const struct comparison *comparison, double *scale,
                       struct error *error) {
  const struct setting *giver = comparison->settings.scale_giver;
  double wire;
  *scale = 0;
  if (!giver || !giver->chosen)
    return true;
  if (!format_read_value(giver, giver->scale, &wire, error))
    return false;
  if (wire >= 0 && wire <= UINT16_MAX && wire == floor(wire))
    *scale = comparison->target->device->vendor->scale_for((uint16_t)wire);
  return *scale != 0 || node_refuse(giver->node, error, "%s cannot be %s",
                                    giver->point->name, giver->node->text);
}

static void tell_of_scale(const struct inventory *settings,
                          const struct setting *giver) {
  size_t others = 0;
  for (size_t i = 0; i < settings->count; i++)
    others += setting_is_scaled_by(settings, &settings->items[i], giver) &&
              setting_is_kept(settings->items[i].point) &&
              !settings->items[i].chosen;
  terminal_say(
      giver == settings->scale_giver
          ? "%s differs, which moves the decimal point of every value on "
            "the input's scale; a value that is right once it has moved is "
            "not listed"
          : "%s differs, which changes the scale or the sign of other values; "
            "a value that is right afterwards is not listed",
      giver->point->name);
  if (others > 0)
    terminal_say("%zu such settings are not among those compared: they keep "
                 "their digits, and so would change their value",
                 others);
}

static double value_of(const struct setting *setting, double wire) {
  return coding_scale(wire, setting->wanted_scale, setting->point->shift);
}

static bool read_wanted(const struct comparison *comparison,
                        struct setting *setting, double vendor_scale,
                        struct error *error);

/* From the values that its givers will have. `vendor_scale` is read_scale()'s.
 */
static bool foresee_scale(const struct comparison *comparison,
                          struct setting *setting, double vendor_scale,
                          struct error *error) {
  const struct point *point = setting->point;
  struct reading readings[NEED_NEGATIVE_IF + 1];
  const struct reading *needs[NEED_COUNT] = {0};
  const struct setting *changed = NULL;
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++) {
    struct setting *giver =
        inventory_of(&comparison->settings, point->needs[need]);
    if (!giver)
      continue;
    if (!read_wanted(comparison, giver, vendor_scale, error))
      return false;
    readings[need] =
        giver->chosen
            ? (struct reading){.wire = giver->wanted,
                               .value = value_of(giver, giver->wanted)}
            : giver->reading;
    needs[need] = &readings[need];
    changed = !changed && giver->chosen ? giver : changed;
  }
  setting->wanted_scale = reading_scale(
      point, vendor_scale != 0 ? vendor_scale : fabs(setting->scale), needs);
  return setting->wanted_scale != 0 || !setting->chosen || !changed ||
         node_refuse(changed->node, error, "%s cannot be %s",
                     changed->point->name, changed->node->text);
}

static bool read_wanted(const struct comparison *comparison,
                        struct setting *setting, double vendor_scale,
                        struct error *error) {
  setting->wanted = setting->reading.wire;
  return (!setting->chosen || check_present(comparison, setting, error)) &&
         foresee_scale(comparison, setting, vendor_scale, error) &&
         (!setting->chosen || format_read_value(setting, setting->wanted_scale,
                                                &setting->wanted, error));
}

static bool read_all_wanted(struct comparison *comparison,
                            struct error *error) {
  struct inventory *settings = &comparison->settings;
  double scale;
  if (!read_scale(comparison, &scale, error))
    return false;
  for (size_t i = 0; i < settings->count; i++) {
    if (!read_wanted(comparison, &settings->items[i], scale, error))
      return false;
    comparison->differences += setting_differs(&settings->items[i]);
  }
  for (size_t i = 0; i < settings->count; i++)
    if (settings->items[i].gives_scale && setting_differs(&settings->items[i]))
      tell_of_scale(settings, &settings->items[i]);
  return true;
}

bool comparison_open(struct comparison *comparison,
                     const struct options *options, unsigned access,
                     struct error *error) {
  *comparison = (struct comparison){.path = options->arguments[0]};
  struct inventory *settings = &comparison->settings;
  enum input_kind input;
  comparison->document = document_read(comparison->path, error);
  if (comparison->document)
    comparison->target = target_open(options, access, error);
  return comparison->target &&
         inventory_init(settings, comparison->target->profile, error) &&
         format_read(settings, comparison->document, &input, error) &&
         scope_apply(settings, options, comparison->path, error) &&
         inventory_read(settings, comparison->target, error) &&
         check_input(comparison, input, error) &&
         read_all_wanted(comparison, error);
}

void comparison_close(struct comparison *comparison) {
  inventory_finish(&comparison->settings);
  target_close(comparison->target);
  if (comparison->document)
    document_free(comparison->document);
}

const char *comparison_describe(char out[VALUE_TEXT_SIZE],
                                const struct setting *setting, double wire) {
  if (setting->point->class == CLASS_SECRET)
    return HIDDEN;
  return value_describe(out, setting->point, value_of(setting, wire),
                        setting->wanted_scale);
}

static void describe_broken(const struct setting *setting,
                            const struct setting *limit, char *out,
                            size_t size) {
  char value[VALUE_TEXT_SIZE];
  text_append(out, size, "%s %s, which %s %s",
              setting->wanted > limit->wanted ? "above" : "below",
              limit->point->name, setting_differs(limit) ? "will be" : "is",
              comparison_describe(value, limit, limit->wanted));
}

static bool check_alone(const struct inventory *settings,
                        const struct setting *setting, struct error *error) {
  const struct point *point = setting->point;
  char value[VALUE_TEXT_SIZE], nearest[VALUE_TEXT_SIZE];
  double wire;
  if (!write_check_value(
          point, value_of(setting, setting->wanted), setting->wanted_scale,
          point->min.point ? -INFINITY : point->min.number,
          point->max.point ? INFINITY : point->max.number, &wire, error))
    return false;
  const struct setting *condition =
      inventory_of(settings, point->range_if.point);
  if (condition && !write_check_range_if(point, wire, setting->wanted_scale,
                                         condition->wanted, error))
    return false;
  return wire == setting->wanted ||
         error_set(error, ERROR_INPUT,
                   "%s lies between two of the instrument's steps; the nearest "
                   "is %s",
                   comparison_describe(value, setting, setting->wanted),
                   comparison_describe(nearest, setting, wire));
}

static bool check_limits(const struct inventory *settings,
                         const struct setting *setting, struct error *error) {
  const struct setting *limit = order_broken_limit(settings, setting);
  if (!limit)
    return true;
  char value[VALUE_TEXT_SIZE], breach[2 * VALUE_TEXT_SIZE] = "";
  describe_broken(setting, limit, breach, sizeof(breach));
  return error_set(error, ERROR_INPUT, "%s is %s",
                   comparison_describe(value, setting, setting->wanted),
                   breach);
}

bool comparison_check(const struct comparison *comparison, bool past_limits,
                      struct error *error) {
  const struct inventory *settings = &comparison->settings;
  size_t wrong = 0;
  for (size_t i = 0; i < settings->count; i++) {
    const struct setting *setting = &settings->items[i];
    const struct point *point = setting->point;
    if (!setting_differs(setting))
      continue;
    if (!check_present(comparison, inventory_of(settings, point->min.point),
                       error) ||
        !check_present(comparison, inventory_of(settings, point->max.point),
                       error))
      return false;
    if (check_alone(settings, setting, error) &&
        (past_limits || check_limits(settings, setting, error)))
      continue;
    error_prefix(error, "%s", point->name);
    node_blame(setting->node, error);
    if (wrong++ < MAX_COMPLAINTS)
      terminal_say("%s", error->message);
  }
  return wrong == 0 ||
         error_set(error, ERROR_INPUT,
                   "nothing was written; correct or remove %zu %s in %s", wrong,
                   wrong == 1 ? "value" : "values", comparison->path);
}

static void add_value(struct output *output, const struct point *point,
                      double value, double scale) {
  bool hidden = point->class == CLASS_SECRET;
  char text[VALUE_TEXT_SIZE];
  output_text(output,
              hidden ? HIDDEN : value_describe(text, point, value, scale));
  output_number(output, hidden ? NAN : value);
  output_text(output, hidden ? NULL : value_code_name(point, value, scale));
}

static const char *describe_autostart(const struct setting *setting) {
  enum autostart_role role = autostart_role(setting->point);
  if (role == AUTOSTART_TIME)
    return "MAY ARM A TIMED START: changes when the clock starts a programme";
  if (role == AUTOSTART_MODE)
    return "MAY ARM A TIMED START: changes how a programme starts";
  return setting->wanted != 0
             ? "ARMS A TIMED START: the clock will run this programme"
             : "cancels a timed start";
}

static void add_note(struct output *output, const struct inventory *settings,
                     const struct setting *setting) {
  char note[4 * VALUE_TEXT_SIZE] = "", value[VALUE_TEXT_SIZE];
  const struct setting *limit = order_broken_limit(settings, setting);
  if (!setting_differs(setting)) {
    output_text(output, NULL);
    return;
  }
  if (autostart_role(setting->point) != AUTOSTART_NONE)
    text_format(note, sizeof(note), "%s", describe_autostart(setting));
  else if (setting->scale != setting->wanted_scale)
    text_format(note, sizeof(note),
                setting->scale * setting->wanted_scale < 0
                    ? "%s once its sign has changed"
                    : "%s once the decimal point has moved",
                comparison_describe(value, setting, setting->reading.wire));
  if (limit && !isnan(limit->wanted)) {
    text_append(note, sizeof(note), "%s", note[0] ? "; " : "");
    describe_broken(setting, limit, note, sizeof(note));
  }
  output_text(output, note[0] ? note : NULL);
}

bool comparison_print(const struct comparison *comparison,
                      char (*outcomes)[OUTCOME_TEXT_SIZE], enum format format,
                      FILE *stream, struct error *error) {
  const struct column columns[] = {
      {"name", COLUMN_ALWAYS},
      {outcomes ? "before" : "instrument", COLUMN_FOR_PEOPLE},
      {"instrument", COLUMN_FOR_PROGRAMS},
      {"instrument_code", COLUMN_FOR_PROGRAMS},
      {"file", COLUMN_FOR_PEOPLE},
      {"file", COLUMN_FOR_PROGRAMS},
      {"file_code", COLUMN_FOR_PROGRAMS},
      {"unit", COLUMN_FOR_PROGRAMS},
      {"note", COLUMN_ALWAYS},
      {outcomes ? "outcome" : NULL, COLUMN_ALWAYS},
      {0},
  };
  const struct inventory *settings = &comparison->settings;
  struct output output = {.format = format, .columns = columns};
  for (size_t i = 0; i < settings->count; i++) {
    const struct setting *setting = &settings->items[i];
    if (!setting_differs(setting) && !(outcomes && outcomes[i][0]))
      continue;
    output_text(&output, setting->point->name);
    add_value(&output, setting->point, setting->reading.value, setting->scale);
    add_value(&output, setting->point, value_of(setting, setting->wanted),
              setting->wanted_scale);
    output_text(&output, setting->point->unit);
    add_note(&output, settings, setting);
    if (outcomes)
      output_text(&output, outcomes[i]);
  }
  bool printed = output_print(&output, stream, error);
  output_clear(&output);
  return printed;
}
