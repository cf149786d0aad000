/* Which addresses each model has, copied from the manuals and not from the
 * profiles. */
#pragma once

#include "model/profile.h"

#define MANUAL_COUNT 12

/* Addresses are lists such as "0-4 10 0x20-0x25". "2000-2004*300+10" is that
 * run 300 times, 10 apart. */
struct manual {
  const char *model;
  enum vendor_id vendor;
  const char *addresses[4]; /* by enum table; NULL if there are none */
  const char *passwords;    /* holding registers */
  const char *actions;      /* holding registers that act when written */
};

extern const struct manual manuals[MANUAL_COUNT];

bool manual_lists(const char *addresses, unsigned address);
