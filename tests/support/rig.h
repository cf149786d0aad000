/* A plant with one bus on the simulator's line "bus", in simulated time, and a
 * record of what it publishes. It belongs to the test case. */
#pragma once

#include "plant/plant.h"
#include "tests/support/simulator.h"
#include "tests/support/test.h"
#include "tests/support/virtual_link.h"

/* A sample, notice or log line. `name` is "instance/type-name". */
struct event {
  enum { EVENT_SAMPLE, EVENT_NOTICE, EVENT_LOG } kind;
  char name[160];
  char text[256];
  double value;
  enum severity severity;
  int64_t wall_us, interval_us;
};

struct rig {
  struct sim *sim;
  struct plant *plant;
  struct link_settings settings; /* may be changed before the first rig_add() */
  struct bus *bus;
  struct virtual_link *link;
  struct event *events;
  size_t event_count, event_room;
};

/* `line` is what follows "line bus": "pty baudrate 19200", "tcp 0" or
 * "rtu-over-tcp 0". */
struct rig *rig_new(const char *line);
/* Defaults for rig_add(): a one-second interval. */
struct instrument_settings rig_settings(const char *name, const char *model,
                                        int address);
/* Adds it to the plant only. */
struct instrument *rig_configure(struct rig *rig,
                                 const struct instrument_settings *settings);
/* Adds a writable instrument to the plant and to the simulator. */
struct instrument *rig_add(struct rig *rig, const char *name, const char *model,
                           int address);
/* Prepares the plant; devices can then be used directly. */
void rig_prepare(struct rig *rig);
/* Prepares and schedules it if need be, and runs the bus for so long. */
void rig_run(struct rig *rig, double seconds);

/* Empties the record, and the simulator's counters and journal. */
void rig_forget(struct rig *rig);
size_t rig_samples(const struct rig *rig, const char *name);
/* The latest; the case fails if there is none. */
const struct event *rig_latest(const struct rig *rig, const char *name);
size_t rig_notices(const struct rig *rig, enum severity severity,
                   const char *part);
size_t rig_logs(const struct rig *rig, const char *part);

const struct point *rig_point(const struct instrument *instrument,
                              const char *name);
#define assert_exactly(actual, expected)                                       \
  do {                                                                         \
    double actual_ = (actual), expected_ = (expected);                         \
    if (actual_ != expected_)                                                  \
      test_fail("%s:%d: %.17g is not %.17g", __FILE__, __LINE__, actual_,      \
                expected_);                                                    \
  } while (0)
