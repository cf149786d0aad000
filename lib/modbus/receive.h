/* The only receive path: sorts the bytes on a line into the reply, late
 * replies, echoes and junk. For exchange.c, which judges them. */
#pragma once

#include "modbus/line.h"

struct exchange {
  struct line *line;
  struct peer *peer;
  struct envelope envelope;
  unsigned flags;
  uint8_t frame[FRAME_MAX];
  size_t frame_length;

  bool sent;
  bool awaits_echo;    /* with LocalEcho, until it has come */
  bool echoed;         /* without LocalEcho */
  bool damaged;        /* what has come looks like the reply, with a bad CRC */
  bool only_damaged;   /* and nothing else has come */
  bool heard_old;      /* this peer answered, but perhaps an older request */
  bool saw_junk;       /* bytes that belong to no frame */
  bool answered;       /* `reply` is filled in */
  char mismatch[96];   /* a sound frame that is not the reply */
  int64_t deadline_us; /* for the whole reply */
  struct pdu *reply;
};

/* Reads and discards until the line has been silent for long enough. */
bool receive_silence(struct exchange *x, struct error *error);
/* Reads until the reply or its deadline. Fails only if the link does. */
bool receive_reply(struct exchange *x, struct error *error);
