/* Whether an instrument is there and is what it should be, and the series that
 * say so. */
#pragma once

#include "instrument/instrument.h"

/* Once the conditions are restored. */
void health_start(struct instrument *instrument);

/* False while an instrument that is down is being left alone. */
bool health_admit_poll(struct instrument *instrument, int64_t period_us);
/* After a poll that gave something, or nothing. */
void health_note_reply(struct instrument *instrument);
void health_note_miss(struct instrument *instrument, const struct error *error,
                      int64_t period_us);

void health_publish(struct instrument *instrument);
/* Whether this is the identifier of one of those series. The count-* series are
 * not among them, since they give way to a user's. */
bool health_publishes(const char *type, const char *name);
