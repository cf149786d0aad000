#include "exchange.h"

#include "value.h"

#include <string.h>

static uint16_t word_at(const uint8_t *bytes) {
  return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static bool carries_block(uint8_t function) {
  return function == 15 || function == 16 || function == 0x41;
}

static bool has_address(uint8_t function) {
  return (function >= 1 && function <= 6) || carries_block(function);
}

static bool is_write(const uint8_t *pdu, size_t length) {
  if (pdu[0] == 8)
    return length >= 3 && word_at(pdu + 1) == 1;
  return pdu[0] == 5 || pdu[0] == 6 || carries_block(pdu[0]) ||
         pdu[0] == 0x39 || pdu[0] == 0x40 || pdu[0] == 0x42;
}

static bool fits_function(const struct exchange *exchange) {
  const struct sim_request *request = exchange->request;
  if (!carries_block(request->function))
    return exchange->length == 5;
  size_t bytes =
      request->function == 15 ? (request->count + 7U) / 8 : 2U * request->count;
  return exchange->length == 6 + bytes && exchange->pdu[5] == bytes;
}

void sim_exchange_begin(struct exchange *exchange, struct sim_request *request,
                        const uint8_t *pdu, size_t length) {
  *exchange =
      (struct exchange){.request = request, .pdu = pdu, .length = length};
  sim_exchange_put_byte(exchange, pdu[0]);
  request->function = pdu[0];
  request->write = is_write(pdu, length);
  if (!has_address(pdu[0])) {
    for (size_t i = 1; i < length && i <= ARRAY_SIZE(request->data); i++)
      request->data[i - 1] = pdu[i];
    return;
  }
  if (length < 5)
    return;
  request->address = word_at(pdu + 1);
  request->count = pdu[0] == 5 || pdu[0] == 6 ? 1 : word_at(pdu + 3);
  exchange->well_formed = fits_function(exchange);
  if (request->write && exchange->well_formed)
    for (unsigned i = 0; i < request->count && i < ARRAY_SIZE(request->data);
         i++)
      request->data[i] = sim_exchange_value(exchange, i);
}

uint16_t sim_exchange_value(const struct exchange *exchange, unsigned index) {
  const uint8_t *pdu = exchange->pdu;
  switch (pdu[0]) {
  case 5:
    return word_at(pdu + 3) != 0;
  case 6:
    return word_at(pdu + 3);
  case 15:
    return (pdu[6 + index / 8] >> index % 8) & 1;
  default:
    return word_at(pdu + 6 + 2 * index);
  }
}

bool sim_exchange_touches(const struct exchange *exchange, unsigned address) {
  const struct sim_request *request = exchange->request;
  return address >= request->address &&
         address - request->address < request->count;
}

void sim_exchange_put_byte(struct exchange *exchange, unsigned byte) {
  if (exchange->reply_length < sizeof(exchange->reply))
    exchange->reply[exchange->reply_length++] = (uint8_t)byte;
}

void sim_exchange_put_word(struct exchange *exchange, unsigned word) {
  sim_exchange_put_byte(exchange, word >> 8);
  sim_exchange_put_byte(exchange, word);
}

int sim_exchange_acknowledge(struct exchange *exchange) {
  uint8_t function = exchange->pdu[0];
  bool block = carries_block(function) && exchange->well_formed;
  exchange->reply_length = block ? 5 : exchange->length;
  memcpy(exchange->reply, exchange->pdu, exchange->reply_length);
  if (block && function == 0x41)
    for (unsigned i = 0; i < exchange->request->count; i++)
      sim_exchange_put_word(exchange, sim_exchange_value(exchange, i));
  return SERVE_DONE;
}

static bool count_fits(const struct exchange *exchange, unsigned limit) {
  return exchange->well_formed && exchange->request->count >= 1 &&
         exchange->request->count <= limit;
}

static void put_bits(struct exchange *exchange, const struct cell *cells,
                     unsigned count) {
  sim_exchange_put_byte(exchange, (count + 7) / 8);
  for (unsigned first = 0; first < count; first += 8) {
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8 && first + bit < count; bit++)
      byte |= (cells[first + bit].value ? 1U : 0U) << bit;
    sim_exchange_put_byte(exchange, byte);
  }
}

int sim_exchange_read(struct device *device, struct exchange *exchange,
                      enum sim_table table, unsigned limit) {
  if (!count_fits(exchange, limit))
    return ILLEGAL_VALUE;
  unsigned count = exchange->request->count;
  const struct cell *cells =
      sim_image_span(&device->image, table, exchange->request->address, count);
  if (!cells)
    return sim_device_read_unlisted(device, exchange, table);
  if (table <= SIM_DISCRETE) {
    put_bits(exchange, cells, count);
    return SERVE_DONE;
  }
  sim_exchange_put_byte(exchange, 2 * count);
  for (unsigned i = 0; i < count; i++)
    sim_exchange_put_word(exchange, cells[i].value);
  return SERVE_DONE;
}

static bool within(double number, double min, double max) {
  return number >= min && number <= max;
}

static bool word_fits(struct device *device, const struct cell *cell,
                      uint16_t word) {
  int number = cell->max > INT16_MAX ? word : (int16_t)word;
  if (cell->min_at &&
      number < (int16_t)*sim_device_holding(device, cell->min_at))
    return false;
  if (cell->max_at &&
      number > (int16_t)*sim_device_holding(device, cell->max_at))
    return false;
  return within(number, cell->min, cell->max);
}

static bool byte_fits(uint8_t byte, float min, float max) {
  return within(min < 0 && byte > INT8_MAX ? byte - 256 : byte, min, max);
}

static bool value_fits(struct device *device, const struct cell *cell,
                       const struct exchange *exchange, unsigned index) {
  uint16_t word = sim_exchange_value(exchange, index);
  switch (cell->kind) {
  case CELL_WORD:
    return word_fits(device, cell, word);
  case CELL_FLOAT:
    return within(
        sim_float_join(device, word, sim_exchange_value(exchange, index + 1)),
        cell->min, cell->max);
  case CELL_BYTES:
    return byte_fits(sim_bytes_get(device, word, 0), cell->min, cell->max) &&
           byte_fits(sim_bytes_get(device, word, 1), cell->min,
                     cell->max_second);
  default:
    return true;
  }
}

int sim_exchange_check_write(struct device *device,
                             const struct exchange *exchange,
                             enum sim_table table, unsigned limit) {
  if (!count_fits(exchange, limit))
    return ILLEGAL_VALUE;
  uint16_t state = word_at(exchange->pdu + 3);
  if (exchange->pdu[0] == 5 && state != 0 && state != 0xFF00)
    return ILLEGAL_VALUE;
  unsigned count = exchange->request->count;
  const struct cell *cells =
      sim_image_span(&device->image, table, exchange->request->address, count);
  if (!cells)
    return ILLEGAL_ADDRESS;
  for (unsigned i = 0; i < count; i++)
    if (cells[i].kind == CELL_READ_ONLY)
      return ILLEGAL_ADDRESS;
  if (device->any_value)
    return SERVE_DONE;
  if (cells[0].kind == CELL_FLOAT_REST || cells[count - 1].kind == CELL_FLOAT)
    return ILLEGAL_ADDRESS;
  for (unsigned i = 0; i < count; i++)
    if (!value_fits(device, &cells[i], exchange, i))
      return ILLEGAL_VALUE;
  return SERVE_DONE;
}

int sim_exchange_write(struct device *device, struct exchange *exchange,
                       enum sim_table table, unsigned limit) {
  int refusal = sim_exchange_check_write(device, exchange, table, limit);
  if (refusal)
    return refusal;
  const struct sim_request *request = exchange->request;
  sim_waves_stop(device, table, request->address, request->count);
  for (unsigned i = 0; i < request->count; i++)
    *sim_image_word(&device->image, table, request->address + i) =
        sim_exchange_value(exchange, i);
  return sim_exchange_acknowledge(exchange);
}
