#include "framing.h"

#define RTU_MAX_BYTES 256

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

size_t sim_rtu_request_length(const uint8_t *bytes, size_t length) {
  if (length < 4)
    return 0;
  size_t expected = rtu_expected_length(bytes, length);
  if (expected > RTU_MAX_BYTES)
    return FRAME_BROKEN;
  return expected <= length ? expected : 0;
}

size_t sim_tcp_request_length(const uint8_t *bytes, size_t length) {
  if (length < TCP_HEADER_BYTES)
    return 0;
  size_t expected = TCP_HEADER_BYTES + ((size_t)bytes[4] << 8 | bytes[5]);
  if (bytes[2] || bytes[3] || expected < TCP_HEADER_BYTES + 2 ||
      expected > FRAME_MAX_BYTES)
    return FRAME_BROKEN;
  return expected <= length ? expected : 0;
}
