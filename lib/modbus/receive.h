/* The only receive path: finds the frames among the bytes on a line, and hands
 * them to the reply guard. */
#pragma once

#include "modbus/exchange.h"

/* Reads and discards until the line has been silent for long enough. */
bool receive_silence(struct exchange *x, struct error *error);
/* Reads until the reply or its deadline. Fails only if the link does. */
bool receive_reply(struct exchange *x, struct error *error);
/* Goes on reading after the reply, for so long, and to the end of a frame that
 * has begun. A link that fails is closed. */
void receive_more(struct exchange *x, int64_t span_us);
