/* Getting the raw registers of a set of points, around any that the instrument
 * refuses. No decoding. */
#pragma once

#include "device/device.h"
#include "device/read_plan.h"

enum slot_state { SLOT_UNREAD, SLOT_READ, SLOT_REFUSED };

struct slot {
  const struct point *point;
  int64_t wall_us; /* of the reply; 0 unless read */
  enum slot_state state;
  uint8_t exception; /* that it was last refused with */
  uint16_t words[POINT_MAX_WIDTH];
};

struct fetch {
  struct device *device;
  struct slot *slots; /* in the caller's order */
  size_t count;
  void (*pause)(void *context); /* optional; before each request */
  void *pause_context;

  struct slot **sorted; /* as the plan's items */
  struct plan plan;
  size_t first_block;
  int64_t retry_us, retry_delay_us; /* for the refused */
  bool plan_is_stale;
};

/* Then set each slot's point, and call fetch_plan(). */
bool fetch_init(struct fetch *fetch, struct device *device, size_t count,
                struct error *error);
void fetch_plan(struct fetch *fetch);
void fetch_finish(struct fetch *fetch);

/* Sets every slot to SLOT_UNREAD. */
void fetch_clear(struct fetch *fetch);
/* Forgets what the instrument refused. */
void fetch_forgive(struct fetch *fetch);
/* Fails if any slot is left unread. No allocation. */
bool fetch_run(struct fetch *fetch, struct error *error);
