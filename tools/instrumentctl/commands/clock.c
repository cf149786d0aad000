#include "device/identify.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/target.h"
#include "tools/instrumentctl/time_argument.h"

#include <math.h>
#include <string.h>

static const struct column columns[] = {
    {"time", COLUMN_ALWAYS},      {"host_time", COLUMN_ALWAYS},
    {"time_zone", COLUMN_ALWAYS}, {"seconds_ahead", COLUMN_ALWAYS},
    {"right", COLUMN_ALWAYS},     {"old_time", COLUMN_ALWAYS},
    {"outcome", COLUMN_ALWAYS},   {0},
};

/* As the instrument has it: local, and with no offset. */
static void add_reading(struct output *output,
                        const struct clock_reading *reading) {
  char text[CIVIL_TEXT_SIZE];
  civil_format(text, reading->time, reading->has_seconds);
  text[strcspn(text, " ")] = 'T';
  output_text(output, text);
}

/* `old` is NULL unless the clock was set. */
static bool print_clock(enum format format, const struct zone *zone,
                        const struct clock_reading *now,
                        const struct clock_reading *old, enum outcome outcome,
                        struct error *error) {
  struct output output = {
      .format = format, .columns = columns, .vertical = true};
  struct clock_target host = {.zone = zone};
  int64_t host_s = now->wall_us / SECOND_US;
  add_reading(&output, now);
  output_moment(&output, host_s, zone_offset_s(zone, host_s));
  output_text(&output, zone_name(zone));
  output_number(&output, civil_is_possible(now->time)
                             ? (double)clock_lead_s(now, host)
                             : NAN);
  output_boolean(&output, !clock_is_off(now, host));
  if (old)
    add_reading(&output, old);
  else
    output_text(&output, NULL);
  output_text(&output, old ? target_outcome_name(outcome) : NULL);
  return output_finish(&output, error);
}

static bool show_or_set(struct target *target, const struct options *options,
                        const struct zone *zone, struct error *error) {
  int64_t now_s = system_wall_us() / SECOND_US, wanted_s = now_s;
  if (options->argument_count > 0 &&
      !moment_parse_exact(options->arguments[0], zone, &wanted_s, error))
    return false;
  struct device *device = target->device;
  struct clock_reading old, now;
  enum outcome outcome = OUTCOME_UNCHANGED;
  if (!device_identify(device, error) || !device_check_verdict(device, error) ||
      !clock_read(device, &old, error))
    return target_blame(target, error);
  if (!options_has(options, "set"))
    return print_clock(options->format, zone, &old, NULL, outcome, error);

  struct clock_target wanted = {.zone = zone, .shift_s = wanted_s - now_s};
  if (!target_set_clock(target, wanted, &outcome, error)) {
    if (outcome == OUTCOME_UNKNOWN)
      error_prefix(error, "the clock may be set in part");
    return target_blame(target, error);
  }
  if (!clock_read(device, &now, error)) {
    error_prefix(error, "the clock is set, but cannot be read again");
    return target_blame(target, error);
  }
  return print_clock(options->format, zone, &now, &old, outcome, error);
}

static bool use_clock(struct target *target, const struct options *options,
                      struct error *error) {
  if (!clock_check_model(target->profile, error))
    return false;
  struct zone *zone = target_zone(target, options, error);
  if (!zone)
    return false;
  bool done = show_or_set(target, options, zone, error);
  zone_free(zone);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  bool set = options_has(options, "set");
  if (!set && options->argument_count > 0)
    return error_set(error, ERROR_INPUT, "a TIME needs --set");
  if (set && options_has(options, "instrument") &&
      options_has(options, "time-zone"))
    return error_set(error, ERROR_INPUT,
                     "collectd sets a clock in the instrument's TimeZone; "
                     "leave --time-zone out");
  return target_use(options, set ? TARGET_WRITES : TARGET_READ_ONLY, use_clock,
                    error);
}

static const struct flag flags[] = {
    {.name = "set", .help = "set it to this host's time, or to TIME"},
    {.name = "time-zone",
     .value = "ZONE",
     .help = "default: its TimeZone, or this host's zone"},
    {0},
};

const struct subcommand subcommand_clock = {
    .name = "clock",
    .arguments = "[TIME]",
    .max_arguments = 1,
    .summary = "Show or set the clock",
    .description = "Shows the instrument's clock beside this host's, or sets "
                   "it and reads it back.\n",
    .examples =
        "  instrumentctl clock --instrument kiln1\n"
        "  instrumentctl clock --instrument kiln1 --set\n"
        "  instrumentctl clock --instrument kiln1 --set '2027-03-01 14:30'\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .flags = flags,
    .run = run,
};
