/* WatchSettings: rereading the settings in idle time, and telling of changes.
 */
#pragma once

#include "jobs/job_task.h"

struct watch;

/* Refuses a model with nothing to watch. No I/O. */
struct watch *watch_new(struct instrument *instrument, struct error *error);
void watch_free(struct watch *watch);
void watch_start(struct watch *watch);

/* The point's next value is our own doing. */
void watch_note_write(struct watch *watch, const struct point *point);
