#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/terminal.h"

static const struct column columns[] = {
    {"file", COLUMN_ALWAYS},     {"model", COLUMN_ALWAYS},
    {"points", COLUMN_ALWAYS},   {"live", COLUMN_ALWAYS},
    {"writable", COLUMN_ALWAYS}, {"commands", COLUMN_ALWAYS},
    {"checks", COLUMN_ALWAYS},   {0},
};

static void add_row(struct output *output, const char *file,
                    const struct profile *profile) {
  double live = 0, writable = 0;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    live += point->class == CLASS_LIVE;
    writable += point->writable && point->class != CLASS_COMMAND;
  }
  output_text(output, file);
  output_text(output, profile->name);
  output_number(output, (double)profile->point_count);
  output_number(output, live);
  output_number(output, writable);
  output_number(output, (double)profile->command_count);
  output_number(output, (double)profile->check_count);
}

static bool run(const struct options *options, struct error *error) {
  struct catalog *catalog = settings_catalog(options, error);
  if (!catalog)
    return false;
  struct output output = {.format = options->format, .columns = columns};
  bool all_load = true;
  for (size_t i = 0; i < options->argument_count; i++) {
    const char *file = options->arguments[i];
    const struct profile *profile = catalog_load_file(catalog, file, error);
    if (profile)
      add_row(&output, file, profile);
    else
      terminal_say("%s", error->message);
    for (size_t n = 0; profile && profile_hint(profile, n); n++)
      terminal_say("%s", profile_hint(profile, n));
    all_load = all_load && profile;
  }
  catalog_free(catalog);
  return output_finish(&output, error) &&
         (all_load || error_set(error, ERROR_INPUT, "%s", ""));
}

const struct subcommand subcommand_check = {
    .name = "check",
    .arguments = "FILE...",
    .min_arguments = 1,
    .max_arguments = ANY_NUMBER,
    .summary = "Check profile files",
    .description = "Loads each profile as collectd would, and counts what is "
                   "in it. A mistake is\n"
                   "reported with its line, and the exit status is then 2. "
                   "What loads, but may\n"
                   "be a mistake, gets a hint on standard error.\n",
    .examples = "  instrumentctl check room-sensor.yaml\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_PROFILES,
    .run = run,
};
