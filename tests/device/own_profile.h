/* A plain simulated instrument, "it", under a profile that the test gives. */
#pragma once

#include "device/point_sweep.h"
#include "device/write.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

struct own {
  struct rig *rig;
  struct instrument *instrument;
  struct write_result result;
  struct error error;
};

/* `body` follows the line "format: 1". */
static inline struct own *own_new(const char *body, const char *statements) {
  struct own *own = test_allocate(sizeof(*own));
  own->rig = rig_new("pty");
  scratch_write("profiles/own.yaml", test_format("format: 1\n%s", body));
  if (!catalog_add_folder(own->rig->plant->catalog, scratch_path("profiles"),
                          &own->error))
    test_fail("%s", own->error.message);
  simulator_apply(own->rig->sim, "instrument it plain 1; %s", statements);
  struct instrument_settings settings = rig_settings("it", "own", 1);
  settings.device.writable = true;
  own->instrument = rig_configure(own->rig, &settings);
  rig_prepare(own->rig);
  /* The first read on a link costs a request more than the others. */
  assert_true(device_probe(&own->instrument->device, &own->error));
  rig_forget(own->rig);
  return own;
}

static inline void own_apply(const struct own *own, const char *statements) {
  simulator_apply(own->rig->sim, "%s", statements);
}

static inline struct reading own_read(struct own *own, const char *name) {
  const struct point *point = rig_point(own->instrument, name);
  struct reading reading;
  own->error.message[0] = '\0';
  device_read_points(&own->instrument->device, &point, 1, &reading,
                     &own->error);
  return reading;
}

static inline const char *own_explain(struct own *own, const char *name) {
  struct reading reading = own_read(own, name);
  return test_format("%s",
                     reading_explain(own->instrument->device.vendor,
                                     rig_point(own->instrument, name), &reading)
                         .text);
}

static inline enum outcome own_order(struct own *own,
                                     struct write_order order) {
  own->error.message[0] = '\0';
  device_write(&own->instrument->device, &order, &own->result, &own->error);
  return own->result.outcome;
}

static inline enum outcome own_write(struct own *own, const char *name,
                                     double value) {
  return own_order(
      own, (struct write_order){.point = rig_point(own->instrument, name),
                                .value = value});
}

static inline int own_word(const struct own *own, unsigned address) {
  return sim_get(own->rig->sim, "it", SIM_HOLDING, address);
}

static inline int64_t own_count(const struct own *own,
                                enum sim_counter counter) {
  return sim_count(own->rig->sim, "it", counter);
}

/* Each request so far, as " rADDRESS+COUNT" or " wADDRESS+COUNT". */
static inline const char *own_requests(const struct own *own) {
  enum { LIMIT = 200 };
  struct sim_request *requests = test_allocate(LIMIT * sizeof(*requests));
  size_t count = sim_journal(own->rig->sim, "it", requests, LIMIT);
  const char *text = "";
  for (size_t i = 0; i < count; i++)
    text = test_format("%s %c%u+%u", text, requests[i].write ? 'w' : 'r',
                       requests[i].address, requests[i].count);
  return text;
}
