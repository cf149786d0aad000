/* Changing every setting of a simulated instrument, as if at its panel. */
#pragma once

#include "tools/instrumentsim/sim.h"

/* Each setting and password of "it" gets a value from its own range, with no
 * regard for limits in other registers. Communication settings stay. */
void scramble(struct sim *sim, const char *model, bool high_first,
              uint64_t seed);
