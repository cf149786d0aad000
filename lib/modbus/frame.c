#include "modbus/frame_format.h"

const char *const framing_names[] = {"tcp", "rtu", "ascii", "udp", NULL};
const char *const quirk_names[] = {"any-unit", "any-transaction", "padding",
                                   "reconnect", NULL};

static const struct frame_format *const formats[] = {
    [FRAMING_TCP] = &format_tcp,
    [FRAMING_RTU] = &format_rtu,
    [FRAMING_ASCII] = &format_ascii,
    [FRAMING_UDP] = &format_tcp,
};

size_t frame_size(enum framing framing, size_t pdu_length) {
  return formats[framing]->overhead +
         formats[framing]->bytes_per_byte * pdu_length;
}

size_t frame_wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]) {
  return formats[envelope->framing]->wrap(envelope, out);
}

/* A pad follows the data. Some devices count it among a read's bytes, which
 * shows as half a register. */
static void drop_padding(const struct request *request, struct pdu *pdu) {
  uint8_t *bytes = pdu->bytes;
  if (pdu->length < 2)
    return;
  if (bytes[0] == FUNCTION_READ_HOLDING || bytes[0] == FUNCTION_READ_INPUT)
    bytes[1] &= 0xFE;
  size_t own = reply_own_length(request, bytes, pdu->length);
  if (own > 0 && own < pdu->length)
    pdu->length = own;
}

enum frame_search frame_find(const struct envelope *awaited,
                             const uint8_t *bytes, size_t length,
                             struct frame *frame) {
  enum frame_search search =
      formats[awaited->framing]->find(awaited, bytes, length, frame);
  if (search == FRAME_FOUND && awaited->quirks & QUIRK_PADDING)
    drop_padding(awaited->request, &frame->pdu);
  return search;
}

bool frame_answers(const struct frame *frame, const struct envelope *awaited) {
  return envelope_expects(awaited, frame->unit, frame->pdu.bytes[0]) &&
         (!envelope_is_numbered(awaited) ||
          frame->transaction == awaited->transaction) &&
         request_is_answered_by(awaited->request, frame->pdu.bytes,
                                frame->pdu.length);
}
