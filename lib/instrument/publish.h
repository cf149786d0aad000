/* A reading becomes a value, a quality, and a change in the conditions. */
#pragma once

#include "instrument/instrument.h"

void publish_reading(struct instrument *instrument, struct series *series,
                     const struct reading *reading, int64_t interval_us);
