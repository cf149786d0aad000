/* The embedded simulator, driven by the statements of docs/simulator.md. The
 * rest of its interface is in sim.h. */
#pragma once

#include "tools/instrumentsim/sim.h"

struct sim *simulator_start(const char *format, ...) PRINTF_LIKE(1);
void simulator_apply(struct sim *sim, const char *format, ...) PRINTF_LIKE(2);
/* The Device, or Host and Port, lines of a Bus block that reaches `line`. */
char *simulator_link(struct sim *sim, const char *line);
/* Waits for `count` more requests to an instrument or line. */
void simulator_await_requests(struct sim *sim, const char *name, int count);
