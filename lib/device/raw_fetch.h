/* Getting the raw registers of a set of points, around any that the instrument
 * refuses or ignores. No decoding. */
#pragma once

#include "device/device.h"
#include "device/read_plan.h"

enum ONE_BYTE slot_state { SLOT_UNREAD, SLOT_READ, SLOT_REFUSED };

struct slot {
  const struct point *point;
  int64_t wall_us; /* of the reply; 0 unless read */
  enum slot_state state;
  bool worked;       /* the last request for its block did */
  bool failing;      /* its last request failed, while others worked */
  uint8_t exception; /* that it was last refused with */
  uint16_t words[POINT_MAX_WIDTH];
  uint16_t *long_words; /* the caller's room, for a point that is wider */
};

struct fetch {
  struct device *device;
  const struct profile *profile; /* of the points; the device's at first */
  struct slot *slots;            /* in the caller's order */
  size_t count;
  void (*pause)(void *context); /* optional; before each request */
  void *pause_context;

  struct slot **sorted; /* as the plan's items */
  struct plan plan;
  size_t first_block;
  int64_t retry_us, retry_delay_us; /* for the failing */
  int64_t
      rejoin_us; /* if not 0: when to try again what went unanswered whole */
  unsigned witness_turn;
  size_t ignored_turn;
  struct span served; /* a short read that got data, or a count of 0 */
  bool plan_is_stale;
};

/* Then set each slot's point, and call fetch_plan(). */
bool fetch_init(struct fetch *fetch, struct device *device, size_t count,
                struct error *error);
/* As a new fetch, for at most as many slots as fetch_init() was given. */
void fetch_reuse(struct fetch *fetch, size_t count);
void fetch_plan(struct fetch *fetch);
void fetch_finish(struct fetch *fetch);

/* Sets every slot to SLOT_UNREAD. */
void fetch_clear(struct fetch *fetch);
/* Forgets what the instrument refused, and asks again for what it ignored. */
void fetch_forgive(struct fetch *fetch);
/* Fails if any slot is left unread. No allocation. */
bool fetch_run(struct fetch *fetch, struct error *error);
