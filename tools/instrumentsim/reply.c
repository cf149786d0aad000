#include "reply.h"

#include "state.h"

#include <string.h>

/* These leave a reply that a master can take as it comes. */
#define HARMLESS                                                               \
  (FAULT_BIT(FAULT_IGNORE_WRITE) | FAULT_BIT(FAULT_EXCEPTION) |                \
   FAULT_BIT(FAULT_REFUSED) | FAULT_BIT(FAULT_GARBLED_REQUEST))

int64_t sim_reply_delay_us(const struct effects *effects, uint64_t *random) {
  const struct fault *late = sim_effect(effects, FAULT_LATE);
  const struct fault *slow = sim_effect(effects, FAULT_SLOW);
  int64_t delay_us = late ? late->delay_us : 0;
  if (slow)
    delay_us += slow->delay_us +
                sim_random(random) % (slow->max_delay_us - slow->delay_us + 1);
  return delay_us;
}

/* Each register becomes a 32-bit one. */
static void widen(struct exchange *exchange) {
  uint8_t *pdu = exchange->reply;
  size_t count = pdu[1] / 2U;
  if ((pdu[0] != 3 && pdu[0] != 4) || 2 + 4 * count > PDU_MAX_BYTES)
    return;
  for (size_t i = count; i-- > 0;) {
    memmove(pdu + 4 + 4 * i, pdu + 2 + 2 * i, 2);
    memset(pdu + 2 + 4 * i, 0, 2);
  }
  pdu[1] = (uint8_t)(4 * count);
  exchange->reply_length = 2 + 4 * count;
}

static void spoil_pdu(struct exchange *exchange,
                      const struct effects *effects) {
  uint8_t *pdu = exchange->reply;
  bool has_byte_count = pdu[0] <= 4 || (pdu[0] >= 0x43 && pdu[0] <= 0x45);
  if (sim_effect(effects, FAULT_WRONG_ECHO) && !has_byte_count &&
      pdu[0] < 0x80 && exchange->reply_length > 1)
    pdu[exchange->reply_length - 1] ^= 1;
  if (sim_effect(effects, FAULT_WRONG_LENGTH)) {
    sim_exchange_put_word(exchange, 0x5A5A);
    if (has_byte_count)
      pdu[1] += 2;
  }
  if (sim_effect(effects, FAULT_WIDE_REGISTERS))
    widen(exchange);
  if (sim_effect(effects, FAULT_PADDED))
    sim_exchange_put_byte(exchange, 0xFF);
  /* 03 becomes 04 and 04 becomes 03, so that only the function is wrong. */
  if (sim_effect(effects, FAULT_WRONG_FUNCTION))
    pdu[0] ^= 7;
}

static size_t frame(const struct line *line, const uint8_t transaction[2],
                    const struct exchange *exchange,
                    const struct effects *effects, uint8_t *bytes) {
  uint8_t message[1 + sizeof(exchange->reply)] = {exchange->request->unit};
  const struct fault *fixed = sim_effect(effects, FAULT_FIXED_UNIT);
  if (fixed)
    message[0] = (uint8_t)fixed->number;
  if (sim_effect(effects, FAULT_WRONG_UNIT))
    message[0] = (uint8_t)(message[0] % 247 + 1);
  memcpy(message + 1, exchange->reply, exchange->reply_length);
  size_t length = sim_wrap(line->framing, transaction, message,
                           1 + exchange->reply_length, bytes);

  if (sim_effect(effects, FAULT_WRONG_TRANSACTION))
    bytes[0] ^= 0x80;
  if (sim_effect(effects, FAULT_ZERO_TRANSACTION))
    bytes[0] = bytes[1] = 0;
  if (sim_effect(effects, FAULT_LONG_EXCEPTION) && exchange->reply[0] & 0x80)
    bytes[5]++;
  if (sim_effect(effects, FAULT_SWAPPED_CRC)) {
    uint8_t low = bytes[length - 2];
    bytes[length - 2] = bytes[length - 1];
    bytes[length - 1] = low;
  }
  if (sim_effect(effects, FAULT_BAD_CRC) && line->framing == FRAMES_ASCII)
    bytes[length - 3] = bytes[length - 3] == '0' ? '1' : '0';
  else if (sim_effect(effects, FAULT_BAD_CRC))
    bytes[length - 1] ^= 0xFF;
  return length;
}

static void spoil_bytes(struct output *output, const struct effects *effects,
                        uint64_t *random) {

  if (sim_effect(effects, FAULT_CORRUPT)) {
    size_t bit = sim_random(random) % (8 * output->length);
    output->bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
  }
  const struct fault *fault = sim_effect(effects, FAULT_NOISE);
  if (fault) {
    output->length = fault->number;
    for (size_t i = 0; i < output->length; i++)
      output->bytes[i] = (uint8_t)sim_random(random);
  }
  fault = sim_effect(effects, FAULT_TRUNCATED);
  if (fault && fault->number < output->length)
    output->length = fault->number;
  fault = sim_effect(effects, FAULT_STRAY);
  if (fault) {
    memmove(output->bytes + fault->number, output->bytes, output->length);
    memcpy(output->bytes, fault->stray, fault->number);
    output->length += fault->number;
  }
}

void sim_reply_build(struct line *line, const uint8_t transaction[2],
                     struct exchange *exchange, const struct effects *effects,
                     struct output *output) {
  spoil_pdu(exchange, effects);
  output->length = frame(line, transaction, exchange, effects, output->bytes);
  spoil_bytes(output, effects, &line->sim->random);
  output->restamped = sim_effect(effects, FAULT_NEWEST_TRANSACTION) &&
                      !sim_effect(effects, FAULT_STRAY);
  output->faultless = (effects->kinds & ~HARMLESS) == 0;

  /* A gateway hears the whole serial frame before it sends any of its own. */
  if (line->framing == FRAMES_TCP) {
    output->start_us +=
        (int64_t)(exchange->reply_length + 3) * line->byte_ns / 1000;
    output->byte_ns = 0;
  }
  const struct fault *half = sim_effect(effects, FAULT_HALF);
  const struct fault *parted = half ? half : sim_effect(effects, FAULT_PIECES);
  if (parted) {
    output->piece_bytes = parted->number;
    output->pause_us = parted->delay_us;
    output->pauses = half ? 1 : OUTPUT_MAX_BYTES;
    output->yields = line->framing != FRAMES_TCP;
  }
}
