/* What frame.c needs of each framing. */
#pragma once

#include "modbus/frame.h"

struct frame_format {
  size_t overhead, bytes_per_byte;
  size_t (*wrap)(const struct envelope *envelope, uint8_t out[FRAME_MAX]);
  enum frame_search (*find)(const struct envelope *awaited,
                            const uint8_t *bytes, size_t length,
                            struct frame *frame);
};

extern const struct frame_format format_rtu, format_ascii, format_tcp;

/* Whether a frame with this unit and function could be the reply. */
static inline bool envelope_expects(const struct envelope *awaited,
                                    uint8_t unit, uint8_t function) {
  return (unit == awaited->unit || awaited->quirks & QUIRK_ANY_UNIT) &&
         (function & ~FUNCTION_EXCEPTION) == awaited->request->pdu.bytes[0];
}
