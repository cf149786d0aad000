#include "device/identify.h"
#include "tools/instrumentctl/autostart.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/target.h"
#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct column columns[] = {
    {"name", COLUMN_ALWAYS},           {"old", COLUMN_FOR_PEOPLE},
    {"old", COLUMN_FOR_PROGRAMS},      {"old_code", COLUMN_FOR_PROGRAMS},
    {"new", COLUMN_FOR_PEOPLE},        {"new", COLUMN_FOR_PROGRAMS},
    {"new_code", COLUMN_FOR_PROGRAMS}, {"unit", COLUMN_FOR_PROGRAMS},
    {"outcome", COLUMN_ALWAYS},        {0},
};

struct assignment {
  struct write_order order;
  const char *text;
  double scale;
  struct write_result result; /* of the check, and then of the write */
  bool attempted;
};

struct writer {
  struct target *target;
  const struct options *options;
  struct assignment *assignments;
  size_t count;
};

static bool blame(const struct writer *writer,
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
  if (point->communication &&
      assignment != &writer->assignments[writer->count - 1])
    return error_set(error, ERROR_INPUT,
                     "%s can cut the link, so it must come last", point->name);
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
      profile_point(writer->target->profile, name, error);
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

static bool parse_all(struct writer *writer, struct error *error) {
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

/* The vendor's scale point is its own, so only the register tells. */
static bool scale_changes_before(const struct writer *writer,
                                 const struct assignment *end) {
  const struct point *scale = writer->target->device->traits.scale_point;
  for (const struct assignment *at = writer->assignments; scale && at < end;
       at++)
    if (at->order.point->table == scale->table &&
        at->order.point->address == scale->address)
      return true;
  return false;
}

static bool check(const struct writer *writer, struct assignment *assignment,
                  struct error *error) {
  struct target *target = writer->target;
  const struct point *point = assignment->order.point;
  if (point->vendor_scale && scale_changes_before(writer, assignment))
    return error_set(error, ERROR_INPUT,
                     "its scale depends on %s; write that on its own first",
                     target->device->traits.scale_point->name);
  bool limits_change = find_before(writer, assignment, point->min.point) ||
                       find_before(writer, assignment, point->max.point);
  struct reading old = {.value = NAN};
  assignment->scale = point->scale;
  if ((point->vendor_scale || limits_change) &&
      !target_read(target, &point, 1, &old, &assignment->scale, error))
    return false;
  if (!value_parse(point, assignment->text, assignment->scale,
                   &assignment->order.value, error) ||
      !value_check_thousands(point, assignment->text, assignment->scale, error))
    return false;
  if (limits_change)
    return check_against_new_limits(writer, assignment, old.value, error);
  struct write_order trial = assignment->order;
  trial.dry_run = true;
  return target_write(target, &trial, &assignment->result, error);
}

static bool check_all(const struct writer *writer, struct error *error) {
  struct device *device = writer->target->device;
  if (!device_identify(device, error) || !device_check_verdict(device, error))
    return target_blame(writer->target, error);
  for (size_t i = 0; i < writer->count; i++) {
    if (check(writer, &writer->assignments[i], error))
      continue;
    text_append(error->message, sizeof(error->message), "%s",
                writer->count > 1 ? "; nothing was written" : "");
    return blame(writer, &writer->assignments[i], error);
  }
  return true;
}

static const char *describe(char out[VALUE_TEXT_SIZE],
                            const struct assignment *assignment, double value) {
  const struct point *point = assignment->order.point;
  return point->class == CLASS_SECRET
             ? "(hidden)"
             : value_describe(out, point, value, assignment->scale);
}

/* A setting that changes by itself, and is no clock, is the instrument's state:
 * whether a programme runs, for one. */
static bool is_state(const struct profile *profile, const struct point *point) {
  for (size_t i = 0; i < CLOCK_FIELD_COUNT; i++)
    if (profile->clock[i] == point)
      return false;
  return point->drifts;
}

/* Why it asks first, or NULL. A state does even if it is unchanged now: it may
 * not be when its turn comes. */
static const char *risk_of(const struct writer *writer,
                           const struct assignment *assignment) {
  const struct point *point = assignment->order.point;
  if (is_state(writer->target->profile, point))
    return "It may start or stop something.";
  return autostart_may_arm(point, assignment->result.new_value)
             ? "The clock may then start a programme."
             : NULL;
}

static bool confirm_starts(const struct writer *writer, struct error *error) {
  for (size_t i = 0; i < writer->count; i++) {
    const struct assignment *at = &writer->assignments[i];
    const char *risk = risk_of(writer, at);
    char to[VALUE_TEXT_SIZE];
    if (risk &&
        !terminal_confirm(writer->options, error, "Set %s to %s on %s? %s",
                          at->order.point->name,
                          describe(to, at, at->result.new_value),
                          writer->target->name, risk))
      return false;
  }
  return true;
}

static bool confirm_communication(const struct writer *writer,
                                  struct error *error) {
  const struct assignment *last = &writer->assignments[writer->count - 1];
  const struct point *point = last->order.point;
  if (!point->communication || last->result.outcome == OUTCOME_UNCHANGED)
    return true;
  char from[VALUE_TEXT_SIZE], to[VALUE_TEXT_SIZE];
  return terminal_confirm(
      writer->options, error,
      "Change %s from %s to %s on %s? It can cut the link.", point->name,
      describe(from, last, last->result.old_value),
      describe(to, last, last->result.new_value), writer->target->name);
}

static bool write_all(const struct writer *writer, struct error *error) {
  for (size_t i = 0; i < writer->count; i++) {
    struct assignment *assignment = &writer->assignments[i];
    struct write_result checked = assignment->result;
    assignment->attempted = true;
    if (target_write(writer->target, &assignment->order, &assignment->result,
                     error))
      continue;
    assignment->result.old_value = checked.old_value;
    assignment->result.new_value = checked.new_value;
    /* The value passed its check, so it is the instrument that has changed. */
    if (error->kind == ERROR_INPUT)
      error->kind = ERROR_REFUSED;
    return blame(writer, assignment, error);
  }
  return true;
}

static void add_value(struct output *output,
                      const struct assignment *assignment, double value) {
  const struct point *point = assignment->order.point;
  char text[VALUE_TEXT_SIZE];
  if (point->class == CLASS_SECRET)
    value = NAN;
  output_text(output, describe(text, assignment, value));
  output_number(output, value);
  output_text(output, value_code_name(point, value, assignment->scale));
}

static bool print_results(const struct writer *writer, bool dry_run,
                          struct error *error) {
  struct output output = {.format = writer->options->format,
                          .columns = columns};
  for (size_t i = 0; i < writer->count; i++) {
    const struct assignment *assignment = &writer->assignments[i];
    const struct write_result *result = &assignment->result;
    const char *outcome = target_outcome_name(result->outcome);
    if (!assignment->attempted && result->outcome != OUTCOME_UNCHANGED)
      outcome = dry_run ? "dry-run" : "skipped";
    output_text(&output, assignment->order.point->name);
    add_value(&output, assignment, result->old_value);
    add_value(&output, assignment, result->new_value);
    output_text(&output, assignment->order.point->unit);
    output_text(&output, outcome);
  }
  return output_finish(&output, error);
}

static void give_advice(const struct writer *writer) {
  bool stored = false;
  for (size_t i = 0; i < writer->count; i++) {
    const struct assignment *assignment = &writer->assignments[i];
    const struct point *point = assignment->order.point;
    if (!assignment->attempted || assignment->result.outcome != OUTCOME_DONE)
      continue;
    stored = stored || !point_is_fed(point);
    if (point_is_fed(point))
      terminal_say("%s is fed by the master, and may lapse unless it is "
                   "written again; a Route in collectd does that",
                   point->name);
    if (point->communication)
      terminal_say("%s has changed: use the new setting from now on, in "
                   "collectd's configuration too",
                   point->name);
  }
  if (stored && profile_command(writer->target->profile, "save", NULL))
    terminal_say("settings are lost at the next power cut unless you keep "
                 "them with \"instrumentctl run save\"");
}

static bool carry_out(struct writer *writer, struct error *error) {
  if (!parse_all(writer, error) || !check_all(writer, error))
    return false;
  if (options_has(writer->options, "dry-run"))
    return print_results(writer, true, error);
  if (!confirm_starts(writer, error) || !confirm_communication(writer, error))
    return false;
  bool written = write_all(writer, error);
  struct error later;
  bool printed = print_results(writer, false, written ? error : &later);
  give_advice(writer);
  return written && printed;
}

static bool write_target_points(struct target *target,
                                const struct options *options,
                                struct error *error) {
  struct writer writer = {
      .target = target,
      .options = options,
      .assignments = calloc(options->argument_count, sizeof(struct assignment)),
      .count = options->argument_count,
  };
  bool done =
      writer.assignments ? carry_out(&writer, error) : error_no_memory(error);
  free(writer.assignments);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_WRITES, write_target_points, error);
}

static const struct flag flags[] = {
    {.name = "dry-run", .help = "check and show, but write nothing"},
    {.name = "quality",
     .value = "good|uncertain|bad",
     .help = "the status sent with an Ecograph's channel"},
    {0},
};

const struct subcommand subcommand_write = {
    .name = "write",
    .arguments = "POINT=VALUE...",
    .min_arguments = 1,
    .max_arguments = ANY_NUMBER,
    .summary = "Change settings",
    .description =
        "A VALUE is a number in engineering units, with a decimal point or "
        "comma, or the\n"
        "name of a code. All are checked before any is written. They are then "
        "written in\n"
        "the order given, and read back. A communication setting asks first, "
        "and so does\n"
        "one that may start a programme, now or by the clock.\n",
    .examples =
        "  instrumentctl write --instrument kiln1 setpoint1=650,5\n"
        "  instrumentctl write --instrument gas relay1_mode=auto "
        "alarm1_limit=500\n"
        "  instrumentctl write --instrument kiln1 setpoint1=900 --dry-run\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET | FLAGS_CONSENT,
    .flags = flags,
    .run = run,
};
