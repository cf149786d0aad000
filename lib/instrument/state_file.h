/* What an instrument remembers across restarts, and its file. The
 * format is in docs/history.md. */
#pragma once

#include "device/datalog.h"
#include "instrument/condition_list.h"

#define STATE_FORMAT 2

/* How far the logger has been published. */
struct position {
  bool known;
  struct datalog_mark mark; /* the last record dealt with */
  int64_t latest_s;         /* the latest time of any record sent */
  double scale;             /* in force after the mark; 0 if unknown */
  int64_t interval_s;       /* that the records were sent with */
};

/* A counter that wraps, in wire units. */
struct total {
  char point[NAME_SIZE];
  double reading, total;
  int64_t utc_s; /* of the reading */
};

struct state {
  struct condition *conditions;
  struct position position;
  struct total *totals;
  size_t total_count;
};

void state_finish(struct state *state);
bool state_is_empty(const struct state *state);
/* NULL if there is none. Valid until the next state_add_total(). */
struct total *state_total(const struct state *state, const char *point);
struct total *state_add_total(struct state *state, const char *point,
                              struct error *error);

/* A missing file is an empty state, and so is what a failure leaves. */
bool state_read(struct state *state, const char *path, struct error *error);
/* Replaces the file in one step, on the disk; a failure leaves the old one. */
bool state_write(const struct state *state, const char *path,
                 struct error *error);
