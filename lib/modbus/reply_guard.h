/* Decides whose reply a frame is, and whether that is beyond doubt.
 * docs/late-replies.md gives the rules and the reasons. */
#pragma once

#include "modbus/exchange.h"

/* The unit's ledger, without the debts that have lapsed. */
const struct ledger *guard_ledger(const struct line *line, struct peer *peer);
/* Any unit may owe replies that no ledger knows of. */
void guard_lose_step(struct line *line);
/* A second master that spoke while the link was closed has not been heard, so
 * the line listens after each reply for a while. */
void guard_note_reopening(struct exchange *x);

/* Fails if no reply to the request could be trusted, so that it is not sent. */
bool guard_admit(struct exchange *x, struct error *error);
/* Takes the frame as the reply or as a late one. Returns false if it is
 * neither. */
bool guard_take_frame(struct exchange *x, const struct frame *frame);
/* The request's reply may still come. */
void guard_note_debt(struct exchange *x);

/* After a reply: how long to listen for another. 0 on a healthy line. */
int64_t guard_listening_us(const struct exchange *x);
/* After the listening: whether the reply is surely this inquiry's. */
bool guard_believes(struct exchange *x);
