/* The IL-RG-1 refrigerant detector. */
#include "exchange.h"

enum {
  SAVE = 2,
  FACTORY_RESET = 3,
  COILS = 4,
  STATUS = 0x7530,
  UNIT = 0x9C40,
  BAUDRATE = 0x9C41,
  FIRST_RELAY = 0x9C42,
  RELAY_WORDS = 7,
  FIRST_ALARM_RESET = 0x9C48,
  FIRST_ALARM_BIT = 0x08,
  FIRST_RELAY_BIT = 0x02,
  SAVING_US = 100000,
};

static void put_setting(struct device *device, unsigned address, uint16_t min,
                        uint16_t max, uint16_t value) {
  struct cell *cell = sim_image_add(&device->image, SIM_HOLDING, address);
  cell->kind = CELL_WORD;
  cell->min = min;
  cell->max = max;
  cell->value = value;
}

static void put_factory_settings(struct device *device) {
  static const uint16_t max[] = {0xFFFF, 0xFFFF, 1000, 1000, 14400, 14400, 1};
  static const uint16_t initial[] = {2, 0, 300, 50, 5, 0, 0};
  for (unsigned coil = 0; coil < COILS; coil++)
    sim_image_add(&device->image, SIM_COIL, coil)->value = 0;
  put_setting(device, UNIT, 1, 247, device->unit);
  put_setting(device, BAUDRATE, 4800, 56000, 19200);
  for (unsigned i = 0; i < 2 * RELAY_WORDS; i++)
    put_setting(device, FIRST_RELAY + i, 0, max[i % RELAY_WORDS],
                initial[i % RELAY_WORDS]);
}

static void build(struct device *device) {
  static const uint16_t inputs[][2] = {
      {STATUS, 1}, {0x7531, 120}, {0x7532, 35}, {0x7533, 410}, {0x7538, 0x16}};
  for (size_t i = 0; i < ARRAY_SIZE(inputs); i++)
    sim_image_add(&device->image, SIM_INPUT, inputs[i][0])->value =
        inputs[i][1];
  put_factory_settings(device);
}

static int read_and_clear(struct device *device, struct exchange *exchange,
                          enum sim_table table, unsigned limit, unsigned first,
                          unsigned second) {
  int refusal = sim_exchange_read(device, exchange, table, limit);
  if (refusal)
    return refusal;
  if (sim_exchange_touches(exchange, first))
    *sim_image_word(&device->image, table, first) = 0;
  if (sim_exchange_touches(exchange, second))
    *sim_image_word(&device->image, table, second) = 0;
  if (sim_exchange_touches(exchange, first) ||
      sim_exchange_touches(exchange, second))
    sim_device_count(device, SIM_READ_CLEARS);
  return SERVE_DONE;
}

/* What a well-formed write carries for `address`, or -1. */
static int carried(const struct exchange *exchange, unsigned address) {
  if (!sim_exchange_touches(exchange, address))
    return -1;
  return sim_exchange_value(exchange, address - exchange->request->address);
}

static int write_coils(struct device *device, struct exchange *exchange) {
  int refusal = sim_exchange_write(device, exchange, SIM_COIL, 184);
  if (refusal)
    return refusal;
  if (carried(exchange, FACTORY_RESET) == 1) {
    device->unit = 1;
    put_factory_settings(device);
  }
  for (unsigned coil = SAVE; coil <= FACTORY_RESET; coil++) {
    if (carried(exchange, coil) != 1)
      continue;
    *sim_image_word(&device->image, SIM_COIL, coil) = 1;
    sim_device_count(device, SIM_COMMANDS);
    exchange->work_us = SAVING_US;
  }
  return SERVE_DONE;
}

static bool is_baudrate(int value) {
  return value == 4800 || value == 9600 || value == 19200 || value == 38400 ||
         value == 56000;
}

static int write_registers(struct device *device, struct exchange *exchange) {
  int refusal = sim_exchange_check_write(device, exchange, SIM_HOLDING, 11);
  if (refusal)
    return refusal;
  int baudrate = carried(exchange, BAUDRATE);
  if (baudrate >= 0 && !is_baudrate(baudrate) && !device->any_value)
    return ILLEGAL_VALUE;
  sim_exchange_write(device, exchange, SIM_HOLDING, 11);
  if (carried(exchange, UNIT) >= 0)
    device->unit = (uint8_t)carried(exchange, UNIT);
  for (unsigned relay = 0; relay < 2; relay++) {
    if (carried(exchange, FIRST_ALARM_RESET + RELAY_WORDS * relay) != 1)
      continue;
    *sim_image_word(&device->image, SIM_INPUT, STATUS) &=
        (uint16_t) ~((FIRST_ALARM_BIT | FIRST_RELAY_BIT) << relay);
    sim_device_count(device, SIM_COMMANDS);
  }
  return SERVE_DONE;
}

static int serve(struct device *device, struct exchange *exchange) {
  switch (exchange->request->function) {
  case 1:
    return read_and_clear(device, exchange, SIM_COIL, 184, SAVE, FACTORY_RESET);
  case 3:
    return read_and_clear(device, exchange, SIM_HOLDING, 13, FIRST_ALARM_RESET,
                          FIRST_ALARM_RESET + RELAY_WORDS);
  case 4:
    return sim_exchange_read(device, exchange, SIM_INPUT, 13);
  case 5:
  case 15:
    return write_coils(device, exchange);
  case 6:
  case 16:
    return write_registers(device, exchange);
  default:
    return ILLEGAL_FUNCTION;
  }
}

const struct vendor sim_protronix = {
    .serve = serve, .build = build, .takes_broadcasts = true, .gap_us = 4000};
