/* A sweep reads a fixed set of points: planned once, and then run any number of
 * times without allocating. */
#pragma once

#include "device/device.h"
#include "device/read_plan.h"

struct sweep;

/* Refuses a point that a read cannot give, such as a command. */
struct sweep *sweep_new(struct device *device,
                        const struct point *const *points, size_t count,
                        struct error *error);
void sweep_free(struct sweep *sweep);

/* Called before each request, for urgent work or a progress bar. */
void sweep_set_pause(struct sweep *sweep, void (*pause)(void *context),
                     void *context);

/* For the next run: the instrument had this scale moments ago, which spares
 * reading it ahead of the points. It is still read after them. */
void sweep_recall_scale(struct sweep *sweep, double scale);

/* Identifies the device if need be, and reads. A block that the instrument
 * refuses is split until only the missing points are left out. Fails if any
 * request went unanswered; the other points still have their readings, and
 * nothing is ever left over from an earlier run. */
bool sweep_run(struct sweep *sweep, struct error *error);

/* By position in the list given to sweep_new(). The words are those of
 * device_source(), and mean nothing unless the point was read. A reading is
 * decoded at each call, since a plant has too many to keep. */
struct reading sweep_reading(const struct sweep *sweep, size_t index);
const uint16_t *sweep_words(const struct sweep *sweep, size_t index);
/* What one wire step of the point was worth during the last run; 0 if unknown.
 * The sweep must hold the point, or else the points that give its scale. */
double sweep_scale(const struct sweep *sweep, const struct point *point);

const struct plan *sweep_plan(const struct sweep *sweep);

/* What is read before and again after sweep_plan(): the needed points that lie
 * too far from what needs them, and after the first run a vendor's scale. */
const struct plan *sweep_plan_around(const struct sweep *sweep);

/* One run of a sweep that is thrown away. */
bool device_read_points(struct device *device,
                        const struct point *const *points, size_t count,
                        struct reading *readings, struct error *error);
