/* A logger record's way through collectd: filter chains, cache and writers, as
 * a write thread takes it. collectd's write queue is no way for history, since
 * it reorders a burst, drops values, and tells nobody what a writer said. */
#pragma once

#include "device/datalog.h"
#include "plugins/known_writers.h"

#include "collectd.h"

#include "plugin.h"

struct record_values {
  value_list_t lists[DATALOG_MAX_FIELDS];
  value_t values[DATALOG_MAX_FIELDS];
  size_t count;
};

/* What came of a sender's earlier records. Start with {0}. */
struct record_past {
  cdtime_t offered, taken; /* the latest times */
};

/* Waits for the writers, and says whether the record was taken: by `writer`
 * unless that is "", and the others get it only then. The chains may change the
 * values. `writers` is used only with a `writer`. */
bool record_path_write(struct record_values *record, struct record_past *past,
                       const char *writer, const struct writers *writers);
