/* The control socket: how instrumentctl reaches the buses that collectd owns.
 * docs/socket.md has the protocol and its limits. */
#pragma once

#include "plant/plant.h"

struct control;

/* For configuration time: refuses a path that is too long and an unknown group
 * (a name or a number; NULL for none). Touches nothing. */
bool control_check(const char *path, const char *group, struct error *error);

/* Listens at `path` with mode 0660, from a thread of its own. The plant must be
 * prepared. A stale socket is replaced; a live one or another file never is. */
struct control *control_start(struct plant *plant, const char *path,
                              const char *group, struct error *error);
/* Before plant_stop(): removes the socket and drops the requests that have not
 * begun. Does not wait for a bus. Takes NULL, and may be called again. */
void control_stop(struct control *control);
/* After the workers are joined, and before plant_free(). Takes NULL. */
void control_free(struct control *control);
