#include "tools/instrumentctl/logger_records.h"

#include "device/identify.h"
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

bool logger_records_read(struct logger_records *records, struct target *target,
                         const struct options *options, struct error *error) {
  *records =
      (struct logger_records){.zone = target_zone(target, options, error)};
  if (!records->zone)
    return false;
  const char *since = options_value(options, "since");
  int64_t since_s = DATALOG_ALL;
  if (since && !moment_parse(since, records->zone, system_wall_us() / SECOND_US,
                             &since_s, error))
    return error_prefix(error, "--since");
  records->datalog = datalog_new(target->device, records->zone, error);
  if (!records->datalog || !read_records(target, records->datalog, since_s,
                                         !options_has(options, "trace"), error))
    return false;
  records->batch = datalog_batch(records->datalog);
  return true;
}

void logger_records_finish(struct logger_records *records) {
  if (records->datalog)
    datalog_free(records->datalog);
  if (records->zone)
    zone_free(records->zone);
  *records = (struct logger_records){0};
}
