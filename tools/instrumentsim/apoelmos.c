/* The six APOELMOS instruments. */
#include "calendar.h"
#include "exchange.h"
#include "maps.h"
#include "value.h"

#include <string.h>

enum { CLOCK = 0x10F, CLOCK_WORDS = 4 };

static void decode_clock(const struct device *device, const uint16_t *words,
                         struct tm *time) {
  time->tm_sec = sim_bytes_get(device, words[0], 0);
  time->tm_min = sim_bytes_get(device, words[0], 1);
  time->tm_hour = sim_bytes_get(device, words[1], 0);
  time->tm_wday = sim_bytes_get(device, words[1], 1);
  time->tm_mday = sim_bytes_get(device, words[2], 0);
  time->tm_mon = sim_bytes_get(device, words[2], 1) - 1;
  time->tm_year = sim_bytes_get(device, words[3], 0) + 100;
}

static void read_clock(struct device *device, struct tm *time) {
  uint16_t words[CLOCK_WORDS];
  for (unsigned i = 0; i < CLOCK_WORDS; i++)
    words[i] = *sim_image_word(&device->image, SIM_INPUT, CLOCK + i);
  decode_clock(device, words, time);
}

static void write_clock(struct device *device, const struct tm *time) {
  const int bytes[CLOCK_WORDS][2] = {{time->tm_sec, time->tm_min},
                                     {time->tm_hour, time->tm_wday},
                                     {time->tm_mday, time->tm_mon + 1},
                                     {time->tm_year % 100, 0}};
  for (unsigned i = 0; i < CLOCK_WORDS; i++)
    *sim_image_word(&device->image, SIM_INPUT, CLOCK + i) =
        sim_bytes_join(device, bytes[i][0], bytes[i][1]);
}

static int set_clock(struct device *device, struct exchange *exchange) {
  const struct sim_request *request = exchange->request;
  if (!sim_clock_exists(device))
    return ILLEGAL_FUNCTION;
  if (!exchange->well_formed)
    return ILLEGAL_VALUE;
  if (request->address != 0 || request->count != CLOCK_WORDS)
    return ILLEGAL_ADDRESS;
  struct tm time = {0};
  decode_clock(device, request->data, &time);
  if (!sim_date_exists(&time)) {
    sim_device_count(device, SIM_IMPOSSIBLE_DATES);
    return ILLEGAL_VALUE;
  }
  if (time.tm_wday < 1 || time.tm_wday > 7 || time.tm_year > 199)
    return ILLEGAL_VALUE;
  write_clock(device, &time);
  device->clock_ticked_us = request->time_us;
  return sim_exchange_acknowledge(exchange);
}

static int diagnose(struct device *device, struct exchange *exchange) {
  if (exchange->length < 3)
    return ILLEGAL_VALUE;
  if (exchange->pdu[1] != 0 || exchange->pdu[2] > 1)
    return ILLEGAL_FUNCTION;
  if (exchange->pdu[2] == 1)
    sim_device_count(device, SIM_COMMANDS);
  return sim_exchange_acknowledge(exchange);
}

/* One object to a reply, and "more follows" is 1, as in the manual's example.
 */
static int identify(const struct device *device, struct exchange *exchange) {
  const char *objects[] = {"APOELMOS",
                           device->model >= MODEL_AP21 ? "AP21" : "AP11",
                           "1.00", NULL, "www.example.com"};
  if (exchange->length != 4 || exchange->pdu[1] != 0x0E)
    return ILLEGAL_FUNCTION;
  unsigned code = exchange->pdu[2], object = exchange->pdu[3];
  if (code < 1 || code > 4)
    return ILLEGAL_VALUE;
  if (object >= ARRAY_SIZE(objects) || !objects[object])
    return ILLEGAL_ADDRESS;
  unsigned next = object == 2 ? 4 : object + 1;
  bool more = code != 4 && next <= (code == 1 ? 2 : 4);
  unsigned length = (unsigned)strlen(objects[object]);
  const unsigned head[] = {0x0E, code,   1,     more, more ? next : 0,
                           1,    object, length};
  for (size_t i = 0; i < ARRAY_SIZE(head); i++)
    sim_exchange_put_byte(exchange, head[i]);
  for (size_t i = 0; i < length; i++)
    sim_exchange_put_byte(exchange, (unsigned char)objects[object][i]);
  return SERVE_DONE;
}

static int clear_floats(struct device *device, struct exchange *exchange,
                        unsigned address, unsigned words) {
  sim_waves_stop(device, SIM_INPUT, address, words);
  for (unsigned i = 0; i < words; i++)
    *sim_image_word(&device->image, SIM_INPUT, address + i) = 0;
  sim_device_count(device, SIM_COMMANDS);
  return sim_exchange_acknowledge(exchange);
}

static int clear(struct device *device, struct exchange *exchange) {
  bool sum = exchange->request->function == 0x40;
  if (device->model == MODEL_COUNTER)
    return clear_floats(device, exchange, sum ? 0x104 : 0x102, sum ? 4 : 2);
  if (device->model == MODEL_INTEGRATOR && sum)
    return clear_floats(device, exchange, 0x102, 2);
  return ILLEGAL_FUNCTION;
}

static int change_address(struct device *device, struct exchange *exchange) {
  if (exchange->length != 2 || exchange->pdu[1] < 1 || exchange->pdu[1] > 247)
    return ILLEGAL_VALUE;
  device->unit = exchange->pdu[1];
  sim_device_count(device, SIM_COMMANDS);
  return sim_exchange_acknowledge(exchange);
}

/* Four bytes: the function, the board's position for 0x43, 0xA5 and 0x5A. */
static int read_service_data(struct exchange *exchange) {
  bool board = exchange->request->function == 0x43;
  if (exchange->length != (board ? 2U : 1U))
    return ILLEGAL_VALUE;
  sim_exchange_put_byte(exchange, 4);
  sim_exchange_put_byte(exchange, exchange->request->function);
  sim_exchange_put_byte(exchange, board ? exchange->pdu[1] : 0);
  sim_exchange_put_word(exchange, 0xA55A);
  return SERVE_DONE;
}

static int serve(struct device *device, struct exchange *exchange) {
  switch (exchange->request->function) {
  case 3:
    return sim_exchange_read(device, exchange, SIM_HOLDING, 125);
  case 4:
    return sim_exchange_read(device, exchange, SIM_INPUT, 120);
  case 6:
  case 16:
    return sim_exchange_write(device, exchange, SIM_HOLDING, 120);
  case 8:
    return diagnose(device, exchange);
  case 0x2B:
    return identify(device, exchange);
  case 0x39:
  case 0x40:
    return clear(device, exchange);
  case 0x41:
    return set_clock(device, exchange);
  case 0x42:
    return change_address(device, exchange);
  case 0x43:
  case 0x44:
  case 0x45:
    return read_service_data(exchange);
  default:
    return ILLEGAL_FUNCTION;
  }
}

const struct vendor sim_apoelmos = {.serve = serve,
                                    .build = sim_apoelmos_build,
                                    .read_clock = read_clock,
                                    .write_clock = write_clock};
