#include "model/mnemonic.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/firing/running_program.h"

#include <math.h>
#include <string.h>

static bool list_commands(struct target *target, const struct options *options,
                          struct error *error) {
  static const struct column columns[] = {
      {"name", COLUMN_ALWAYS},
      {"argument", COLUMN_ALWAYS},
      {"asks_first", COLUMN_ALWAYS},
      {"description", COLUMN_ALWAYS},
      {0},
  };
  const struct profile *profile = target->profile;
  struct output output = {.format = options->format, .columns = columns};
  for (size_t i = 0; i < profile->command_count; i++) {
    const struct command *command = &profile->commands[i];
    char range[32];
    text_format(range, sizeof(range), "[%d, %d]", command->min, command->max);
    output_text(&output, command->name);
    if (command->argument == ARGUMENT_NONE)
      output_text(&output, NULL);
    else
      output_structure(&output, range, range);
    output_boolean(&output, !command->harmless);
    output_text(&output, command->description);
  }
  if (profile->command_count == 0)
    terminal_say("the model %s has no commands", profile->name);
  return output_finish(&output, error);
}

static bool parse_argument(const struct command *command,
                           const struct options *options, int *argument,
                           struct error *error) {
  bool given = options->argument_count > 1;
  if (command->argument == ARGUMENT_NONE)
    return !given ||
           error_set(error, ERROR_INPUT, "%s takes no argument", command->name);
  if (!given)
    return error_set(error, ERROR_INPUT, "%s needs a number from %d to %d",
                     command->name, command->min, command->max);
  return options_parse_integer(options->arguments[1], command->min,
                               command->max, argument, error) ||
         error_prefix(error, "%s", command->name);
}

static bool confirm(const struct target *target, const struct options *options,
                    const struct command *command, int argument,
                    struct error *error) {
  char call[512];
  text_format(call, sizeof(call), "%s", command->name);
  if (command->argument != ARGUMENT_NONE)
    text_append(call, sizeof(call), " %d", argument);
  if (command->description[0])
    text_append(call, sizeof(call), " (%s)", command->description);
  return command->harmless ||
         terminal_confirm(options, error, "Run %s on %s?", call, target->name);
}

static bool check_not_running(struct target *target,
                              const struct options *options,
                              const struct command *command,
                              struct error *error) {
  struct running_program running = {0};
  if (strcmp(command->name, "start") == 0)
    running_read(&running, target);
  return running.activity != ACTIVITY_RUNNING ||
         !running_warn_of_change(&running, target, NULL) ||
         terminal_double_check(options, error, "Start all the same?");
}

/* What a reply holds after its function, and after its byte count if any. */
static void add_data(struct output *output, const struct command *command,
                     const struct pdu *reply) {
  if (command->point || (command->reply == REPLY_ECHO && !command->harmless)) {
    output_text(output, NULL);
    return;
  }
  char text[3 * PDU_MAX] = "";
  for (size_t i = command->reply == REPLY_COUNTED ? 2 : 1; i < reply->length;
       i++)
    text_append(text, sizeof(text), "%s%02X", text[0] ? " " : "",
                reply->bytes[i]);
  output_text(output, text);
}

static bool send_command(struct target *target, enum format format,
                         const struct command *command, int argument,
                         struct error *error) {
  static const struct column columns[] = {
      {"command", COLUMN_ALWAYS},
      {"argument", COLUMN_ALWAYS},
      {"outcome", COLUMN_ALWAYS},
      {"data", COLUMN_ALWAYS},
      {0},
  };
  struct pdu reply = {0};
  enum outcome outcome = OUTCOME_REFUSED;
  bool moves = command->argument == ARGUMENT_ADDRESS;
  if (!target_run(target, command, argument, &reply, &outcome, error)) {
    if (outcome == OUTCOME_UNKNOWN && !command->harmless)
      error_prefix(error, "outcome unknown");
    error_prefix(error, "%s", command->name);
    return target_blame(target, error);
  }
  if (moves)
    terminal_say("it now has address %d: use that from now on, in collectd's "
                 "configuration too",
                 argument);
  struct output output = {.format = format, .columns = columns};
  output_text(&output, command->name);
  output_number(&output,
                command->argument == ARGUMENT_NONE ? NAN : (double)argument);
  output_text(&output, target_outcome_name(outcome));
  add_data(&output, command, &reply);
  return output_finish(&output, error);
}

static bool run_command(struct target *target, const struct options *options,
                        struct error *error) {
  const char *name = options->arguments[0];
  const struct point *shown = profile_command(target->profile, name, NULL)
                                  ? NULL
                                  : mnemonic_point(target->profile, name);
  const struct command *command = profile_command(
      target->profile,
      shown && shown->class == CLASS_COMMAND ? shown->name : name, error);
  int argument = 0;
  return command && parse_argument(command, options, &argument, error) &&
         confirm(target, options, command, argument, error) &&
         check_not_running(target, options, command, error) &&
         send_command(target, options->format, command, argument, error);
}

static bool run(const struct options *options, struct error *error) {
  return options->argument_count == 0
             ? target_use(options, TARGET_OFFLINE, list_commands, error)
             : target_use(options, TARGET_WRITES, run_command, error);
}

const struct subcommand subcommand_run = {
    .name = "run",
    .arguments = "[COMMAND [NUMBER]]",
    .max_arguments = 2,
    .summary = "Start, stop, reset and the like",
    .description = "Runs one of the instrument's commands, or lists them. One "
                   "that changes anything\n"
                   "asks first, and without a terminal needs --yes. It is "
                   "never sent twice.\n",
    .examples = "  instrumentctl run --model htceramic\n"
                "  instrumentctl run --instrument kiln1 start 3\n"
                "  instrumentctl run --instrument gas save --yes\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET | FLAGS_CONSENT,
    .run = run,
};
