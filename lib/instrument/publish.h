/* A reading becomes a value, a quality, and a notification if its state has
 * changed. */
#pragma once

#include "instrument/instrument.h"

void publish_reading(struct instrument *instrument, struct series *series,
                     const struct reading *reading, int64_t interval_us);
