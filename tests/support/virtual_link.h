/* A link to a line of the simulator, in simulated time: waiting moves the clock
 * on. */
#pragma once

#include "modbus/link.h"
#include "tools/instrumentsim/sim.h"

/* 2026-01-01T00:00Z, where the simulator's clocks start. */
#define VIRTUAL_EPOCH_US (INT64_C(1767225600) * SECOND_US)

struct virtual_link {
  struct link link;
  struct sim *sim;
  const char *line;
  struct sim_peer *peer;
  int64_t now_us;
  int64_t wall_offset_us; /* change it to step the host's clock */
};

/* A `new_link` for a plant; set `sim` and `line` before it is used. */
struct link *virtual_link_new(const struct link_settings *settings, int stop_fd,
                              struct error *error);
/* Lets time pass with nobody waiting on the link. */
void virtual_link_advance(struct virtual_link *link, int64_t to_us);
