/* The records of a target's logger, for the commands that show them. */
#pragma once

#include "device/datalog.h"
#include "tools/instrumentctl/target.h"

struct logger_records {
  struct zone *zone;
  struct datalog *datalog;
  const struct datalog_batch *batch;
};

/* Follows --since and --time-zone, with progress on a terminal. Finish the
 * records even if this fails. */
bool logger_records_read(struct logger_records *records, struct target *target,
                         const struct options *options, struct error *error);
void logger_records_finish(struct logger_records *records);
