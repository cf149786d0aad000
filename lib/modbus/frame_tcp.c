/* Modbus TCP, and the same in UDP: a header with the length, and no checksum.
 */
#include "modbus/frame_format.h"

#include <string.h>

#define HEADER 7 /* transaction, protocol, length, unit */
#define EXCEPTION_LENGTH 2

static size_t wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]) {
  const struct pdu *pdu = &envelope->request->pdu;
  const uint8_t header[HEADER] = {(uint8_t)(envelope->transaction >> 8),
                                  (uint8_t)envelope->transaction,
                                  0,
                                  0,
                                  0,
                                  (uint8_t)(pdu->length + 1),
                                  envelope->unit};
  memcpy(out, header, HEADER);
  memcpy(out + HEADER, pdu->bytes, pdu->length);
  return HEADER + pdu->length;
}

/* Where the frame ends whose header is at `at`, whole or not; 0 if no header is
 * there. An exception ends with its code, whatever the header says. */
static size_t find_end(const uint8_t *bytes, size_t length, size_t at) {
  if (at + HEADER >= length)
    return 0;
  size_t size = word_at(bytes + at + 4);
  if (word_at(bytes + at + 2) != 0 || size < 2 || size > PDU_MAX + 1)
    return 0;
  return at + HEADER +
         (bytes[at + HEADER] & FUNCTION_EXCEPTION ? EXCEPTION_LENGTH
                                                  : size - 1);
}

static bool starts_reply(const struct envelope *awaited, const uint8_t *bytes,
                         size_t length, size_t at) {
  if (!find_end(bytes, length, at))
    return false;
  return envelope_is_numbered(awaited)
             ? word_at(bytes + at) == awaited->transaction
             : envelope_expects(awaited, bytes[at + HEADER - 1],
                                bytes[at + HEADER]);
}

static enum frame_search take(const uint8_t *bytes, size_t start, size_t end,
                              struct frame *frame) {
  frame->start = start;
  frame->end = end;
  frame->unit = bytes[start + HEADER - 1];
  frame->transaction = word_at(bytes + start);
  frame->pdu.length = end - start - HEADER;
  memcpy(frame->pdu.bytes, bytes + start + HEADER, frame->pdu.length);
  return FRAME_FOUND;
}

/* With no CRC, the tail of an old reply can look like a header. So only the
 * awaited reply anchors the search, and another frame counts only if it
 * ends before that one starts. */
static enum frame_search find(const struct envelope *awaited,
                              const uint8_t *bytes, size_t length,
                              struct frame *frame) {
  size_t at = 0;
  while (at < length && !starts_reply(awaited, bytes, length, at))
    at++;

  size_t end = at > 0 ? find_end(bytes, length, 0) : 0;
  if (end > 0 && end <= at &&
      (end == length || at < length || find_end(bytes, length, end)))
    return take(bytes, 0, end, frame);
  end = find_end(bytes, length, at);
  return end > 0 && end <= length ? take(bytes, at, end, frame) : FRAME_NONE;
}

const struct frame_format format_tcp = {HEADER, 1, wrap, find};
