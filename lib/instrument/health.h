/* Whether an instrument is there and is what it should be, and the series that
 * say so. */
#pragma once

#include "instrument/instrument.h"

/* False while an instrument that is down is being left alone. */
bool health_admit_poll(struct instrument *instrument, int64_t period_us);
/* After a poll that gave something, or nothing. */
void health_note_reply(struct instrument *instrument);
void health_note_miss(struct instrument *instrument, const struct error *error,
                      int64_t period_us);

void health_publish(struct instrument *instrument);
/* Whether this is the identifier of one of those series. */
bool health_publishes(const char *type, const char *name);
