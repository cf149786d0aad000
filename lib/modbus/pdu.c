#include "modbus/pdu.h"

#include <string.h>

#define HEAD_LENGTH 5     /* function, address, count or value */
#define IDENTITY_HEADER 7 /* up to and including the number of objects */

static void put_byte(struct pdu *pdu, size_t byte) {
  pdu->bytes[pdu->length++] = (uint8_t)byte;
}

static void put_word(struct pdu *pdu, uint16_t word) {
  put_byte(pdu, word >> 8);
  put_byte(pdu, word & 0xFFU);
}

size_t span_bytes(struct span span) {
  return table_has_bits(span.table) ? (span.count + 7U) / 8 : 2U * span.count;
}

struct request request_read(struct span span) {
  static const uint8_t functions[] = {
      [TABLE_COIL] = FUNCTION_READ_COILS,
      [TABLE_DISCRETE] = FUNCTION_READ_DISCRETES,
      [TABLE_INPUT] = FUNCTION_READ_INPUT,
      [TABLE_HOLDING] = FUNCTION_READ_HOLDING,
  };
  struct request request = {.form = FORM_READ};
  put_byte(&request.pdu, functions[span.table]);
  put_word(&request.pdu, span.address);
  put_word(&request.pdu, span.count);
  return request;
}

struct request request_write(struct span span, const uint16_t *words,
                             bool single) {
  bool coils = span.table == TABLE_COIL;
  struct request request = {.form = single ? FORM_ECHO : FORM_HEAD};
  struct pdu *pdu = &request.pdu;
  if (single) {
    put_byte(pdu, coils ? FUNCTION_WRITE_COIL : FUNCTION_WRITE_REGISTER);
    put_word(pdu, span.address);
    put_word(pdu, coils && words[0] ? 0xFF00 : words[0]);
    return request;
  }

  put_byte(pdu, coils ? FUNCTION_WRITE_COILS : FUNCTION_WRITE_REGISTERS);
  put_word(pdu, span.address);
  put_word(pdu, span.count);
  put_byte(pdu, span_bytes(span));
  for (unsigned i = 0; i < span.count; i++) {
    if (!coils) {
      put_word(pdu, words[i]);
      continue;
    }
    if (i % 8 == 0)
      put_byte(pdu, 0);
    if (words[i])
      pdu->bytes[pdu->length - 1] |= (uint8_t)(1U << i % 8);
  }
  return request;
}

struct request request_raw(const uint8_t *bytes, size_t length,
                           enum reply_form form) {
  struct request request = {.pdu.length = length, .form = form};
  memcpy(request.pdu.bytes, bytes, length);
  return request;
}

size_t request_reply_length(const struct request *request) {
  const uint8_t *bytes = request->pdu.bytes;
  bool bits = bytes[0] <= FUNCTION_READ_DISCRETES;
  size_t data = span_bytes((struct span){
      .table = bits ? TABLE_COIL : TABLE_HOLDING, .count = word_at(bytes + 3)});
  switch (request->form) {
  case FORM_READ:
    return 2 + data;
  case FORM_ECHO:
    return request->pdu.length;
  case FORM_HEAD:
    return HEAD_LENGTH;
  case FORM_HEAD_DATA:
    return HEAD_LENGTH + data;
  default:
    return PDU_MAX;
  }
}

/* 0 while more bytes are needed to tell. */
static size_t reply_identity_length(const uint8_t *pdu, size_t length) {
  if (length < IDENTITY_HEADER)
    return 0;
  size_t end = IDENTITY_HEADER;
  for (unsigned objects = pdu[IDENTITY_HEADER - 1]; objects > 0; objects--) {
    if (end + 2 > length)
      return 0;
    end += 2U + pdu[end + 1];
  }
  return end;
}

size_t reply_own_length(const struct request *request, const uint8_t *pdu,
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
  case FUNCTION_SERVER_ID:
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

int reply_exception(const struct pdu *reply) {
  return reply->length == 2 && reply->bytes[0] & FUNCTION_EXCEPTION
             ? reply->bytes[1]
             : 0;
}

bool request_is_answered_by(const struct request *request, const uint8_t *pdu,
                            size_t length) {
  const uint8_t *asked = request->pdu.bytes;
  if (length == 2 && pdu[0] == (asked[0] | FUNCTION_EXCEPTION))
    return true;
  if (length == 0 || pdu[0] != asked[0])
    return false;

  size_t expected = request_reply_length(request);
  switch (request->form) {
  case FORM_READ:
    return length == expected && pdu[1] == length - 2;
  case FORM_ECHO:
  case FORM_HEAD:
    return length == expected && memcmp(pdu, asked, length) == 0;
  case FORM_HEAD_DATA:
    return (length == expected || length == HEAD_LENGTH) &&
           memcmp(pdu, asked, HEAD_LENGTH) == 0;
  case FORM_COUNTED:
    return length >= 2 && pdu[1] == length - 2;
  case FORM_IDENTITY:
    return reply_identity_length(pdu, length) == length && pdu[1] == asked[1];
  }
  return false;
}

void reply_unpack(const struct pdu *reply, struct span span, uint16_t *words) {
  const uint8_t *data = reply->bytes + 2;
  for (unsigned i = 0; i < span.count; i++)
    words[i] = (uint16_t)(table_has_bits(span.table)
                              ? ((unsigned)data[i / 8] >> i % 8) & 1U
                              : word_at(data + 2 * i));
}

bool exception_is_interim(int exception) {
  return exception == EXCEPTION_ACKNOWLEDGE || exception == EXCEPTION_BUSY ||
         exception == EXCEPTION_GATEWAY_PATH ||
         exception == EXCEPTION_GATEWAY_TARGET;
}

const char *exception_meaning(int exception) {
  switch (exception) {
  case EXCEPTION_FUNCTION:
    return "function not supported, or request damaged";
  case EXCEPTION_ADDRESS:
    return "no such register, or read-only";
  case EXCEPTION_VALUE:
    return "value out of range";
  case 0x04:
    return "device failure";
  case EXCEPTION_ACKNOWLEDGE:
    return "accepted, but not finished";
  case EXCEPTION_BUSY:
    return "device busy";
  case 0x08:
    return "memory parity error";
  case EXCEPTION_GATEWAY_PATH:
    return "the gateway has no path to the instrument";
  case EXCEPTION_GATEWAY_TARGET:
    return "the instrument does not answer the gateway";
  default:
    return "not a standard exception";
  }
}
