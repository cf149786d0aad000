/* The Ht40A, Ht40B, Ht40T and HtCeramic. */
#include "calendar.h"
#include "exchange.h"
#include "logger.h"
#include "maps.h"

enum {
  INPUT_KIND = 1,
  ACTUAL_SETPOINT = 21,
  ALARM_OUTPUT = 25,
  STATE = 40,
  PROGRAM = 41,
  STEP = 42,
  FIRING_ENERGY = 51,
  START = 60,
  STOP = 61,
  CLEAR_ALARM = 80,
  SETPOINT = 100,
  SETPOINT_SOURCE = 101,
  REMOTE_DIFFERENCE = 102,
  CASCADE_LOW = 103,
  CASCADE_HIGH = 104,
  START_DELAY = 104,
  SENSOR = 200,
  DECIMALS = 201,
  REMOTE_TIMEOUT = 254,
  REMOTE_FALLBACK = 255,
  YEAR = 500,
  MONTH = 501,
  DAY = 502,
  HOUR = 503,
  MINUTE = 504,
  WEEKDAY = 505,
  ERASE_LOGGER = 720,
  REMOTE_SETPOINT = 1100,
  CASCADE = 1102,
  LOGGER = 10000,
};

enum { SOURCE_LOCAL, SOURCE_MASTER, SOURCE_CASCADE };

#define UNDEFINED ((uint16_t)-32000)
#define SWITCHED_OFF (-22000)

static int get(struct device *device, unsigned address) {
  return (int16_t)*sim_device_holding(device, address);
}

static void put(struct device *device, unsigned address, int value) {
  *sim_device_holding(device, address) = (uint16_t)value;
}

static int year_offset(const struct device *device) {
  return device->model == MODEL_HT40T ? 100 : -1900;
}

static void read_clock(struct device *device, struct tm *time) {
  time->tm_year = get(device, YEAR) + year_offset(device);
  time->tm_mon = get(device, MONTH) - 1;
  time->tm_mday = get(device, DAY);
  time->tm_hour = get(device, HOUR);
  time->tm_min = get(device, MINUTE);
  time->tm_sec = device->clock_second;
  time->tm_wday = get(device, WEEKDAY);
}

static void write_clock(struct device *device, const struct tm *time) {
  put(device, YEAR, time->tm_year - year_offset(device));
  put(device, MONTH, time->tm_mon + 1);
  put(device, DAY, time->tm_mday);
  put(device, HOUR, time->tm_hour);
  put(device, MINUTE, time->tm_min);
  put(device, WEEKDAY, time->tm_wday);
  device->clock_second = time->tm_sec;
}

static int read_record(struct device *device, struct exchange *exchange) {
  if (exchange->request->count != LOGGER_WORDS)
    return SERVE_SILENT;
  sim_device_count(device, SIM_LOGGER_READS);
  unsigned index = (unsigned)exchange->request->address - LOGGER;
  if (!device->logger->records[index].used && device->logger->empty_refusal)
    return device->logger->empty_refusal;
  sim_exchange_put_byte(exchange, 2 * LOGGER_WORDS);
  for (unsigned i = 0; i < LOGGER_WORDS; i++)
    sim_exchange_put_word(exchange, sim_logger_word(device->logger, index, i));
  return SERVE_DONE;
}

static int read_registers(struct device *device, struct exchange *exchange) {
  unsigned address = exchange->request->address;
  unsigned count = exchange->request->count;
  if (!exchange->well_formed)
    return ILLEGAL_FUNCTION;
  if (device->logger && address >= LOGGER && address < LOGGER + LOGGER_RECORDS)
    return read_record(device, exchange);
  if (count < 1 || count > 32)
    return ILLEGAL_VALUE;
  sim_exchange_put_byte(exchange, 2 * count);
  for (unsigned i = 0; i < count; i++) {
    const struct cell *cell =
        sim_image_span(&device->image, SIM_HOLDING, address + i, 1);
    sim_exchange_put_word(exchange, cell ? cell->value : UNDEFINED);
  }
  return SERVE_DONE;
}

static void start(struct device *device, int value) {
  if (device->model == MODEL_HT40A) {
    put(device, STATE, get(device, START_DELAY) ? 1 : 2);
    put(device, START, 0);
    return;
  }
  put(device, STATE, 1);
  put(device, PROGRAM, value);
  put(device, STEP, 1);
  put(device, FIRING_ENERGY, 0);
}

static void run_command(struct device *device, unsigned address, int value) {
  if (value == 0)
    return;
  if (address == START)
    start(device, value);
  else if (address == STOP)
    put(device, STATE, 0);
  else if (address == CLEAR_ALARM)
    put(device, ALARM_OUTPUT, 0);
  else if (address == ERASE_LOGGER && device->logger)
    sim_logger_erase(device->logger);
  else
    return;
  if (address != START)
    put(device, address, 0);
  sim_device_count(device, SIM_COMMANDS);
}

static int source_of(struct device *device) {
  return device->model == MODEL_HT40B ? get(device, SETPOINT_SOURCE)
                                      : SOURCE_LOCAL;
}

static void follow_setpoint(struct device *device,
                            const struct sim_request *request) {
  int value = (int16_t)request->data[0];
  int source = source_of(device);
  if (request->address == SETPOINT) {
    if (source == SOURCE_LOCAL && get(device, STATE) == 0)
      put(device, ACTUAL_SETPOINT, value);
    return;
  }
  if (device->model != MODEL_HT40B) {
    put(device, ACTUAL_SETPOINT, value);
    return;
  }
  device->lapse_us[0] =
      request->time_us + get(device, REMOTE_TIMEOUT) * SECOND_US;
  int low = get(device, CASCADE_LOW), high = get(device, CASCADE_HIGH);
  if (request->address == REMOTE_SETPOINT && source == SOURCE_MASTER)
    put(device, ACTUAL_SETPOINT, value + get(device, REMOTE_DIFFERENCE));
  if (request->address == CASCADE && source == SOURCE_CASCADE)
    put(device, ACTUAL_SETPOINT, low + (high - low) * value / 100);
}

static bool fits_input(struct device *device, unsigned address, int value) {
  bool process = get(device, INPUT_KIND) == 1;
  if (address == SENSOR)
    return !process || value <= 5;
  return address != DECIMALS || process || value <= 1;
}

static bool makes_impossible_date(struct device *device, unsigned address,
                                  int value) {
  if (!sim_clock_exists(device) || address < YEAR || address > DAY)
    return false;
  int before = get(device, address);
  struct tm time = {0};
  put(device, address, value);
  read_clock(device, &time);
  put(device, address, before);
  return !sim_date_exists(&time);
}

static int write_register(struct device *device, struct exchange *exchange) {
  struct sim_request *request = exchange->request;
  unsigned address = request->address;
  int value = (int16_t)request->data[0];
  int refusal = sim_exchange_check_write(device, exchange, SIM_HOLDING, 1);
  if (refusal)
    return refusal;
  if (!device->any_value && !fits_input(device, address, value))
    return ILLEGAL_VALUE;
  if (makes_impossible_date(device, address, value)) {
    sim_device_count(device, SIM_IMPOSSIBLE_DATES);
    if (device->refuses_bad_dates)
      return ILLEGAL_VALUE;
  }
  if (device->keypad_step_at && address / 10 == device->keypad_step_at / 10) {
    request->outcome = SIM_IGNORED;
    return sim_exchange_acknowledge(exchange);
  }

  sim_exchange_write(device, exchange, SIM_HOLDING, 1);
  run_command(device, address, value);
  if (address == SETPOINT || address == REMOTE_SETPOINT || address == CASCADE)
    follow_setpoint(device, request);
  if (address == MINUTE) {
    device->clock_second = 0;
    device->clock_ticked_us = request->time_us;
  }
  return SERVE_DONE;
}

static int serve(struct device *device, struct exchange *exchange) {
  switch (exchange->request->function) {
  case 3:
  case 4:
    return read_registers(device, exchange);
  case 6:
    return write_register(device, exchange);
  case 8:
    return exchange->length == 5 ? sim_exchange_acknowledge(exchange)
                                 : ILLEGAL_FUNCTION;
  default:
    return ILLEGAL_FUNCTION;
  }
}

static void tick(struct device *device, int64_t now_us) {
  if (!device->lapse_us[0] || now_us <= device->lapse_us[0])
    return;
  device->lapse_us[0] = 0;
  sim_device_count(device, SIM_FEED_TIMEOUTS);
  if (source_of(device) != SOURCE_LOCAL)
    put(device, ACTUAL_SETPOINT,
        get(device, REMOTE_FALLBACK) ? get(device, SETPOINT) : SWITCHED_OFF);
}

const struct vendor sim_ht = {.serve = serve,
                              .build = sim_ht_build,
                              .tick = tick,
                              .read_clock = read_clock,
                              .write_clock = write_clock,
                              .one_table = true,
                              .answers_bad_crc = true,
                              .shared_gap_us = 50000};
