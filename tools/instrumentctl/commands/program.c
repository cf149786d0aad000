#include "device/identify.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/firing/program_curve.h"
#include "tools/instrumentctl/quantity.h"
#include "tools/instrumentctl/text_layout.h"

#include <math.h>
#include <unistd.h>

#define TEXT_SIZE 512
#define USUAL_WIDTH 80

static const struct column columns[] = {{"program", COLUMN_FOR_PROGRAMS},
                                        {"step", COLUMN_ALWAYS},
                                        {"now", COLUMN_FOR_PEOPLE},
                                        {"takes", COLUMN_FOR_PEOPLE},
                                        {"ends_at", COLUMN_FOR_PEOPLE},
                                        {"type", COLUMN_FOR_PROGRAMS},
                                        {"from", COLUMN_FOR_PROGRAMS},
                                        {"setpoint", COLUMN_FOR_PROGRAMS},
                                        {"unit", COLUMN_FOR_PROGRAMS},
                                        {"rate", COLUMN_FOR_PROGRAMS},
                                        {"minutes", COLUMN_FOR_PROGRAMS},
                                        {"end_minutes", COLUMN_FOR_PROGRAMS},
                                        {"event", COLUMN_FOR_PROGRAMS},
                                        {"current", COLUMN_FOR_PROGRAMS},
                                        {"total_minutes", COLUMN_FOR_PROGRAMS},
                                        {"peak", COLUMN_FOR_PROGRAMS},
                                        {"description", COLUMN_ALWAYS},
                                        {0}};

static double to_tenths(double number) { return round(10 * number) / 10; }

static const char *describe(char out[TEXT_SIZE],
                            const struct program_step *step, const char *unit) {
  char to[NUMBER_TEXT_SIZE], rate[NUMBER_TEXT_SIZE], time[QUANTITY_SIZE];
  const char *verb = step->to > step->from   ? "heat to"
                     : step->to < step->from ? "cool to"
                                             : "stay at";
  text_from_number(to, step->to);
  quantity_format_minutes(time, step->minutes);
  if (step->kind == STEP_WAIT)
    text_format(out, TEXT_SIZE, "wait %s", time);
  else if (step->kind == STEP_SOAK)
    text_format(out, TEXT_SIZE, "hold %s %s for %s", to, unit, time);
  else if (step->kind == STEP_RAMP_RATE)
    text_format(out, TEXT_SIZE, "%s %s %s at %s %s/h", verb, to, unit,
                text_from_number(rate, step->rate), unit);
  else if (step->to == step->from)
    text_format(out, TEXT_SIZE, "%s %s %s for %s", verb, to, unit, time);
  else if (step->minutes > 0)
    text_format(out, TEXT_SIZE, "%s %s %s in %s (%.0f %s/h)", verb, to, unit,
                time, step->rate, unit);
  else
    text_format(out, TEXT_SIZE, "%s %s %s as fast as it can", verb, to, unit);
  text_append(out, TEXT_SIZE, "%s", step->event ? ", event on" : "");
  return out;
}

static void add_row(struct output *output, const struct program *program,
                    size_t index) {
  const struct program_step *step = &program->steps[index];
  bool current = index + 1 == program->current;
  char text[TEXT_SIZE];
  output_number(output, program->number);
  output_number(output, (double)index + 1);
  output_text(output, current ? "-->" : NULL);
  output_minutes(output, step->minutes);
  output_minutes(output, step->end_minutes);
  output_text(output, step_kind_names[step->kind]);
  output_number(output, step->from);
  output_number(output, step->to);
  output_text(output, program->unit);
  output_number(output, step->kind == STEP_RAMP_RATE ? step->rate
                                                     : to_tenths(step->rate));
  output_number(output, to_tenths(step->minutes));
  output_number(output, to_tenths(step->end_minutes));
  output_boolean(output, step->event);
  output_boolean(output, current);
  output_number(output, to_tenths(program->minutes));
  output_number(output, program->peak);
  output_text(output, describe(text, step, program->unit));
}

static void print_summary(const struct program *program, size_t width) {
  char text[TEXT_SIZE], shown[TEXT_SIZE], time[QUANTITY_SIZE],
      peak[NUMBER_TEXT_SIZE];
  text_format(text, sizeof(text),
              "Programme %d takes %s from %d %s, and peaks at %s %s.",
              program->number, quantity_format_minutes(time, program->minutes),
              PROGRAM_START_TEMPERATURE, program->unit,
              text_from_number(peak, program->peak), program->unit);
  text_copy_printable(shown, sizeof(shown), text);
  putchar('\n');
  layout_print(shown, 0, width, stdout);
  putchar('\n');
  if (!program->current)
    return;
  text_format(text, sizeof(text), "Step %zu is running", program->current);
  if (!isnan(program->remaining_minutes)) {
    text_append(text, sizeof(text), ", with %s left",
                quantity_format_minutes(time, program->remaining_minutes));
    double later =
        program->minutes - program->steps[program->current - 1].end_minutes;
    text_append(
        text, sizeof(text), "; the programme ends in about %s",
        quantity_format_minutes(time, program->remaining_minutes + later));
  }
  layout_print(text, 0, width, stdout);
  puts(".");
}

static bool print_program(const struct program *program, enum format format,
                          struct error *error) {
  struct output output = {.format = format, .columns = columns};
  for (size_t i = 0; i < program->count; i++)
    add_row(&output, program, i);
  if (!output_finish(&output, error))
    return false;
  if (program->count == 0) {
    terminal_say("programme %d is empty: its first step is \"end\"",
                 program->number);
  } else if (format == FORMAT_TABLE) {
    size_t width = layout_screen_width(stdout);
    if (isatty(STDOUT_FILENO))
      program_draw(program, width ? width : USUAL_WIDTH);
    print_summary(program, width);
  }
  return true;
}

static bool show(struct target *target, const struct options *options,
                 struct error *error) {
  int count = program_count(target->profile), number = count == 1;
  if (count == 0)
    return error_set(error, ERROR_INPUT,
                     "the model %s has no firing programmes in steps; "
                     "\"instrumentctl backup -\" shows all its settings",
                     target->profile->name);
  if (options->argument_count > 0 &&
      !options_parse_integer(options->arguments[0], 1, count, &number, error))
    return error_prefix(error, "programme");
  if (!device_identify(target->device, error) ||
      !device_check_verdict(target->device, error))
    return target_blame(target, error);

  struct running_program running = {0};
  running_read(&running, target);
  if (running.activity == ACTIVITY_UNKNOWN)
    terminal_say("warning: %s does not say whether a programme runs",
                 target->name);
  number = number ? number : running.program;
  if (number < 1 || number > count)
    return error_set(error, ERROR_INPUT,
                     "no programme runs; name one from 1 to %d", count);
  struct program program;
  return (program_read(&program, target, number, &running, error) ||
          target_blame(target, error)) &&
         print_program(&program, options->format, error);
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_READ_ONLY, show, error);
}

const struct subcommand subcommand_program = {
    .name = "program",
    .arguments = "[N]",
    .max_arguments = 1,
    .summary = "Show a firing programme: steps, time, peak and curve",
    .description = "Shows programme N of an HtCeramic, or the ramp and soak of "
                   "an Ht40A. Without N\n"
                   "it shows the one that runs. The step that runs is marked, "
                   "and a terminal gets a\n"
                   "curve. Times count from 20 °C, for a kiln that keeps up "
                   "with its setpoint.\n",
    .examples = "  instrumentctl program --instrument kiln1 3\n"
                "  instrumentctl program --instrument kiln1 3 --format csv\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .run = run,
};
