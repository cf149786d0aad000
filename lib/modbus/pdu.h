/* Modbus requests, and what makes a PDU the reply to one. No I/O. */
#pragma once

#include "model/point.h"

#define PDU_MAX 253

enum {
  FUNCTION_READ_COILS = 0x01,
  FUNCTION_READ_DISCRETES = 0x02,
  FUNCTION_READ_HOLDING = 0x03,
  FUNCTION_READ_INPUT = 0x04,
  FUNCTION_WRITE_COIL = 0x05,
  FUNCTION_WRITE_REGISTER = 0x06,
  FUNCTION_DIAGNOSTICS = 0x08,
  FUNCTION_WRITE_COILS = 0x0F,
  FUNCTION_WRITE_REGISTERS = 0x10,
  FUNCTION_SERVER_ID = 0x11,
  FUNCTION_IDENTITY = 0x2B,
  FUNCTION_EXCEPTION = 0x80,
};

enum {
  EXCEPTION_FUNCTION = 0x01,
  EXCEPTION_ADDRESS = 0x02,
  EXCEPTION_VALUE = 0x03,
  EXCEPTION_ACKNOWLEDGE = 0x05,
  EXCEPTION_BUSY = 0x06,
  EXCEPTION_GATEWAY_PATH = 0x0A,
  EXCEPTION_GATEWAY_TARGET = 0x0B,
};

struct pdu {
  size_t length;
  uint8_t bytes[PDU_MAX];
};

enum reply_form {
  FORM_READ,      /* a byte count that follows from the request, and data */
  FORM_ECHO,      /* the request itself */
  FORM_HEAD,      /* the request's function, address and count */
  FORM_HEAD_DATA, /* the same, perhaps followed by that many registers */
  FORM_COUNTED,   /* any byte count, and data */
  FORM_IDENTITY,  /* the objects of function 0x2B */
};

struct request {
  struct pdu pdu;
  enum reply_form form;
};

/* A run of registers, coils or discrete inputs. */
struct span {
  enum table table;
  uint16_t address, count;
};

static inline bool table_has_bits(enum table table) {
  return table == TABLE_COIL || table == TABLE_DISCRETE;
}

static inline uint16_t word_at(const uint8_t *bytes) {
  return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

/* The data bytes that a span takes on the wire. */
size_t span_bytes(struct span span);

struct request request_read(struct span span);
/* Function 05 or 06 if `single`, else 15 or 16. A coil is one word, 0 or 1. */
struct request request_write(struct span span, const uint16_t *words,
                             bool single);
/* `length` is 1 to PDU_MAX. */
struct request request_raw(const uint8_t *bytes, size_t length,
                           enum reply_form form);

/* The length of the reply's PDU; PDU_MAX where only the reply can tell. */
size_t request_reply_length(const struct request *request);
/* Whether these bytes are a well-formed reply or exception to it. */
bool request_is_answered_by(const struct request *request, const uint8_t *pdu,
                            size_t length);

/* The length that a reply which starts with these bytes gives itself, whether
 * to `request` or to another: 0 if no reply starts so, and more than
 * `available` if that cannot be told yet. */
size_t reply_own_length(const struct request *request, const uint8_t *pdu,
                        size_t available);
/* The exception's code, or 0 for another reply. */
int reply_exception(const struct pdu *reply);
/* One word per register or bit of an accepted read reply. */
void reply_unpack(const struct pdu *reply, struct span span, uint16_t *words);

/* Whether the real reply may still follow this exception. */
bool exception_is_interim(int exception);
const char *exception_meaning(int exception);
