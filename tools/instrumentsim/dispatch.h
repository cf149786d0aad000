/* What becomes of one frame: who serves it, under which faults, and when. */
#pragma once

#include "line.h"

/* Counts and records it, and queues the reply. `sound` is its CRC's verdict. */
void sim_dispatch(struct sim_peer *peer, const uint8_t *frame, size_t length,
                  bool sound);
