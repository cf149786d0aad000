/* Whether another master uses the line. It shows as another program that has
 * the port open, or as more replies than we have sent requests. */
#pragma once

#include "modbus/link.h"
#include "modbus/peer.h"

struct line;

struct second_master {
  char opener[OPENER_TEXT_SIZE]; /* "" unless another program has the port */
  unsigned surplus;              /* replies that we did not ask for, of late */
  int64_t surplus_us;            /* when the last of them was seen */
  int64_t until_us;              /* it counts as being there until then */
};

/* Fails while a second master is known, and says how it shows. */
bool line_check_sole_master(const struct line *line, struct error *error);

/* The rest is for the exchange. */

/* Asks the link about other openers. Returns whether the port has been ours
 * alone since the last look. */
bool second_master_look(struct line *line);
/* So many more frames may come from the unit, and be no sign of another master.
 */
void second_master_expect(struct line *line, struct guard *guard,
                          unsigned count);
/* Counts a frame from the unit; `guard` is NULL for a unit that is not ours.
 * Returns whether a request of ours accounts for it. */
bool second_master_count(struct line *line, struct guard *guard);
/* Notes a frame of the unit that fits no request of ours. */
void second_master_note_stranger(struct guard *guard, const struct pdu *reply);
/* Fails with ERROR_LINK if the second master gets replies that look like this
 * request's. */
bool second_master_check_request(const struct line *line,
                                 const struct guard *guard,
                                 const struct request *request,
                                 struct error *error);
