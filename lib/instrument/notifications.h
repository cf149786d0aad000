/* An instrument's conditions as notifications and log lines. A receiver keeps
 * one state for each identifier, so a notification has the highest severity
 * that stands on its identifier. For conditions.c. */
#pragma once

#include "instrument/instrument.h"

#define ROUTE_PLUGIN "write_instrument"

/* Tells of the untold conditions, and marks them as told. */
void notifications_send_changes(struct instrument *instrument);
/* Tells of something that is not in the list. */
void notifications_send_event(const struct instrument *instrument,
                              const struct condition *event);
