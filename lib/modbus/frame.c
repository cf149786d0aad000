#include "modbus/frame.h"

#include <string.h>

#define TCP_HEADER 7 /* transaction, protocol, length, unit */
#define RTU_OVERHEAD 3

const char *const framing_names[] = {"tcp", "rtu", NULL};

uint16_t frame_crc(const uint8_t *bytes, size_t length) {
  unsigned crc = 0xFFFF;
  for (size_t i = 0; i < length; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
  }
  return (uint16_t)crc;
}

size_t frame_overhead(enum framing framing) {
  return framing == FRAMING_TCP ? TCP_HEADER : RTU_OVERHEAD;
}

size_t frame_wrap(const struct envelope *envelope, uint8_t out[FRAME_MAX]) {
  const struct pdu *pdu = &envelope->request->pdu;
  size_t length = 0;
  if (envelope->framing == FRAMING_TCP) {
    const uint8_t header[] = {(uint8_t)(envelope->transaction >> 8),
                              (uint8_t)envelope->transaction,
                              0,
                              0,
                              0,
                              (uint8_t)(pdu->length + 1)};
    memcpy(out, header, sizeof(header));
    length = sizeof(header);
  }
  out[length++] = envelope->unit;
  memcpy(out + length, pdu->bytes, pdu->length);
  length += pdu->length;
  if (envelope->framing == FRAMING_RTU) {
    uint16_t crc = frame_crc(out, length);
    out[length++] = (uint8_t)crc;
    out[length++] = (uint8_t)(crc >> 8);
  }
  return length;
}

/* The length of the PDU of a reply that starts so: 0 if none does, and more
 * than `available` if that cannot be told yet. */
static size_t rtu_pdu_length(const struct request *request, const uint8_t *pdu,
                             size_t available) {
  size_t counted = available < 2 ? 2 : 2U + pdu[1];
  if (pdu[0] & FUNCTION_EXCEPTION)
    return 2;
  if (pdu[0] == request->pdu.bytes[0] && request->form != FORM_READ) {
    if (request->form == FORM_COUNTED)
      return counted;
    if (request->form != FORM_IDENTITY)
      return request_reply_length(request);
  }
  switch (pdu[0]) {
  case FUNCTION_READ_COILS:
  case FUNCTION_READ_DISCRETES:
  case FUNCTION_READ_HOLDING:
  case FUNCTION_READ_INPUT:
    return counted;
  case FUNCTION_WRITE_COIL:
  case FUNCTION_WRITE_REGISTER:
  case FUNCTION_DIAGNOSTICS:
  case FUNCTION_WRITE_COILS:
  case FUNCTION_WRITE_REGISTERS:
    return 5;
  case FUNCTION_IDENTITY: {
    size_t length = reply_identity_length(pdu, available);
    return length ? length : available + 1;
  }
  default:
    return 0;
  }
}

static bool rtu_is_sound(const uint8_t *bytes, size_t available,
                         size_t pdu_length) {
  size_t length = pdu_length + RTU_OVERHEAD;
  return pdu_length > 0 && pdu_length <= PDU_MAX && length <= available &&
         frame_crc(bytes, length) == 0;
}

static bool rtu_starts_reply(const struct envelope *awaited,
                             const uint8_t *bytes, size_t pdu_length) {
  const struct request *request = awaited->request;
  if (bytes[0] != awaited->unit || pdu_length > PDU_MAX)
    return false;
  if (bytes[1] == (request->pdu.bytes[0] | FUNCTION_EXCEPTION))
    return true;
  return bytes[1] == request->pdu.bytes[0] &&
         (request->form != FORM_READ ||
          pdu_length == request_reply_length(request));
}

static enum frame_search rtu_find(const struct envelope *awaited,
                                  const uint8_t *bytes, size_t length,
                                  struct frame *frame) {
  enum frame_search result = FRAME_NONE;
  for (size_t at = 0; at + RTU_OVERHEAD < length; at++) {
    const uint8_t *start = bytes + at;
    size_t available = length - at;
    size_t size = rtu_pdu_length(awaited->request, start + 1, available - 1);
    bool awaited_header = rtu_starts_reply(awaited, start, size);
    if (awaited_header && awaited->request->form == FORM_HEAD_DATA &&
        size > 5 && rtu_is_sound(start, available, 5))
      size = 5;

    struct frame found = {.start = at,
                          .end = at + size + RTU_OVERHEAD,
                          .unit = start[0],
                          .pdu = start + 1,
                          .pdu_length = size};
    if (rtu_is_sound(start, available, size)) {
      *frame = found;
      return FRAME_FOUND;
    }
    /* Data that happen to look like a frame must not cut the reply short. */
    if (awaited_header && found.end > length)
      return FRAME_NONE;
    if (awaited_header) {
      *frame = found;
      result = FRAME_DAMAGED;
    }
  }
  return result;
}

/* The frame whose header is at `at`, whole or not. */
static bool tcp_header(const uint8_t *bytes, size_t length, size_t at,
                       struct frame *frame) {
  if (at + TCP_HEADER >= length)
    return false;
  size_t size = word_at(bytes + at + 4);
  if (word_at(bytes + at + 2) != 0 || size < 2 || size > PDU_MAX + 1)
    return false;
  *frame = (struct frame){.start = at,
                          .end = at + TCP_HEADER + size - 1,
                          .unit = bytes[at + TCP_HEADER - 1],
                          .transaction = word_at(bytes + at),
                          .pdu = bytes + at + TCP_HEADER,
                          .pdu_length = size - 1};
  return true;
}

/* With no CRC, the tail of an old reply can look like a header. So only the
 * awaited transaction anchors the search, and another frame counts only if it
 * ends before that one starts. */
static enum frame_search tcp_find(const struct envelope *awaited,
                                  const uint8_t *bytes, size_t length,
                                  struct frame *frame) {
  struct frame ours, next;
  size_t at = 0;
  while (at < length && !(tcp_header(bytes, length, at, &ours) &&
                          ours.transaction == awaited->transaction))
    at++;

  if (at > 0 && tcp_header(bytes, length, 0, frame) && frame->end <= at &&
      (frame->end == length || at < length ||
       tcp_header(bytes, length, frame->end, &next)))
    return FRAME_FOUND;
  if (at == length || ours.end > length)
    return FRAME_NONE;
  *frame = ours;
  return FRAME_FOUND;
}

enum frame_search frame_find(const struct envelope *awaited,
                             const uint8_t *bytes, size_t length,
                             struct frame *frame) {
  return awaited->framing == FRAMING_TCP
             ? tcp_find(awaited, bytes, length, frame)
             : rtu_find(awaited, bytes, length, frame);
}

bool frame_answers(const struct frame *frame, const struct envelope *awaited) {
  return frame->unit == awaited->unit &&
         (awaited->framing == FRAMING_RTU ||
          frame->transaction == awaited->transaction) &&
         request_is_answered_by(awaited->request, frame->pdu,
                                frame->pdu_length);
}
