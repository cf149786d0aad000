/* RTU, ASCII and Modbus TCP frames, from the server's side. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FRAME_MAX_BYTES 260
#define TCP_HEADER_BYTES 6 /* ahead of the unit id */
#define FRAME_BROKEN SIZE_MAX

enum frames { FRAMES_RTU, FRAMES_ASCII, FRAMES_TCP };

uint16_t sim_crc(const uint8_t *bytes, size_t length);
bool sim_crc_matches(const uint8_t *frame, size_t length);
/* Returns the new length. */
size_t sim_crc_append(uint8_t *frame, size_t length);

/* The length of the request that `bytes` start with: 0 until all of it is
 * there, FRAME_BROKEN if it can be none. */
size_t sim_request_length(enum frames framing, const uint8_t *bytes,
                          size_t length);

/* A request without its framing: the unit, then the PDU. */
struct message {
  uint8_t bytes[FRAME_MAX_BYTES];
  size_t length;
  bool sound; /* its checksum's verdict */
};
/* Takes what sim_request_length() has measured. */
void sim_unwrap(enum frames framing, const uint8_t *frame, size_t length,
                struct message *message);
/* Frames the unit and the PDU at `message`, and returns the frame's length. */
size_t sim_wrap(enum frames framing, const uint8_t transaction[2],
                const uint8_t *message, size_t length, uint8_t *frame);
/* The bytes on the serial line for such a PDU; behind Modbus TCP, those of RTU.
 */
size_t sim_wire_bytes(enum frames framing, size_t pdu_length);
