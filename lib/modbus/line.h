/* A line is a link with Modbus's rules on it: one request at a time, silence
 * before each, and every reply checked against its request. It opens and
 * reopens the link by itself. One thread uses it. */
#pragma once

#include "modbus/link.h"
#include "modbus/reply_ledger.h"
#include "model/profile.h"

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

/* One unit on the line. */
struct peer {
  uint8_t unit;
  bool silent; /* its last request timed out */
  /* The serial port was lost since this was cleared. Its name may now belong to
   * another adapter, and so to other units. */
  bool port_was_lost;
  struct ledger ledger;
  /* May be asked for its identity (0x2B, 0x11) to settle the ledger. Without
   * that, a unit with few kinds of reply waits for its debts to lapse. */
  bool takes_spares;
  unsigned ambiguous;   /* replies that fitted both a debt and the request */
  struct error failure; /* of its last request that failed */
  uint64_t requests, errors[CAUSE_COUNT];
  uint64_t replies;
  int64_t response_us; /* from request to end of reply, summed over `replies` */
  struct peer *next;
};

struct line {
  struct link_settings settings; /* with the defaults filled in */
  struct link *link;
  struct peer *peers;
  double character_us; /* 0 where bytes take no time that we know of */

  /* Optional: sees every frame sent and every piece received. */
  void (*trace)(void *context, bool sent, const uint8_t *bytes, size_t length);
  void *trace_context;

  /* Optional: called ahead of each attempt at a request that changes nothing.
   * It may use the line for other peers. `doubtful` if no reply is likely. */
  void (*pause)(void *context, const struct peer *peer, bool doubtful);
  void *pause_context;

  int64_t busy_us; /* time in exchanges and their silences, in all */

  bool is_open;
  uint16_t transaction;
  unsigned timeouts;     /* in a row, with not a byte in between */
  int64_t heard_us;      /* when the line was last active */
  int64_t hold_until_us; /* for a late reply */
  int64_t ready_us;      /* the end of ConnectDelay */
  int64_t reopen_us;
  struct error open_error;
  uint8_t received[4 * FRAME_MAX];
  size_t received_length;
};

/* Fills in what the settings leave to the models on the line; opens nothing.
 * Set `link` next, usually to link_new(&line->settings, ...). */
void line_init(struct line *line, const struct link_settings *settings,
               const struct profile *const *profiles, size_t profile_count);
/* Closes and frees the link. */
void line_finish(struct line *line);

/* Does nothing if it is open, and tries at most once a second. */
bool line_open(struct line *line, struct error *error);
void line_close(struct line *line);
/* Closes a link that has failed, names it in `error`, and returns false. */
bool line_lose(struct line *line, struct error *error);

void line_attach(struct line *line, struct peer *peer);
void line_detach(struct line *line, struct peer *peer);

int64_t line_now_us(const struct line *line);
int64_t line_wall_us(const struct line *line);

int64_t line_wire_us(const struct line *line, size_t bytes);
/* The bytes of a request and its reply on the wire, plus the silence. */
int64_t line_cost_us(const struct line *line, size_t request_pdu_length,
                     size_t reply_pdu_length);

enum exchange_flags {
  /* The point is to empty the peer's ledger, and any reply will do. Another
   * read may go in its place; or none, while every reply would look like one
   * that is owed, and then the last failure is given again. */
  EXCHANGE_SETTLE = 1,
  /* The request tests for a register: an exception is not counted. */
  EXCHANGE_EXPECT_REFUSAL = 2,
  /* The request relies on what is known of the unit, so it is not sent if
   * `port_was_lost`. */
  EXCHANGE_KNOWN_UNIT = 4,
};

/* Sends the request once and waits for its reply. An exception fails with
 * ERROR_REFUSED, or ERROR_SILENT if a gateway sent it. `sent`, if given, tells
 * whether the request may have reached the wire. */
bool line_exchange(struct line *line, struct peer *peer,
                   const struct request *request, unsigned flags,
                   struct pdu *reply, bool *sent, struct error *error);
