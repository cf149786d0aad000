/* The two ways by which values reach a route: straight from the plant's own
 * workers, or through collectd's write queue. */
#pragma once

#include "route/route.h"

void source_open(struct route *route);

/* A sample of the source or its quality, from the worker that made it. It is
 * fresh for so many of its intervals. */
void source_take_own(struct route *route, const struct sample *sample,
                     int intervals, bool is_quality);
/* When the last whole poll of a source in this plant began; else NEVER_US. */
int64_t source_last_poll_us(const struct route *route);

/* collectd has a value of the source, so the write plugin should get it next.
 * The log names the likely cause if it does not. From any thread. */
void source_note_sighting(struct route *route);
/* Why the route has never had a value. */
void source_explain_absence(const struct route *route, struct error *reason);
