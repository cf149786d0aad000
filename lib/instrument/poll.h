/* One cycle of an instrument: read, judge its health, publish. */
#pragma once

#include "instrument/instrument.h"

bool poll_init(struct poll *poll, struct instrument *instrument,
               struct series *series, size_t count, int64_t interval_us,
               struct error *error);

/* In place of its periodic polls: queues one task that runs each, and again if
 * that does not tell whether the instrument is there. */
void poll_schedule_once(struct instrument *instrument);
