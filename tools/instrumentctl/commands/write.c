#include "tools/instrumentctl/assignments.h"
#include "tools/instrumentctl/autostart.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/firing/running_program.h"
#include "tools/instrumentctl/value_text.h"

#include <math.h>
#include <stdlib.h>

static const struct column columns[] = {
    {"name", COLUMN_ALWAYS},           {"old", COLUMN_FOR_PEOPLE},
    {"old", COLUMN_FOR_PROGRAMS},      {"old_code", COLUMN_FOR_PROGRAMS},
    {"new", COLUMN_FOR_PEOPLE},        {"new", COLUMN_FOR_PROGRAMS},
    {"new_code", COLUMN_FOR_PROGRAMS}, {"unit", COLUMN_FOR_PROGRAMS},
    {"outcome", COLUMN_ALWAYS},        {0},
};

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
  for (size_t i = 0; i < writer->count; i++) {
    const struct assignment *at = &writer->assignments[i];
    const struct point *point = at->order.point;
    char from[VALUE_TEXT_SIZE], to[VALUE_TEXT_SIZE];
    if (point->communication && at->result.outcome != OUTCOME_UNCHANGED &&
        !terminal_confirm(writer->options, error,
                          "Change %s from %s to %s on %s? It can cut the link.",
                          point->name, describe(from, at, at->result.old_value),
                          describe(to, at, at->result.new_value),
                          writer->target->name))
      return false;
  }
  return true;
}

/* Says so if a change would reach a programme that runs. */
static bool warn_of_firing(const struct writer *writer) {
  struct running_program running = {0};
  for (size_t i = 0; i < writer->count; i++) {
    const struct assignment *at = &writer->assignments[i];
    if (at->result.outcome != OUTCOME_UNCHANGED &&
        running_warn_of_change(&running, writer->target, at->order.point))
      return true;
  }
  return false;
}

/* The values of one request share its outcome. */
static void note_outcome(struct assignment *first, size_t count,
                         const struct write_result *result, bool done) {
  for (struct assignment *at = first; at < first + count; at++) {
    at->attempted = true;
    if (done && count == 1)
      at->result = *result;
    else if (count == 1 || at->result.outcome != OUTCOME_UNCHANGED)
      at->result.outcome = result->outcome;
  }
}

static bool write_all(const struct writer *writer, struct error *error) {
  for (size_t i = 0, count; i < writer->count; i += count) {
    struct assignment *assignment = &writer->assignments[i];
    struct write_order order;
    struct write_result result;
    count = writer_join(writer, assignment, &order);
    bool done = target_write(writer->target, &order, &result, error);
    note_outcome(assignment, count, &result, done);
    if (done)
      continue;
    /* The value passed its check, so it is the instrument that has changed. */
    if (error->kind == ERROR_INPUT)
      error->kind = ERROR_REFUSED;
    return writer_blame(writer, assignment, error);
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
  if (!writer_parse(writer, error) || !writer_check(writer, error))
    return false;
  bool firing = warn_of_firing(writer);
  if (options_has(writer->options, "dry-run"))
    return print_results(writer, true, error);
  if ((firing && !terminal_double_check(writer->options, error,
                                        "Write during the firing?")) ||
      !confirm_starts(writer, error) || !confirm_communication(writer, error))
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
    .description = "A VALUE is a number, with or without its unit, or the name "
                   "of a code. A time\n"
                   "may be 1:30, 1h30m or 90min. All are checked before any is "
                   "written. They are\n"
                   "then written in the order given, and read back. It asks "
                   "before it changes a\n"
                   "running programme or a communication setting, or may start "
                   "a programme.\n",
    .examples =
        "  instrumentctl write --instrument kiln1 setpoint1=650,5\n"
        "  instrumentctl write --instrument kiln1 program3_step2_time=1:30\n"
        "  instrumentctl write --instrument gas relay1_mode=auto "
        "alarm1_limit=500\n"
        "  instrumentctl write --instrument kiln1 setpoint1=900 --dry-run\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET | FLAGS_CONSENT,
    .flags = flags,
    .run = run,
};
