/* One cycle of an instrument: read, judge its health, publish. */
#pragma once

#include "bus/instrument.h"

bool poll_init(struct poll *poll, struct instrument *instrument,
               struct series *series, size_t count, int64_t interval_us,
               struct error *error);

/* Runs each of its polls, and again if that does not tell whether the
 * instrument is there. */
void poll_once(struct instrument *instrument);
