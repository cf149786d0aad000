/* PDUs on a wire: wrapping one, and finding one among received bytes. */
#pragma once

#include "modbus/pdu.h"

#define FRAME_MAX (PDU_MAX + 7)

enum framing { FRAMING_TCP, FRAMING_RTU };
/* In the order of the enum, then NULL. */
extern const char *const framing_names[];

/* Whether its frames are those of a serial line: a checksum, and no transaction
 * id. */
static inline bool framing_is_serial(enum framing framing) {
  return framing == FRAMING_RTU;
}

/* A request on its way to one unit. */
struct envelope {
  enum framing framing;
  uint8_t unit;
  uint16_t transaction;
  const struct request *request;
};

/* A whole frame among received bytes; `pdu` points into them. */
struct frame {
  size_t start, end;
  uint8_t unit;
  uint16_t transaction;
  const uint8_t *pdu;
  size_t pdu_length;
};

enum frame_search {
  FRAME_NONE,    /* not yet */
  FRAME_FOUND,   /* sound, though perhaps not the reply */
  FRAME_DAMAGED, /* the reply's header and length, but a wrong CRC */
};

uint16_t frame_crc(const uint8_t *bytes, size_t length);
/* The bytes that the framing adds to a PDU. */
size_t frame_overhead(enum framing framing);
size_t frame_wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]);

/* Finds the first frame, skipping bytes that belong to none. A frame ends by
 * its length, so pauses within it do not matter. */
enum frame_search frame_find(const struct envelope *awaited,
                             const uint8_t *bytes, size_t length,
                             struct frame *frame);

/* Whether the frame is the reply, or an exception, to this very request. */
bool frame_answers(const struct frame *frame, const struct envelope *awaited);
