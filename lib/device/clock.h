/* Reading and setting an instrument's clock. Every call that takes a device
 * waits for the wire, and fails with ERROR_INPUT if the model has no clock. */
#pragma once

#include "base/time_zone.h"
#include "device/write.h"

/* A host that has no time starts in 1970, 2000 or when its system was built. */
#define CLOCK_FIRST_HOST_YEAR 2026

struct clock_reading {
  struct civil time; /* as the instrument has it: it may be impossible */
  int weekday;       /* 1 is Monday; 0 without one */
  bool has_seconds, has_weekday;
  int64_t wall_us; /* of the reply */
};

bool clock_check_model(const struct profile *profile, struct error *error);

/* Reads until two readings agree, so a rollover cannot mix two times. Works
 * through `device.relay` too. */
bool clock_read(struct device *device, struct clock_reading *reading,
                struct error *error);
/* Returns `out`. */
const char *clock_format(char out[CIVIL_TEXT_SIZE],
                         const struct clock_reading *reading);

/* What a clock should show: the line's wall time plus `shift_s`, in `zone`. To
 * set a given time, shift by its distance from now. */
struct clock_target {
  const struct zone *zone;
  int64_t shift_s;
};

/* How far a possible reading is ahead; in whole minutes without seconds. */
int64_t clock_lead_s(const struct clock_reading *reading,
                     struct clock_target target);
/* Impossible, on the wrong weekday, or further out than setting could mend. */
bool clock_is_off(const struct clock_reading *reading,
                  struct clock_target target);

/* Start with {.target = ...}. */
struct clock_change {
  struct clock_target target;
  struct clock_reading before, after; /* `after` is the latest reading */
  enum outcome outcome; /* UNKNOWN also for a clock that is set in part */
  bool finished;

  unsigned steps, writes;
  bool minute_written, excused;
};

/* Reads the clock and makes at most one write; call it until `finished`. The
 * date is possible after every step. A target that is plainly no real time, as
 * on a host whose own clock is unset, is refused. */
bool clock_set_step(struct device *device, struct clock_change *change,
                    struct error *error);
/* All the steps. True for DONE and UNCHANGED. */
bool clock_set(struct device *device, struct clock_change *change,
               struct error *error);
