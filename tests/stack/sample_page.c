#include "tests/stack/sample_page.h"

#include "tests/support/support.h"
#include "tools/instrumentctl/dashboard/plant_page.h"

#include <stdlib.h>

#define INTERVAL_US 10000000

static struct described_series series_of(const char *instrument,
                                         const char *type, const char *name) {
  return (struct described_series){
      .identifier = {"test", INSTRUMENT_PLUGIN, instrument, type, name},
      .data_source = "value",
      .interval_us = INTERVAL_US,
      .name = name,
      .point = name,
      .description = "",
      .unit = "",
      .quality = test_format("%s_quality", name)};
}

const char *sample_page(const struct backend *backend, const char *name) {
  struct described_series gas = series_of(name, "gauge", "refrigerant");
  struct described_series alarm = series_of(name, "bool", "alarm1");
  struct described_series mode = series_of(name, "gauge", "mode");
  gas.unit = "ppm";
  gas.next = &alarm;
  alarm.role = ROLE_ALARM;
  alarm.next = &mode;
  mode.codes = &(struct described_code){.value = 1, .name = "auto"};
  const struct described_instrument instrument = {.name = name,
                                                  .model = "sample",
                                                  .host = "test",
                                                  .instance = name,
                                                  .interval_us = INTERVAL_US,
                                                  .bus = "bus",
                                                  .bus_host = "test",
                                                  .bus_instance = "bus_bus",
                                                  .bus_interval_us =
                                                      INTERVAL_US,
                                                  .series = &gas};
  struct error error;
  char *text =
      plant_page(&instrument, NULL, backend, (struct writer){0}, &error);
  if (!text)
    test_fail("%s", error.message);
  test_defer(NULL, free, text);
  return test_format("%s\n", text);
}
