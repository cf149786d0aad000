/* Modbus RTU: the unit, the PDU and a CRC. */
#include "modbus/frame_format.h"

#include <string.h>

#define OVERHEAD 3
#define HEAD_LENGTH 5

uint16_t frame_crc(const uint8_t *bytes, size_t length) {
  unsigned crc = 0xFFFF;
  for (size_t i = 0; i < length; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
  }
  return (uint16_t)crc;
}

static size_t wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]) {
  const struct pdu *pdu = &envelope->request->pdu;
  out[0] = envelope->unit;
  memcpy(out + 1, pdu->bytes, pdu->length);
  uint16_t crc = frame_crc(out, 1 + pdu->length);
  out[1 + pdu->length] = (uint8_t)crc;
  out[2 + pdu->length] = (uint8_t)(crc >> 8);
  return pdu->length + OVERHEAD;
}

static bool is_sound(const uint8_t *bytes, size_t available,
                     size_t pdu_length) {
  size_t length = pdu_length + OVERHEAD;
  return pdu_length > 0 && pdu_length <= PDU_MAX && length <= available &&
         frame_crc(bytes, length) == 0;
}

static bool starts_reply(const struct envelope *awaited, const uint8_t *bytes,
                         size_t pdu_length) {
  const struct request *request = awaited->request;
  return envelope_expects(awaited, bytes[0], bytes[1]) &&
         pdu_length <= PDU_MAX &&
         (bytes[1] & FUNCTION_EXCEPTION || request->form != FORM_READ ||
          pdu_length == request_reply_length(request));
}

static enum frame_search find(const struct envelope *awaited,
                              const uint8_t *bytes, size_t length,
                              struct frame *frame) {
  enum frame_search result = FRAME_NONE;
  for (size_t at = 0; at + OVERHEAD < length; at++) {
    const uint8_t *start = bytes + at;
    size_t available = length - at;
    size_t size = reply_own_length(awaited->request, start + 1, available - 1);
    bool awaited_header = starts_reply(awaited, start, size);
    if (awaited_header && awaited->request->form == FORM_HEAD_DATA &&
        size > HEAD_LENGTH && is_sound(start, available, HEAD_LENGTH))
      size = HEAD_LENGTH;
    if (awaited->quirks & QUIRK_PADDING && size > 0 &&
        is_sound(start, available, size + 1))
      size++;

    bool sound = is_sound(start, available, size);
    if (!sound && !awaited_header)
      continue;
    /* Data that happen to look like a frame must not cut the reply short. */
    if (size + OVERHEAD > available)
      return FRAME_NONE;
    frame->start = at;
    frame->end = at + size + OVERHEAD;
    frame->unit = start[0];
    frame->transaction = 0;
    frame->pdu.length = size;
    memcpy(frame->pdu.bytes, start + 1, size);
    if (sound)
      return FRAME_FOUND;
    result = FRAME_DAMAGED;
  }
  return result;
}

const struct frame_format format_rtu = {OVERHEAD, 1, wrap, find};
