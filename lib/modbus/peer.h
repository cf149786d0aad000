/* One unit on a line, and what the line remembers of it. */
#pragma once

#include "base/error.h"
#include "modbus/reply_ledger.h"

enum cause {
  CAUSE_TIMEOUT,
  CAUSE_CRC,
  CAUSE_MISMATCH,
  CAUSE_LATE,
  CAUSE_STRAY,
  CAUSE_ECHO,
  CAUSE_EXCEPTION,
  CAUSE_GATEWAY,
  CAUSE_LINK,
  CAUSE_COUNT,
};
extern const char *const cause_names[CAUSE_COUNT];

/* What it takes to tell the unit's reply from others: see reply_guard.h. */
struct guard {
  struct ledger ledger;
  bool in_step;          /* it owes nothing beyond the ledger */
  int64_t greeted_us;    /* until then: when its first reply came, or 0 */
  int64_t wary_until_us; /* a second reply is listened for until then */
  int64_t latency_us;    /* of its last reply, beyond the wire time */
  uint32_t last_reply, last_late; /* digests, to know a copy by */

  /* Kept by second_master.c. */
  unsigned unanswered;         /* our requests that no frame has come for */
  int64_t unanswered_until_us; /* then they are forgotten */
  uint8_t foreign_lengths[(PDU_MAX + 8) / 8]; /* a bit for each PDU length */
};

struct peer {
  uint8_t unit;
  bool silent; /* its last request timed out */
  /* The serial port was lost since this was cleared. Its name may now belong to
   * another adapter, and so to other units. */
  bool port_was_lost;
  struct guard *guard; /* shared by the peers that have one unit */
  struct guard own_guard;
  /* After "device busy", it gets a longer silence for a while. */
  int64_t rest_us, rest_until_us;
  bool held_in_vain;    /* the line was left to it, and no late reply has come
                           since */
  int64_t late_us;      /* when a late reply last came */
  struct error failure; /* of its last request that failed */
  uint64_t requests, errors[CAUSE_COUNT];
  uint64_t replies;
  int64_t response_us; /* from request to end of reply, summed over `replies` */
  struct peer *next;
};
