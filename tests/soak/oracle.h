/* Judges everything that a rig's plant publishes, as it comes. Each request of
 * a poll covers a mark: a register whose value tells which point it is and in
 * which millisecond it was asked for. A sample must be the answer to the very
 * request that preceded it, at the scale of that moment. A notification must
 * change a state, and come with one log line. The first breach fails the case.
 */
#pragma once

#include "tests/support/rig.h"

#define ORACLE_UNITS 16
#define ORACLE_MARKS 12
#define ORACLE_STATES 128
#define ORACLE_REQUESTS 256

struct unit {
  const char *name;
  int address;
  struct instrument *instrument;
  const struct mark *marks;
  size_t mark_count;
  bool process_input, plain;
  uint64_t samples[ORACLE_MARKS];
  int64_t sampled_us[ORACLE_MARKS]; /* wall time of the latest */
  struct truth {
    char name[NAME_SIZE];
    enum severity severity;
    char message[256];
  } states[ORACLE_STATES]; /* the latest notification of each series */
  size_t state_count;
};

struct oracle {
  struct rig *rig;
  struct unit units[ORACLE_UNITS];
  size_t unit_count;
  bool expects_second_master;
  bool records; /* events go on to the rig's record too */
  /* Optional: called just before each request reaches the simulator. */
  void (*on_request)(void *context);
  void *context;

  uint64_t requests, judged, notices, other_logs;
  struct asked {
    int64_t time_us, wall_us;
    int address, first, count, decimals;
  } asked[ORACLE_REQUESTS];
  struct sink record;
  char log[768]; /* the latest line, until a notification claims it */
};

/* `line` is as for rig_new(). */
struct oracle *oracle_new(const char *line);
/* Adds a unit to the plant and the simulator. `model` is a built-in one, or
 * "single" or "scattered" from tests/soak/profiles. */
struct unit *oracle_add(struct oracle *oracle, const char *name,
                        const char *model, int address, double interval_s);
void oracle_give_process_input(struct oracle *oracle, struct unit *unit);
/* After the last unit; then use rig_run(). */
void oracle_start(struct oracle *oracle);

/* The fewest samples of any of its marks, since oracle_forget(). */
uint64_t unit_samples(const struct unit *unit);
/* The message of a notification that has not been cleared, or NULL. */
const char *unit_complaint(const struct unit *unit);
/* Zeroes the sample counts. */
void oracle_forget(struct oracle *oracle);
