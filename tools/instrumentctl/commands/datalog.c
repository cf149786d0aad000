#include "device/datalog.h"
#include "device/identify.h"
#include "tools/instrumentctl/commands/commands.h"
#include "tools/instrumentctl/target.h"
#include "tools/instrumentctl/time_argument.h"

static bool read_records(struct target *target, struct datalog *datalog,
                         int64_t since_s, bool shows_progress,
                         struct error *error) {
  struct progress progress = {.label = "Reading records"};
  bool going = device_identify(target->device, error) &&
               device_check_verdict(target->device, error);
  datalog_begin_since(datalog, since_s);
  while (going && !datalog_is_complete(datalog)) {
    if (shows_progress)
      progress_show(&progress, datalog_progress(datalog),
                    target->profile->datalog_records);
    going = datalog_step(datalog, error);
  }
  progress_clear(&progress);
  const struct datalog_batch *batch = going ? datalog_batch(datalog) : NULL;
  if (batch && batch->count > 0 && batch->scale == 0)
    going = error_set(error, ERROR_REFUSED,
                      "its scale (dEC1) is unknown, or changed meanwhile");
  return going || target_blame(target, error);
}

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

static bool export_in_zone(struct target *target, const struct options *options,
                           const struct zone *zone, struct error *error) {
  const char *since = options_value(options, "since");
  int64_t since_s = DATALOG_ALL;
  if (since &&
      !moment_parse(since, zone, system_wall_us() / SECOND_US, &since_s, error))
    return error_prefix(error, "--since");
  struct datalog *datalog = datalog_new(target->device, zone, error);
  if (!datalog)
    return false;
  bool done = read_records(target, datalog, since_s,
                           !options_has(options, "trace"), error) &&
              print_records(target, options->format, datalog_batch(datalog),
                            zone, error);
  datalog_free(datalog);
  return done;
}

static bool export_records(struct target *target, const struct options *options,
                           struct error *error) {
  struct zone *zone = target_zone(target, options, error);
  if (!zone)
    return false;
  bool done = export_in_zone(target, options, zone, error);
  zone_free(zone);
  return done;
}

static bool run(const struct options *options, struct error *error) {
  return target_use(options, TARGET_READ_ONLY, export_records, error);
}

static const struct flag flags[] = {
    {.name = "since",
     .value = "TIME",
     .help = "2027-03-01, 2027-03-01T14:30, or 90m, 12h, 7d ago"},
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
    .examples = "  instrumentctl datalog --instrument kiln1 --since 12h\n"
                "  instrumentctl datalog --instrument kiln1 --format csv > "
                "firing.csv\n",
    .flag_groups = FLAGS_FORMAT | FLAGS_TARGET,
    .flags = flags,
    .run = run,
};
