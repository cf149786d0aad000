/* What the reads so far have shown about the longest request that a device, or
 * the gateway in front of it, takes. No I/O. */
#pragma once

#include "modbus/pdu.h"
#include "model/profile.h"

#define TABLE_COUNT (TABLE_HOLDING + 1)

/* Start with {0}. Counts are in registers or bits, and 0 for none. */
struct read_limits {
  uint16_t longest[TABLE_COUNT];  /* that was read */
  uint16_t too_long[TABLE_COUNT]; /* the shortest that only works in parts */
  uint16_t
      unanswered[TABLE_COUNT];   /* the same, of those that cost a time-out */
  uint16_t advised[TABLE_COUNT]; /* the limit in the last advice */
  bool refuses_holes, holes_advised;
};

void read_limits_note_success(struct read_limits *limits, struct span span);
/* The read failed with `error`, and then its parts worked. `has_hole`: they
 * left out addresses that no point has. */
void read_limits_note_split(struct read_limits *limits, struct span span,
                            const struct error *error, bool has_hole);
/* Whether to ask for the span would only cost a time-out. */
bool read_limits_rule_out(const struct read_limits *limits, struct span span);

/* What has been learnt, with the profile line that keeps it. False, unless that
 * is news since the last call. */
bool read_limits_take_advice(struct read_limits *limits,
                             const struct profile *profile, char *text,
                             size_t size);
