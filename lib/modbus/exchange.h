/* One sending of a request, as exchange.c, receive.c, reply_guard.c and
 * diagnosis.c share it. */
#pragma once

#include "modbus/line.h"

struct exchange {
  struct line *line;
  struct peer *peer;
  struct inquiry *inquiry;
  struct envelope envelope;
  uint8_t frame[FRAME_MAX];
  size_t frame_length;
  int64_t sent_us, answered_us;
  int64_t deadline_us; /* for the whole reply */

  bool sent;
  bool awaits_echo; /* with LocalEcho, until it has come */
  bool echoed;      /* without LocalEcho */
  bool damaged; /* what has come looks like the reply, with a bad checksum */
  bool only_damaged; /* and nothing else has come */
  bool saw_junk;     /* bytes that belong to no frame */
  bool acknowledged; /* with exception 05: the reply is to follow */

  bool answered;     /* `reply` is filled in */
  bool maybe_late;   /* but it may be the reply to another inquiry */
  bool contradicted; /* or another has come that fits as well */
  struct pdu *reply;

  uint8_t misfit[FRAME_MAX]; /* the last sound frame that fitted nothing */
  size_t misfit_length;
};
