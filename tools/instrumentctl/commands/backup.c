#include "tools/instrumentctl/backup/file_replace.h"
#include "tools/instrumentctl/backup/format.h"
#include "tools/instrumentctl/backup/scope.h"
#include "tools/instrumentctl/commands/commands.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* Past this, a double no longer holds every integer. */
#define EXACT_INTEGERS 0x1p53

static bool check_whole(struct inventory *settings, struct target *target,
                        bool may_skip, size_t *missing, struct error *error) {
  const char *first = NULL;
  struct explanation why = {0};
  for (size_t i = 0; i < settings->count; i++) {
    struct setting *setting = &settings->items[i];
    bool inexact = !point_is_float(setting->point) &&
                   fabs(setting->reading.wire) >= EXACT_INTEGERS;
    if (!setting->chosen || (!isnan(setting->reading.value) && !inexact))
      continue;
    setting->reading.value = NAN;
    if ((*missing)++ > 0)
      continue;
    first = setting->point->name;
    why = inexact ? (struct explanation){.text = "it has too many digits"}
                  : reading_explain(target->device->vendor, setting->point,
                                    &setting->reading);
  }
  if (*missing == 0 || may_skip)
    return true;
  error_set(error, ERROR_REFUSED,
            "nothing was saved, since %s cannot be read (%zu in all; "
            "--skip-missing saves the rest): %s",
            first, *missing, why.text);
  return target_blame(target, error);
}

static bool check_values(const struct inventory *settings,
                         const struct inventory *copy, struct error *error) {
  for (size_t i = 0; i < settings->count; i++) {
    const struct setting *setting = &settings->items[i];
    double wire = NAN;
    if (!setting->chosen || isnan(setting->reading.value))
      continue;
    if (copy->items[i].node &&
        !format_read_value(&copy->items[i], setting->scale, &wire, error))
      return false;
    if (wire != setting->reading.wire)
      return error_set(error, ERROR_INPUT, "%s does not read back",
                       setting->point->name);
  }
  return true;
}

/* A profile of the user's own can be too large for a file, or oddly named. */
static bool check_readable(const struct inventory *settings, const char *path,
                           const char *text, size_t length,
                           struct error *error) {
  struct document *document = document_parse(path, text, length, error);
  struct inventory copy = {0};
  enum input_kind input;
  bool readable = document && inventory_init(&copy, settings->profile, error) &&
                  format_read(&copy, document, &input, error) &&
                  check_values(settings, &copy, error);
  inventory_finish(&copy);
  if (document)
    document_free(document);
  return readable || error_prefix(error, "nothing was saved, since it could "
                                         "not be restored; try --only");
}

static bool save(const struct inventory *settings, const struct target *target,
                 const char *path, bool secret, struct error *error) {
  char origin[sizeof(target->name) + 64], date[32];
  time_t now = time(NULL);
  struct tm local;
  strftime(date, sizeof(date), "%Y-%m-%d %H:%M %z", localtime_r(&now, &local));
  text_format(origin, sizeof(origin), "Settings of %s, %s", target->name, date);

  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&text, &length);
  if (!stream)
    return error_no_memory(error);
  bool done = format_write(settings, origin, stream, error);
  done = (fclose(stream) == 0 || error_no_memory(error)) && done &&
         check_readable(settings, path, text, length, error) &&
         replace_file(path, text, length, secret, error);
  free(text);
  return done;
}

static bool back_up(struct inventory *settings, struct target *target,
                    const struct options *options, struct error *error) {
  const char *path = options->arguments[0];
  size_t missing = 0;
  if (!scope_apply(settings, options, NULL, error) ||
      !replace_ask(options, path,
                   options_has(options, "only")
                       ? "only a part of the instrument's settings"
                       : "the settings that the instrument has now",
                   error) ||
      !inventory_read(settings, target, error) ||
      !check_whole(settings, target, options_has(options, "skip-missing"),
                   &missing, error) ||
      !save(settings, target, path, options_has(options, "secrets"), error))
    return false;

  size_t count = inventory_count_chosen(settings);
  if (count == 0)
    terminal_say("the model %s has no settings on Modbus, so %s holds none",
                 settings->profile->name, path);
  else if (missing > 0)
    terminal_say("%s is incomplete: %zu of %zu settings could not be read, and "
                 "are marked in it",
                 path, missing, count);
  return true;
}

static bool run(const struct options *options, struct error *error) {
  struct target *target = target_open(options, TARGET_READ_ONLY, error);
  struct inventory settings = {0};
  bool done = target && inventory_init(&settings, target->profile, error) &&
              back_up(&settings, target, options, error);
  inventory_finish(&settings);
  target_close(target);
  return done;
}

static const struct flag flags[] = {
    SCOPE_FLAGS,
    {"skip-missing", NULL, "save even if some settings cannot be read", false},
    {0},
};

const struct subcommand subcommand_backup = {
    .name = "backup",
    .arguments = "FILE",
    .min_arguments = 1,
    .max_arguments = 1,
    .summary = "Save settings and programmes to a YAML file",
    .description =
        "The file has engineering units and code names, and a section for "
        "each\n"
        "programme. A file that exists is kept as FILE~, and a terminal asks "
        "first.\n"
        "- is standard output. With --secrets the file's mode is 0600.\n",
    .examples = "  instrumentctl backup --instrument kiln1 kiln1.yaml\n"
                "  instrumentctl backup --instrument kiln1 --only program3 "
                "glaze.yaml\n",
    .flag_groups = FLAGS_TARGET | FLAGS_CONSENT,
    .flags = flags,
    .run = run,
};
