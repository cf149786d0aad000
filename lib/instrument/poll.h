/* One cycle of an instrument: read, judge its health, publish. */
#pragma once

#include "instrument/instrument.h"

/* One for each interval of its series, and one for AlarmInterval. */
bool polls_make(struct instrument *instrument, struct error *error);
void polls_free(struct instrument *instrument);

/* The task that publishes a series; for NULL, the health. */
struct task *poll_task_of(const struct instrument *instrument,
                          const struct series *series);

/* In place of its periodic polls: queues one task that runs each, and again if
 * that does not tell whether the instrument is there. */
void poll_schedule_once(struct instrument *instrument);
