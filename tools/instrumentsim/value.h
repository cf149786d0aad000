/* Numbers laid into an image, once or anew at each request. */
#pragma once

#include "device.h"

enum value_type {
  VALUE_WORD,
  VALUE_INT32,
  VALUE_INT48,
  VALUE_INT64,
  VALUE_BCD16,
  VALUE_BCD32,
  VALUE_SIGN_MAGNITUDE16,
  VALUE_SIGN_MAGNITUDE32,
  VALUE_FLOAT16,
  VALUE_FLOAT32,
  VALUE_FLOAT64,
  VALUE_TEXT,  /* stored as words */
  VALUE_BYTES, /* the number is the word that sim_bytes_join() makes */
  VALUE_CHANNEL,
  VALUE_STATUS,
};

struct place {
  enum sim_table table;
  unsigned address;
  enum value_type type;
};

struct wave {
  struct place place;
  enum wave_shape { WAVE_RAMP, WAVE_SINE, WAVE_TIME, WAVE_SAWTOOTH } shape;
  double arguments[3]; /* in the order of the statement */
  int64_t start_us;
};

/* How many addresses a value of this type takes. */
unsigned sim_value_width(enum value_type type);
/* Makes the addresses exist, and keeps the vendor's other registers in step. */
void sim_value_store(struct device *device, struct place place, double number);
float sim_float_join(const struct device *device, uint16_t first,
                     uint16_t second);
uint16_t sim_bytes_join(const struct device *device, int byte0, int byte1);
uint8_t sim_bytes_get(const struct device *device, uint16_t word, int which);

bool sim_waves_add(struct device *device, const struct wave *wave,
                   struct error *error);
/* Ends those that touch these addresses. */
void sim_waves_stop(struct device *device, enum sim_table table,
                    unsigned address, unsigned count);
void sim_waves_tick(struct device *device, int64_t now_us);
