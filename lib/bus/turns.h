/* How feeds, writes and alarm polls get the line in the middle of other work.
 * For the bus's worker. */
#pragma once

#include "bus/bus.h"

/* Has them served ahead of every attempt at a read, whoever makes it. */
void turns_attach(struct bus *bus);

/* Between tasks, or between the requests of a poll of `polled`: what is
 * pressing, what is urgent, and one feed that is due. */
void turns_serve(struct bus *bus, const struct peer *polled);
void turns_run(struct bus *bus, struct task *task);
/* The reads have had their turn, or have no use for it. */
void turns_note_read(struct bus *bus);

/* The difference between two of these is the bus time that a task has taken
 * itself, without what ran in its pauses. */
int64_t turns_own_us(const struct bus *bus);
