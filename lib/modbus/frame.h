/* PDUs on a wire: wrapping one, and finding one among received bytes. */
#pragma once

#include "modbus/pdu.h"

/* An ASCII frame: a colon, two digits for each byte, and CR LF. */
#define FRAME_MAX (2 * (PDU_MAX + 2) + 3)

enum framing { FRAMING_TCP, FRAMING_RTU, FRAMING_ASCII, FRAMING_UDP };

/* Departures from the standard that a link puts up with. */
enum quirk {
  QUIRK_ANY_UNIT = 1,
  QUIRK_ANY_TRANSACTION = 2,
  QUIRK_PADDING = 4,
  QUIRK_RECONNECT = 8,
};

/* In the order of the enums, then NULL. */
extern const char *const framing_names[], *const quirk_names[];

/* Whether its frames are those of a serial line: a checksum, and no transaction
 * id. */
static inline bool framing_is_serial(enum framing framing) {
  return framing == FRAMING_RTU || framing == FRAMING_ASCII;
}

/* A request on its way to one unit. */
struct envelope {
  enum framing framing;
  uint8_t unit;
  uint16_t transaction;
  const struct request *request;
  unsigned quirks;
};

/* Whether a reply must carry the request's transaction id. */
static inline bool envelope_is_numbered(const struct envelope *envelope) {
  return !framing_is_serial(envelope->framing) &&
         !(envelope->quirks & QUIRK_ANY_TRANSACTION);
}

/* A whole frame among received bytes. */
struct frame {
  size_t start, end;
  uint8_t unit;
  uint16_t transaction;
  struct pdu pdu; /* of a sound frame; without what QUIRK_PADDING allows */
};

enum frame_search {
  FRAME_NONE,    /* not yet */
  FRAME_FOUND,   /* sound, though perhaps not the reply */
  FRAME_DAMAGED, /* the reply's header and length, but a wrong checksum */
};

uint16_t frame_crc(const uint8_t *bytes, size_t length);
/* The bytes of a frame with a PDU of that length. */
size_t frame_size(enum framing framing, size_t pdu_length);

size_t frame_wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]);

/* Finds the first frame, skipping bytes that belong to none. A frame ends by
 * its length or its end mark, so pauses within it do not matter. */
enum frame_search frame_find(const struct envelope *awaited,
                             const uint8_t *bytes, size_t length,
                             struct frame *frame);

/* Whether the frame is the reply, or an exception, to this very request. */
bool frame_answers(const struct frame *frame, const struct envelope *awaited);
