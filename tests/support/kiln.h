/* One instrument, "kiln", with its jobs in simulated time. Its zone is
 * Europe/Prague, and the scratch folder is the working directory. */
#pragma once

#include "device/clock.h"
#include "instrument/conditions.h"
#include "jobs/instrument_jobs.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#define KILN_STATE "instrument-kiln.state"
#define KILN_LOGGED "kiln/temperature-logged_measured"

struct kiln {
  struct rig *rig;
  struct sim *sim;
  struct instrument_settings settings; /* may be changed before a start */
  struct job_host host;                /* likewise */
  const char *profile; /* the text of a model "own", if one is needed */
  struct instrument *instrument;
  struct device *device;
};

/* `options` follow the simulator's `instrument` statement. */
struct kiln *kiln_new(const char *model, const char *options);
/* With the host's clock at that UTC time, and the instrument's at `local`. */
void kiln_start(struct kiln *kiln, const char *utc, const char *local);
/* A new plant on the same simulator, after `seconds`. The record is kept. If
 * `killed`, the state file stays as it was before the stop. */
void kiln_restart(struct kiln *kiln, bool killed, double seconds);

/* What the kernel says of the host's clock; false after kiln_new(). */
extern bool kiln_host_is_synchronised;
/* Steps the host's clock. */
void kiln_step_host(struct kiln *kiln, int64_t seconds);

/* By libc: "2026-03-29T01:59", perhaps with seconds. */
int64_t utc_seconds(const char *text);
/* An Ht's clock registers, as "2026-03-29T01:59". */
const char *kiln_clock(const struct kiln *kiln);

/* The samples of one series, in the order of their arrival. */
struct trail {
  const struct event *at;
  size_t count;
};
struct trail kiln_trail(const struct kiln *kiln, const char *name);
/* KILN_LOGGED must be exactly the simulator's records 1 to `count`. If `first`
 * is given, they start at that UTC time and are `minutes` apart. */
void assert_records(const struct kiln *kiln, size_t count, const char *first,
                    int minutes);
