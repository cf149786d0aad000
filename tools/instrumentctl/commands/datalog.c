#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/logger_records.h"
#include "tools/instrumentctl/time_argument.h"

static bool print_records(const struct target *target, enum format format,
                          const struct datalog_batch *batch,
                          const struct zone *zone, struct error *error) {
  const struct point *fields[DATALOG_MAX_FIELDS];
  size_t field_count = datalog_fields(target->profile, fields);
  struct column columns[DATALOG_MAX_FIELDS + 2] = {{.key = "time"}};
  for (size_t i = 0; i < field_count; i++)
    columns[i + 1].key = fields[i]->name;

  struct output output = {.format = format, .columns = columns};
  for (size_t i = 0; i < batch->count; i++) {
    const struct datalog_record *record = &batch->records[i];

    output_moment(&output, record->utc_s, zone_offset_s(zone, record->utc_s));
    for (size_t j = 0; j < field_count; j++)
      output_number(&output, datalog_decode(target->device, record, fields[j],
                                            batch->scale)
                                 .value);
  }
  if (output.cell_count == 0 && format == FORMAT_TABLE)
    terminal_say("%s", batch->too_old ? "no record is that recent"
                                      : "the logger is empty");
  return output_finish(&output, error);
}

static bool export_records(struct target *target, const struct options *options,
                           struct error *error) {
  struct logger_records records;
  bool done = logger_records_read(&records, target, options, error) &&
              print_records(target, options->format, records.batch,
                            records.zone, error);
  logger_records_finish(&records);
  return done;
}

static bool resend_records(struct target *target, const struct options *options,
                           struct error *error) {
  struct zone *zone = target_zone(target, options, error);
  if (!zone)
    return false;
  const char *since = options_value(options, "since");
  int64_t since_s = DATALOG_ALL;
  bool is_time =
      !since ||
      moment_parse(since, zone, system_wall_us() / SECOND_US, &since_s, error);
  zone_free(zone);
  if (!is_time)
    return error_prefix(error, "--since");
  if (!datalog_check_model(target->profile, error) ||
      !target_resend(target, since_s, error))
    return target_blame(target, error);
  terminal_say("%s: collectd will publish the records again, and log how many",
               target->name);
  return true;
}

static bool run(const struct options *options, struct error *error) {
  bool resend = options_has(options, "resend");
  if (resend && !options_has(options, "instrument"))
    return error_set(
        error, ERROR_INPUT,
        "--resend is carried out by collectd, so it needs --instrument NAME");
  return target_use(options, TARGET_READ_ONLY,
                    resend ? resend_records : export_records, error);
}

static const struct flag flags[] = {
    {.name = "since",
     .value = "TIME",
     .help = "2027-03-01, 2027-03-01T14:30, or 90m, 12h, 7d ago"},
    {.name = "resend",
     .help = "have collectd publish them again, and print none"},
    {.name = "time-zone",
     .value = "ZONE",
     .help = "default: its TimeZone, or this host's zone"},
    {0},
};

const struct subcommand subcommand_datalog = {
    .name = "datalog",
    .arguments = "",
    .summary = "Export the logger's records",
    .description = "Prints the records of an HtCeramic's logger, oldest first, "
                   "with ISO 8601 times.\n"
                   "The logger is left as it is.\n",
    .examples =
        "  instrumentctl datalog --instrument kiln1 --since 12h\n"
        "  instrumentctl datalog --instrument kiln1 --format csv > "
        "firing.csv\n"
        "  instrumentctl datalog --instrument kiln1 --resend --since 2d\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .flags = flags,
    .run = run,
};
