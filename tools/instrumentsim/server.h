/* The thread that moves bytes between descriptors and lines in real time. In
 * simulated time there is no server, and the calls on a line do nothing. The
 * caller holds the simulator's lock, except to start and stop. */
#pragma once

#include "state.h"

bool sim_server_start(struct sim *sim, struct error *error);
/* Ends the thread, and closes every descriptor. */
void sim_server_stop(struct sim *sim);
/* Brings the simulator's time up to the real one. */
void sim_server_sync_time(struct sim *sim);
/* Acts on what statements have changed: hang-ups, output, deadlines. */
void sim_server_catch_up(struct sim *sim);

bool sim_server_open_line(struct line *line, struct error *error);
/* Closes the pty or stops listening. The port stays reserved. */
void sim_server_suspend_line(struct line *line);
/* Takes the connections that are waiting. */
void sim_server_accept(struct line *line);
