/* Frames on a serial line and on Modbus TCP, from the server's side. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FRAME_MAX_BYTES 260
#define TCP_HEADER_BYTES 6 /* ahead of the unit id */
#define FRAME_BROKEN SIZE_MAX

uint16_t sim_crc(const uint8_t *bytes, size_t length);
bool sim_crc_matches(const uint8_t *frame, size_t length);
/* Returns the new length. */
size_t sim_crc_append(uint8_t *frame, size_t length);

/* The length of the request that `bytes` start with: 0 until all of it is
 * there, FRAME_BROKEN if it can be none. */
size_t sim_rtu_request_length(const uint8_t *bytes, size_t length);
size_t sim_tcp_request_length(const uint8_t *bytes, size_t length);
