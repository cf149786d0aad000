/* What becomes of one frame: who serves it, under which faults, and when. */
#pragma once

#include "line.h"

/* Counts and records it, and queues the reply. `message` is what the frame
 * holds. */
void sim_dispatch(struct sim_peer *peer, const uint8_t *frame, size_t length,
                  const struct message *message);
/* Another master's request, of which every peer gets the reply. It meets no
 * fault. */
void sim_dispatch_foreign(struct line *line, struct device *device,
                          const uint8_t *pdu, size_t length);
