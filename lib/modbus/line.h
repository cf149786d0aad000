/* A line is a link with Modbus's rules on it: one request at a time, silence
 * before each, and every reply checked against its request. It opens and
 * reopens the link by itself. One thread uses it. */
#pragma once

#include "modbus/connection_reuse.h"
#include "modbus/link.h"
#include "modbus/peer.h"
#include "modbus/second_master.h"
#include "model/profile.h"

struct line {
  struct link_settings settings; /* with the defaults filled in */
  struct link *link;
  struct peer *peers;
  double character_us; /* 0 where bytes take no time that we know of */

  /* Optional: sees every frame sent and every piece received. */
  void (*trace)(void *context, bool sent, const uint8_t *bytes, size_t length);
  void *trace_context;
  const struct envelope
      *sending; /* for `trace`, while it is shown a sent frame */

  /* Optional: called ahead of each attempt at a request that changes nothing.
   * It may use the line for other peers. `doubtful` if no reply is likely. */
  void (*pause)(void *context, const struct peer *peer, bool doubtful);
  void *pause_context;

  int64_t busy_us; /* time in exchanges and their silences, in all */

  bool is_open;
  uint16_t transaction;
  uint16_t late_transaction; /* of the last late reply */
  uint32_t inquiries;
  struct reuse reuse;
  struct second_master second_master;
  int64_t heard_us;      /* when the line was last active */
  int64_t hold_until_us; /* for a late reply */
  int64_t ready_us;      /* the end of ConnectDelay */
  int64_t reopen_us;
  struct error open_error;
  uint8_t received[3 * FRAME_MAX];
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

/* NULL if no peer has that unit. */
struct peer *line_find_peer(const struct line *line, uint8_t unit);

int64_t line_now_us(const struct line *line);
int64_t line_wall_us(const struct line *line);

int64_t line_wire_us(const struct line *line, size_t bytes);
/* The time that a frame with such a PDU takes on the serial line. */
int64_t line_frame_us(const struct line *line, size_t pdu_length);
/* The bytes of a request and its reply on the wire, plus the silence. */
int64_t line_cost_us(const struct line *line, size_t request_pdu_length,
                     size_t reply_pdu_length);

enum exchange_flags {
  /* Any reply from the unit will do, since its data are not used. */
  EXCHANGE_PROBE = 1,
  /* The request tests for a register: an exception is not counted. */
  EXCHANGE_EXPECT_REFUSAL = 2,
  /* The request relies on what is known of the unit, so it is not sent if
   * `port_was_lost`. */
  EXCHANGE_KNOWN_UNIT = 4,
  /* The request changes something, and will not be sent again. */
  EXCHANGE_ONCE = 8,
  /* The unit may be asleep, and doze off again while the line is left to it. */
  EXCHANGE_MAY_DOZE = 16,
};

/* One request, over all the times that it is sent. A reply to any of them is a
 * reply to the inquiry. Set the first two fields, and zero the rest. */
struct inquiry {
  const struct request *request;
  unsigned flags;

  bool sent; /* it may have reached the wire */
  /* The last failure says nothing against the unit: the reply was in doubt, or
   * the connection had gone. Asking again at once will get further. This is set
   * only so many times. */
  bool again;
  uint32_t number;
  unsigned repeats, doubts;
};

/* Sends the request once and waits for its reply. An exception fails with
 * ERROR_REFUSED, or ERROR_SILENT if a gateway sent it. */
bool line_exchange(struct line *line, struct peer *peer,
                   struct inquiry *inquiry, struct pdu *reply,
                   struct error *error);
