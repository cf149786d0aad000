/* Modbus ASCII: a colon; the unit, the PDU and an LRC in hexadecimal; CR LF. */
#include "modbus/frame_format.h"

#include <string.h>

#define OVERHEAD 7
#define BODY_MAX (PDU_MAX + 2)

static uint8_t sum(const uint8_t *bytes, size_t length) {
  unsigned total = 0;
  for (size_t i = 0; i < length; i++)
    total += bytes[i];
  return (uint8_t)total;
}

static size_t wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]) {
  static const uint8_t digits[] = "0123456789ABCDEF";
  const struct pdu *pdu = &envelope->request->pdu;
  uint8_t body[BODY_MAX] = {envelope->unit};
  memcpy(body + 1, pdu->bytes, pdu->length);
  body[1 + pdu->length] = (uint8_t)-sum(body, 1 + pdu->length);

  size_t length = 0;
  out[length++] = ':';
  for (size_t i = 0; i < pdu->length + 2; i++) {
    out[length++] = digits[body[i] >> 4];
    out[length++] = digits[body[i] & 0xF];
  }
  out[length++] = '\r';
  out[length++] = '\n';
  return length;
}

static int digit_value(uint8_t character) {
  if (character >= '0' && character <= '9')
    return character - '0';
  int letter = character | 0x20;
  return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

/* The number of bytes between the colon at `text` and its CR LF; 0 if it starts
 * no whole frame. */
static size_t decode(const uint8_t *text, size_t available,
                     uint8_t body[BODY_MAX]) {
  size_t count = 0;
  for (size_t at = 1; at + 1 < available; at += 2) {
    if (text[at] == '\r' && text[at + 1] == '\n')
      return count;
    int high = digit_value(text[at]), low = digit_value(text[at + 1]);
    if (high < 0 || low < 0 || count == BODY_MAX)
      break;
    body[count++] = (uint8_t)(high << 4 | low);
  }
  return 0;
}

static enum frame_search find(const struct envelope *awaited,
                              const uint8_t *bytes, size_t length,
                              struct frame *frame) {
  enum frame_search result = FRAME_NONE;
  for (size_t at = 0; at < length; at++) {
    uint8_t body[BODY_MAX];
    size_t count = bytes[at] == ':' ? decode(bytes + at, length - at, body) : 0;
    if (count < 3)
      continue;
    bool sound = sum(body, count) == 0;
    if (!sound && !envelope_expects(awaited, body[0], body[1]))
      continue;
    frame->start = at;
    frame->end = at + OVERHEAD + 2 * (count - 2);
    frame->unit = body[0];
    frame->transaction = 0;
    frame->pdu.length = count - 2;
    memcpy(frame->pdu.bytes, body + 1, count - 2);
    if (sound)
      return FRAME_FOUND;
    result = FRAME_DAMAGED;
  }
  return result;
}

const struct frame_format format_ascii = {OVERHEAD, 2, wrap, find};
