#include "reply.h"

#include "state.h"

#include <string.h>

/* These leave a reply that a master can take as it comes. */
#define HARMLESS                                                               \
  (1U << FAULT_IGNORE_WRITE | 1U << FAULT_EXCEPTION | 1U << FAULT_REFUSED |    \
   1U << FAULT_GARBLED_REQUEST)

int64_t sim_reply_delay_us(const struct effects *effects, uint64_t *random) {
  const struct fault *late = sim_effect(effects, FAULT_LATE);
  const struct fault *slow = sim_effect(effects, FAULT_SLOW);
  int64_t delay_us = late ? late->delay_us : 0;
  if (slow)
    delay_us += slow->delay_us +
                sim_random(random) % (slow->max_delay_us - slow->delay_us + 1);
  return delay_us;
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
  /* 03 becomes 04 and 04 becomes 03, so that only the function is wrong. */
  if (sim_effect(effects, FAULT_WRONG_FUNCTION))
    pdu[0] ^= 7;
}

static size_t frame(const struct line *line, const uint8_t *request,
                    const struct exchange *exchange,
                    const struct effects *effects, uint8_t *bytes) {
  size_t length = 0;
  if (line->kind == LINE_TCP) {
    memcpy(bytes, request, 4);
    if (sim_effect(effects, FAULT_WRONG_TRANSACTION))
      bytes[0] ^= 0x80;
    bytes[4] = (uint8_t)((exchange->reply_length + 1) >> 8);
    bytes[5] = (uint8_t)(exchange->reply_length + 1);
    length = TCP_HEADER_BYTES;
  }
  uint8_t unit = exchange->request->unit;
  bytes[length++] =
      sim_effect(effects, FAULT_WRONG_UNIT) ? (uint8_t)(unit % 247 + 1) : unit;
  memcpy(bytes + length, exchange->reply, exchange->reply_length);
  length += exchange->reply_length;
  return line->kind == LINE_TCP ? length : sim_crc_append(bytes, length);
}

static void spoil_bytes(struct output *output, const struct effects *effects,
                        uint64_t *random) {
  if (sim_effect(effects, FAULT_BAD_CRC))
    output->bytes[output->length - 1] ^= 0xFF;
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

void sim_reply_build(struct line *line, const uint8_t *request,
                     struct exchange *exchange, const struct effects *effects,
                     struct output *output) {
  spoil_pdu(exchange, effects);
  output->length = frame(line, request, exchange, effects, output->bytes);
  spoil_bytes(output, effects, &line->sim->random);
  output->faultless = (effects->kinds & ~HARMLESS) == 0;

  /* A gateway hears the whole serial frame before it sends any of its own. */
  if (line->kind == LINE_TCP) {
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
    output->yields = line->kind != LINE_TCP;
  }
}
