/* What an instrument remembers across restarts, and its file. The
 * format is in docs/history.md. */
#pragma once

#include "device/datalog.h"
#include "instrument/condition_list.h"

#define STATE_FORMAT 2

/* What tells, at the next start, whether the host's time is right. */
struct time_memory {
  int64_t trusted_s; /* the host's time when last trusted; 0 for never */
  bool has_service;  /* a time service sets the host's clock */
  bool knows_offset;
  int64_t offset_s; /* the instrument's clock minus UTC, while trusted */
};

/* How far the logger has been published. */
struct position {
  bool known;
  struct datalog_mark mark; /* the last record dealt with */
  int64_t latest_s;         /* the latest time of any record sent */
  double scale;             /* in force after the mark; 0 if unknown */
  int64_t rescaled_s;       /* records up to here may have another scale */
  int64_t interval_s;       /* that the records were sent with */
};

#define TOTAL_MAX_HELD 8

/* A step of a counter that was not counted. */
struct jump {
  double from, to;
  int64_t since_us; /* wall time; the step took from then until now */
};

/* A counter that wraps, in wire units. */
struct total {
  char point[NAME_SIZE];
  double reading, total;
  int64_t utc_s; /* of the reading */
  double
      ceiling; /* if above the total: the most that may have been published */
  double pace; /* the fastest that it has counted, per second; 0 if unknown */
  bool has_jumped; /* and has not counted since, so it may yet come back */
  struct jump jump;
  struct jump held[TOTAL_MAX_HELD]; /* until the host's time is trusted */
  size_t held_count;
};

struct state {
  struct condition *conditions;
  struct time_memory time;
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
