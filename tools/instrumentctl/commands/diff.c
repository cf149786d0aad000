#include "tools/instrumentctl/backup/comparison.h"
#include "tools/instrumentctl/backup/scope.h"
#include "tools/instrumentctl/commands/commands.h"

static bool run(const struct options *options, struct error *error) {
  struct comparison comparison;
  bool done =
      comparison_open(&comparison, options, TARGET_READ_ONLY, error) &&
      comparison_print(&comparison, NULL, options->format, stdout, error);
  if (done && comparison.differences == 0 && options->format == FORMAT_TABLE)
    terminal_say("no differences in %zu settings",
                 inventory_count_chosen(&comparison.settings));
  if (done && comparison.differences > 0 && options_has(options, "exit-code"))
    done = error_set(error, ERROR_REFUSED, "%s", "");
  comparison_close(&comparison);
  return done;
}

static const struct flag flags[] = {
    SCOPE_FLAGS,
    {"exit-code", NULL, "exit with 1 if there are differences", false},
    {0},
};

const struct subcommand subcommand_diff = {
    .name = "diff",
    .arguments = "FILE",
    .min_arguments = 1,
    .max_arguments = 1,
    .summary = "Show where an instrument differs from a backup",
    .description = "Only the settings that the file holds are compared, and "
                   "nothing is written.\nDifferences are no failure, unless "
                   "--exit-code is given.\n",
    .examples = "  instrumentctl diff --instrument kiln1 kiln1.yaml\n"
                "  instrumentctl diff --instrument kiln1 --only 'program*' "
                "--exit-code kiln1.yaml\n",
    .flag_groups = FLAGS_TARGET | FLAGS_FORMAT,
    .flags = flags,
    .run = run,
};
