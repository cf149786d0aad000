/* What collectd.c and record.c share. */
#pragma once

#include "tests/support/collectd.h"

#include <stdio.h>

/* The witness plugin's rows, as far as they have been read. */
struct record {
  FILE *file;
  bool ready;
  struct seen_value *values;
  struct seen_notification *notifications;
  size_t value_count, notification_count;
};

struct collectd {
  struct process *process;
  const char *folder, *log_path;
  bool stopped;
  struct record record;
};

/* Empties the file, and follows it until the case ends. */
void record_open(struct record *record, const char *path);
void record_update(struct record *record);
