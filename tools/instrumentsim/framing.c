#include "framing.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RTU_MAX_BYTES 256
#define ASCII_MIN_BYTES 9
#define ASCII_MAX_BYTES 513

uint16_t sim_crc(const uint8_t *bytes, size_t length) {
  unsigned crc = 0xFFFF;
  for (size_t i = 0; i < length; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
  }
  return (uint16_t)crc;
}

bool sim_crc_matches(const uint8_t *frame, size_t length) {
  return length >= 4 && sim_crc(frame, length) == 0;
}

size_t sim_crc_append(uint8_t *frame, size_t length) {
  uint16_t crc = sim_crc(frame, length);
  frame[length] = (uint8_t)crc;
  frame[length + 1] = (uint8_t)(crc >> 8);
  return length + 2;
}

/* A pty keeps no pauses, so a frame ends by its function where that tells, and
 * otherwise where the bytes so far have a good CRC. */
static size_t rtu_expected_length(const uint8_t *bytes, size_t length) {
  switch (bytes[1]) {
  case 1:
  case 2:
  case 3:
  case 4:
  case 5:
  case 6:
    return 8;
  case 15:
  case 16:
  case 0x41:
    return length < 7 ? 9 : 9U + bytes[6];
  case 0x2B:
    return 7;
  case 0x39:
  case 0x40:
  case 0x44:
  case 0x45:
    return 4;
  case 0x42:
  case 0x43:
    return 5;
  default:
    if (sim_crc_matches(bytes, length))
      return length;
    return bytes[1] == 8 ? 8 : length + 1;
  }
}

static size_t rtu_request_length(const uint8_t *bytes, size_t length) {
  if (length < 4)
    return 0;
  size_t expected = rtu_expected_length(bytes, length);
  if (expected > RTU_MAX_BYTES)
    return FRAME_BROKEN;
  return expected <= length ? expected : 0;
}

static size_t tcp_request_length(const uint8_t *bytes, size_t length) {
  if (length < TCP_HEADER_BYTES)
    return 0;
  size_t expected = TCP_HEADER_BYTES + ((size_t)bytes[4] << 8 | bytes[5]);
  if (bytes[2] || bytes[3] || expected < TCP_HEADER_BYTES + 2 ||
      expected > FRAME_MAX_BYTES)
    return FRAME_BROKEN;
  return expected <= length ? expected : 0;
}

static size_t ascii_request_length(const uint8_t *bytes, size_t length) {
  if (length == 0)
    return 0;
  size_t end = 1;
  while (end < length && isxdigit(bytes[end]))
    end++;
  if (bytes[0] != ':' || end + 2 > ASCII_MAX_BYTES)
    return FRAME_BROKEN;
  if (end + 2 > length)
    return 0;
  bool whole = end % 2 == 1 && end + 2 >= ASCII_MIN_BYTES &&
               memcmp(bytes + end, "\r\n", 2) == 0;
  return whole ? end + 2 : FRAME_BROKEN;
}

size_t sim_request_length(enum frames framing, const uint8_t *bytes,
                          size_t length) {
  if (framing == FRAMES_ASCII)
    return ascii_request_length(bytes, length);
  return framing == FRAMES_TCP ? tcp_request_length(bytes, length)
                               : rtu_request_length(bytes, length);
}

static unsigned lrc(const uint8_t *bytes, size_t length) {
  unsigned rest = 0;
  while (length > 0)
    rest -= bytes[--length];
  return rest & 0xFF;
}

void sim_unwrap(enum frames framing, const uint8_t *frame, size_t length,
                struct message *message) {
  if (framing == FRAMES_ASCII) {
    size_t count = (length - 3) / 2;
    for (size_t i = 0; i < count; i++) {
      const char digits[] = {(char)frame[1 + 2 * i], (char)frame[2 + 2 * i],
                             '\0'};
      message->bytes[i] = (uint8_t)strtoul(digits, NULL, 16);
    }
    message->length = count - 1;
    message->sound = lrc(message->bytes, count) == 0;
    return;
  }
  bool tcp = framing == FRAMES_TCP;
  message->length = length - (tcp ? TCP_HEADER_BYTES : 2);
  message->sound = tcp || sim_crc_matches(frame, length);
  memcpy(message->bytes, tcp ? frame + TCP_HEADER_BYTES : frame,
         message->length);
}

size_t sim_wrap(enum frames framing, const uint8_t transaction[2],
                const uint8_t *message, size_t length, uint8_t *frame) {
  if (framing == FRAMES_ASCII) {
    char *text = (char *)frame;
    *text++ = ':';
    for (size_t i = 0; i < length; i++)
      text += snprintf(text, 3, "%02X", message[i]);
    text += snprintf(text, 5, "%02X\r\n", lrc(message, length));
    return (size_t)(text - (char *)frame);
  }
  if (framing == FRAMES_RTU) {
    memcpy(frame, message, length);
    return sim_crc_append(frame, length);
  }
  const uint8_t header[TCP_HEADER_BYTES] = {
      transaction[0],         transaction[1], 0, 0,
      (uint8_t)(length >> 8), (uint8_t)length};
  memcpy(frame, header, sizeof(header));
  memcpy(frame + sizeof(header), message, length);
  return sizeof(header) + length;
}

size_t sim_wire_bytes(enum frames framing, size_t pdu_length) {
  return framing == FRAMES_ASCII ? 2 * pdu_length + 7 : pdu_length + 3;
}
