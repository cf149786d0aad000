#include "tools/instrumentctl/backup/comparison.h"
#include "tools/instrumentctl/backup/scope.h"
#include "tools/instrumentctl/backup/write_order.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/firing/running_program.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define WRITTEN "written"
#define NOT_WRITTEN "not written"

struct restore {
  const struct options *options;
  struct comparison comparison;
  struct order order;
  size_t next; /* step */
  char (*outcomes)[OUTCOME_TEXT_SIZE];
  sigset_t interruptions;
};

static char *outcome_of(const struct restore *restore,
                        const struct setting *setting) {
  return restore->outcomes[setting - restore->comparison.settings.items];
}

static double value_of(const struct step *step) {
  return coding_scale(step->wire, step->setting->wanted_scale,
                      step->setting->point->shift);
}

/* Of up to `most` steps, those that go in one request with the first. */
static struct write_order join_steps(const struct step *steps, size_t most) {
  struct write_order order = {.point = steps->setting->point,
                              .value = value_of(steps)};
  for (size_t i = 1;
       i < most && write_can_join(&order, steps[i].setting->point); i++) {
    order.others[order.other_count].point = steps[i].setting->point;
    order.others[order.other_count++].value = value_of(&steps[i]);
  }
  return order;
}

static bool send_order(const struct restore *restore, struct write_order order,
                       bool dry_run, enum outcome *outcome,
                       struct error *error) {
  order.dry_run = dry_run;
  struct write_result result;
  bool done = target_write(restore->comparison.target, &order, &result, error);
  *outcome = result.outcome;
  if (done)
    return true;
  /* The file has been checked, so whatever is wrong now is the instrument's. */
  if (error->kind == ERROR_INPUT)
    error->kind = ERROR_REFUSED;
  error_prefix(error, "%s", order.point->name);
  return target_blame(restore->comparison.target, error);
}

/* What only the write path knows: whether it may write at all, whether a
 * register that holds two settings makes sense, and whether an address is
 * vacant. */
static bool rehearse(const struct restore *restore, struct error *error) {
  for (size_t i = 0; i < restore->order.count; i++) {
    const struct point *point = restore->order.steps[i].setting->point;
    enum outcome outcome;
    bool is_independent = !point_scale_varies(point) &&
                          !point->range_if.point && !point->min.point &&
                          !point->max.point;
    if ((i == 0 || point->communication ||
         (point_is_packed(point) && is_independent)) &&
        !send_order(restore, join_steps(&restore->order.steps[i], 1), true,
                    &outcome, error))
      return error_prefix(error, "nothing was written");
  }
  return true;
}

static void tell_of_detours(const struct restore *restore) {
  for (size_t i = 0; i < restore->order.count; i++) {
    const struct step *step = &restore->order.steps[i];
    char value[VALUE_TEXT_SIZE];
    if (step->wire != step->setting->wanted)
      terminal_say("%s will be %s for a moment, so that another value is "
                   "accepted",
                   step->setting->point->name,
                   comparison_describe(value, step->setting, step->wire));
  }
}

/* Only --past-limits lets such a value get this far. */
static void warn_of_breaches(const struct comparison *comparison) {
  for (size_t i = 0; i < comparison->settings.count; i++) {
    const struct setting *setting = &comparison->settings.items[i];
    const struct setting *limit =
        setting_differs(setting)
            ? order_broken_limit(&comparison->settings, setting)
            : NULL;
    char value[VALUE_TEXT_SIZE], end[VALUE_TEXT_SIZE];
    if (limit)
      terminal_say("warning: %s will be %s, and stays %s its limit: %s is %s",
                   setting->point->name,
                   comparison_describe(value, setting, setting->wanted),
                   setting->wanted > limit->wanted ? "above" : "below",
                   limit->point->name,
                   comparison_describe(end, limit, limit->wanted));
  }
}

static bool warn_of_firing(const struct comparison *comparison) {
  struct running_program running = {0};
  for (size_t i = 0; i < comparison->settings.count; i++) {
    const struct setting *setting = &comparison->settings.items[i];
    if (setting_differs(setting) &&
        running_warn_of_change(&running, comparison->target, setting->point))
      return true;
  }
  return false;
}

/* These signals wait for the end of a write, so that its outcome is known. They
 * stay blocked: all that follows is the report. */
static void hold_interruptions(struct restore *restore) {
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  sigemptyset(&restore->interruptions);
  for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
    struct sigaction action;
    if (sigaction(signals[i], NULL, &action) == 0 &&
        action.sa_handler != SIG_IGN)
      sigaddset(&restore->interruptions, signals[i]);
  }
  sigprocmask(SIG_BLOCK, &restore->interruptions, NULL);
}

static void note_outcome(struct restore *restore, const struct step *step,
                         enum outcome outcome, bool done) {
  const struct setting *setting = step->setting;
  char *text = outcome_of(restore, setting), value[VALUE_TEXT_SIZE];
  if (outcome == OUTCOME_UNKNOWN)
    text_format(text, OUTCOME_TEXT_SIZE, "unknown");
  else if (done && step->wire != setting->wanted)
    text_format(text, OUTCOME_TEXT_SIZE, "left at %s",
                comparison_describe(value, setting, step->wire));
  else if (done)
    text_format(text, OUTCOME_TEXT_SIZE, "%s",
                setting_differs(setting) ? WRITTEN : "");
}

/* The next step before `end`, and any that go in the same request. */
static bool take_step(struct restore *restore, size_t end,
                      struct error *error) {
  if (sigtimedwait(&restore->interruptions, NULL, &(struct timespec){0}) > 0)
    return error_set(error, ERROR_SYSTEM, "interrupted");
  const struct step *steps = &restore->order.steps[restore->next];
  struct write_order order = join_steps(steps, end - restore->next);
  enum outcome outcome;
  bool done = send_order(restore, order, false, &outcome, error);
  for (size_t i = 0; i <= order.other_count; i++)
    note_outcome(restore, &steps[i], outcome, done);
  restore->next += 1 + order.other_count;
  return done;
}

static bool take_steps(struct restore *restore, size_t end,
                       struct error *error) {
  struct progress progress = {.label = "Writing"};
  bool done = true;
  while (done && restore->next < end) {
    progress_show(&progress, restore->next, restore->order.count);
    done = take_step(restore, end, error);
  }
  progress_clear(&progress);
  return done;
}

static bool compare_again(struct restore *restore,
                          const struct inventory *after, struct error *error) {
  size_t wrong = 0;
  for (size_t i = 0; i < after->count; i++) {
    const struct setting *before = &restore->comparison.settings.items[i];
    const struct setting *now = &after->items[i];
    char value[VALUE_TEXT_SIZE];
    if (!now->chosen || (now->reading.wire == before->wanted &&
                         now->scale == before->wanted_scale))
      continue;
    text_format(restore->outcomes[i], OUTCOME_TEXT_SIZE, "changed to %s",
                now->point->class == CLASS_SECRET
                    ? "another"
                    : value_describe(value, now->point, now->reading.value,
                                     now->scale));
    wrong++;
  }
  return wrong == 0 ||
         error_set(error, ERROR_REFUSED,
                   "%zu of the settings changed meanwhile, at the panel or as "
                   "the effect of another write",
                   wrong);
}

/* Each write was read back, but one setting can change another. */
static bool verify(struct restore *restore, struct error *error) {
  const struct inventory *settings = &restore->comparison.settings;
  struct inventory after;
  if (!inventory_init(&after, settings->profile, error))
    return false;
  for (size_t i = 0; i < after.count; i++)
    after.items[i].chosen = settings->items[i].chosen &&
                            strcmp(restore->outcomes[i], NOT_WRITTEN) != 0;
  bool done = (inventory_read(&after, restore->comparison.target, error) ||
               error_prefix(error, "the final reading failed")) &&
              compare_again(restore, &after, error);
  inventory_finish(&after);
  return done;
}

static void sum_up(const struct restore *restore, bool done) {
  const struct inventory *settings = &restore->comparison.settings;
  size_t written = 0, unwritten = 0, other = 0;
  bool moved = false;
  for (size_t i = 0; i < settings->count; i++) {
    const char *text = restore->outcomes[i];
    bool is_written = strcmp(text, WRITTEN) == 0;
    bool is_unwritten = strcmp(text, NOT_WRITTEN) == 0;
    written += is_written;
    unwritten += is_unwritten;
    other += text[0] && !is_written && !is_unwritten;
    moved = moved || (settings->items[i].point->communication && text[0] &&
                      !is_unwritten);
  }
  if (done)
    terminal_say("restored %zu %s", written,
                 written == 1 ? "setting" : "settings");
  else
    terminal_say("the restore is incomplete: %zu written, %zu not written, %zu "
                 "unknown or at another value; run it again to finish",
                 written, unwritten, other);
  if (moved)
    terminal_say("communication settings cannot be read back; use the new ones "
                 "from now on, in collectd too");
  if (written + other > 0 && profile_command(settings->profile, "save", NULL))
    terminal_say("this model loses its new settings at the next power cut, "
                 "unless you now use \"instrumentctl run save\"");
}

static bool carry_out(struct restore *restore, struct error *error) {
  hold_interruptions(restore);
  bool done = take_steps(restore, restore->order.first_late, error) &&
              verify(restore, error) &&
              take_steps(restore, restore->order.count, error);
  struct error failure;
  bool printed = (done && restore->options->format == FORMAT_TABLE) ||
                 comparison_print(&restore->comparison, restore->outcomes,
                                  restore->options->format, stdout,
                                  done ? error : &failure);
  sum_up(restore, done);
  return done && printed;
}

/* CSV and JSON come once, at the end, so whoever is asked gets a table too. */
static bool show(const struct restore *restore, bool dry_run,
                 struct error *error) {
  const struct options *options = restore->options;
  const struct comparison *comparison = &restore->comparison;
  if (options->format == FORMAT_TABLE || dry_run || !comparison->differences)
    return comparison_print(comparison, NULL, options->format, stdout, error);
  return options_has(options, "yes") ||
         comparison_print(comparison, NULL, FORMAT_TABLE, stderr, error);
}

static bool prepare(struct restore *restore, struct error *error) {
  const struct inventory *settings = &restore->comparison.settings;
  restore->outcomes = calloc(settings->count + 1, OUTCOME_TEXT_SIZE);
  if (!restore->outcomes)
    return error_no_memory(error);
  for (size_t i = 0; i < settings->count; i++)
    if (setting_differs(&settings->items[i]))
      text_format(restore->outcomes[i], OUTCOME_TEXT_SIZE, NOT_WRITTEN);
  return comparison_check(&restore->comparison,
                          options_has(restore->options, "past-limits"),
                          error) &&
         (order_make(&restore->order, settings, error) ||
          error_prefix(error, "nothing was written"));
}

static bool restore_differences(struct restore *restore, struct error *error) {
  const struct comparison *comparison = &restore->comparison;
  bool dry_run = options_has(restore->options, "dry-run");
  if (!prepare(restore, error) || !show(restore, dry_run, error))
    return false;
  if (comparison->differences == 0) {
    terminal_say("nothing to write: no differences in %zu settings",
                 inventory_count_chosen(&comparison->settings));
    return true;
  }
  tell_of_detours(restore);
  warn_of_breaches(comparison);
  if (!rehearse(restore, error))
    return false;
  bool firing = warn_of_firing(comparison);
  if (dry_run) {
    terminal_say("a dry run: every check passed, and nothing was written");
    return true;
  }
  return terminal_confirm(restore->options, error, "Write %zu %s to %s%s?",
                          comparison->differences,
                          comparison->differences == 1 ? "setting" : "settings",
                          comparison->target->name,
                          firing ? " during the firing" : "") &&
         carry_out(restore, error);
}

static bool run(const struct options *options, struct error *error) {
  struct restore restore = {.options = options};
  bool done =
      comparison_open(&restore.comparison, options, TARGET_WRITES, error) &&
      restore_differences(&restore, error);
  free(restore.outcomes);
  order_finish(&restore.order);
  comparison_close(&restore.comparison);
  return done;
}

static const struct flag flags[] = {
    SCOPE_FLAGS,
    {"dry-run", NULL, "make every check, and write nothing", false},
    {"past-limits", NULL, "write a value that then stays past its limit",
     false},
    {0},
};

const struct subcommand subcommand_restore = {
    .name = "restore",
    .arguments = "FILE",
    .min_arguments = 1,
    .max_arguments = 1,
    .summary = "Write the settings of a backup that differ",
    .description =
        "Checks every value that differs, shows the differences and asks. "
        "Then writes\nthem in an order that the instrument's limits accept, "
        "and reads them back.\nWhat the file lacks is left alone, and no "
        "command is run. After a failure\nor Ctrl-C it lists what was and was "
        "not written.\n",
    .examples =
        "  instrumentctl restore --instrument kiln1 --dry-run kiln1.yaml\n"
        "  instrumentctl restore --instrument kiln1 --only program3 "
        "kiln1.yaml\n",
    .flag_groups = FLAGS_TARGET | FLAGS_FORMAT | FLAGS_CONSENT,
    .flags = flags,
    .run = run,
};
