/* The pty or socket behind a line. Descriptors do not block or survive exec. */
#pragma once

#include "line.h"

/* A pty's master side, with the line's symlink pointing at the other; or -1. */
int sim_endpoint_open_pty(struct line *line, struct error *error);
/* Removes the symlink, if it still points to this pty. */
void sim_endpoint_unlink_pty(const struct line *line, int master);
/* Undoes the settings of a client that has gone. */
void sim_endpoint_reset_pty(int master);
/* A socket bound to the line's address, not yet listening; or -1. A port of 0
 * is replaced by the one it got. */
int sim_endpoint_bind(struct line *line, struct error *error);
