#include "device.h"

#include "calendar.h"
#include "exchange.h"
#include "logger.h"
#include "value.h"

#include <stdlib.h>

const char *const sim_model_names[] = {"ht40a",
                                       "ht40b",
                                       "ht40t",
                                       "htceramic",
                                       "ecograph-t",
                                       "il-rg-1",
                                       "apoelmos-panelmeter",
                                       "apoelmos-counter",
                                       "apoelmos-integrator",
                                       "apoelmos-ap21",
                                       "apoelmos-ap21-program",
                                       "apoelmos-ap21-equitherm",
                                       "plain",
                                       NULL};

const struct vendor *sim_model_vendor(enum model model) {
  if (model <= MODEL_HTCERAMIC)
    return &sim_ht;
  if (model == MODEL_ECOGRAPH)
    return &sim_ecograph;
  if (model == MODEL_IL_RG_1)
    return &sim_protronix;
  return model == MODEL_PLAIN ? &sim_plain : &sim_apoelmos;
}

struct device *sim_device_new(const struct device *settings,
                              struct error *error) {
  struct device *device = malloc(sizeof(*device));
  if (!device) {
    error_no_memory(error);
    return NULL;
  }
  *device = *settings;
  device->vendor = sim_model_vendor(device->model);
  device->unlisted = ILLEGAL_ADDRESS;
  if (device->vendor->build)
    device->vendor->build(device);
  if (device->blank)
    sim_image_hide_all(&device->image);
  bool has_logger = device->model == MODEL_HTCERAMIC;
  device->logger = has_logger ? sim_logger_new() : NULL;
  if (device->image.out_of_memory || (has_logger && !device->logger)) {
    sim_device_free(device);
    error_no_memory(error);
    return NULL;
  }
  return device;
}

void sim_device_free(struct device *device) {
  sim_image_free(&device->image);
  free(device->waves);
  free(device->logger);
  free(device);
}

void sim_device_tick(struct device *device, int64_t now_us) {
  sim_waves_tick(device, now_us);
  sim_clock_tick(device, now_us);
  if (device->vendor->tick)
    device->vendor->tick(device, now_us);
}

void sim_device_count(struct device *device, enum sim_counter counter) {
  device->counts[counter]++;
  device->line_counts[counter]++;
}

int sim_device_read_unlisted(struct device *device, struct exchange *exchange,
                             enum sim_table table) {
  const struct sim_request *request = exchange->request;
  if (device->unlisted != SERVE_DONE)
    return device->unlisted;
  if (table <= SIM_DISCRETE)
    return ILLEGAL_ADDRESS;
  sim_exchange_put_byte(exchange, 2U * request->count);
  for (unsigned i = 0; i < request->count; i++) {
    const struct cell *cell =
        sim_image_span(&device->image, table, request->address + i, 1);
    sim_exchange_put_word(exchange, cell ? cell->value : device->filler);
  }
  return SERVE_DONE;
}

uint16_t *sim_device_holding(struct device *device, unsigned address) {
  return sim_image_word(&device->image, SIM_HOLDING, address);
}
