/* The order in which an instrument accepts a set of new values, when the limits
 * of some are the values of others. No I/O. */
#pragma once

#include "tools/instrumentctl/backup/inventory.h"

struct step {
  const struct setting *setting;
  double wire; /* not `wanted` where a limit is moved out of the way first */
};

struct order {
  struct step *steps;
  size_t count, capacity;
  /* From here on: a start by the clock and the communication settings, which
   * should wait until all the rest is known to be right. */
  size_t first_late;
};

/* The limit that would not accept the setting's `wanted` once every setting has
 * its own, or NULL. */
const struct setting *order_broken_limit(const struct inventory *settings,
                                         const struct setting *setting);

/* Steps from each `reading` to each `wanted`: the sensor and scale first,
 * limits widened before and narrowed after what they limit, and the late steps.
 * For a value with a broken limit, that limit is moved and put back. Start with
 * {0}, and finish the order even if this fails. */
bool order_make(struct order *order, const struct inventory *settings,
                struct error *error);
void order_finish(struct order *order);
