#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/terminal.h"

static const struct column columns[] = {
    {"name", COLUMN_ALWAYS},         {"description", COLUMN_ALWAYS},
    {"vendor", COLUMN_FOR_PROGRAMS}, {"points", COLUMN_FOR_PROGRAMS},
    {"origin", COLUMN_ALWAYS},       {0},
};

static bool run(const struct options *options, struct error *error) {
  struct catalog *catalog = settings_catalog(options, error);
  if (!catalog)
    return false;
  struct output output = {.format = options->format, .columns = columns};
  bool all_load = true;
  for (size_t i = 0; i < catalog_count(catalog); i++) {
    const struct profile *profile =
        catalog_get(catalog, catalog_name(catalog, i), error);
    if (!profile) {
      terminal_say("%s", error->message);
      all_load = false;
      continue;
    }
    output_text(&output, profile->name);
    output_text(&output, profile->description);
    output_text(&output, vendor_names[profile->vendor]);
    output_number(&output, (double)profile->point_count);
    output_text(&output, profile->origin);
  }
  catalog_free(catalog);
  return output_finish(&output, error) &&
         (all_load || error_set(error, ERROR_INPUT, "%s", ""));
}

const struct subcommand subcommand_models = {
    .name = "models",
    .arguments = "",
    .summary = "List the models",
    .description = "Lists the built-in models, and yours with --profile-dir.\n",
    .examples = "  instrumentctl models\n"
                "  instrumentctl models --profile-dir /etc/collectd/profiles\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_PROFILES,
    .run = run,
};
