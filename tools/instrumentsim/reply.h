/* A reply's frame, as the faults leave it. */
#pragma once

#include "exchange.h"
#include "line.h"

int64_t sim_reply_delay_us(const struct effects *effects, uint64_t *random);
/* Fills `output`, which sim_line_prepare() made, with the reply.
 */
void sim_reply_build(struct line *line, const uint8_t transaction[2],
                     struct exchange *exchange, const struct effects *effects,
                     struct output *output);
