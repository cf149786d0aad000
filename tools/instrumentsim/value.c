#include "value.h"

#include "ecograph.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned sim_value_width(enum value_type type) {
  if (type == VALUE_INT32 || type == VALUE_FLOAT32 || type == VALUE_BCD32 ||
      type == VALUE_SIGN_MAGNITUDE32)
    return 2;
  return type == VALUE_INT64 || type == VALUE_FLOAT64 ? 4
         : type == VALUE_INT48                        ? 3
                                                      : 1;
}

/* Positive halves rise with their bits, so the nearest is found by bisection.
 */
static uint64_t half_of(double number) {
  if (isnan(number))
    return 0x7E00;
  unsigned low = 0, high = 0x7C00;
  while (low < high) {
    unsigned middle = (low + high) / 2, scale = middle >> 10;
    double steps = scale ? 0x400 + (middle & 0x3FF) : 2 * middle;
    double top = ldexp(steps + (scale ? 0.5 : 1), (int)scale - 25);
    if (fabs(number) < top)
      high = middle;
    else
      low = middle + 1;
  }
  return (number < 0 ? 0x8000U : 0) | low;
}

static uint64_t digits_of(double number) {
  char text[32];
  snprintf(text, sizeof(text), "%.0f", fabs(number));
  return strtoull(text, NULL, 16);
}

static uint64_t bits_of(enum value_type type, double number) {
  if (type == VALUE_FLOAT16)
    return half_of(number);
  if (type == VALUE_BCD16 || type == VALUE_BCD32)
    return digits_of(number);
  if (type == VALUE_SIGN_MAGNITUDE16 || type == VALUE_SIGN_MAGNITUDE32)
    return (uint64_t)llround(fabs(number)) +
           (number < 0 ? UINT64_C(1) << (16 * sim_value_width(type) - 1) : 0);
  if (type == VALUE_FLOAT32) {
    float single = (float)number;
    uint32_t bits;
    memcpy(&bits, &single, sizeof(bits));
    return bits;
  }
  if (type == VALUE_FLOAT64) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof(bits));
    return bits;
  }
  return (uint64_t)llround(number);
}

void sim_value_store(struct device *device, struct place place, double number) {
  if (place.type == VALUE_CHANNEL) {
    sim_ecograph_store(device, place.address, number);
    return;
  }
  uint64_t bits = bits_of(place.type, number);
  if (place.table <= SIM_DISCRETE)
    bits = bits != 0;
  unsigned width = sim_value_width(place.type);
  for (unsigned i = 0; i < width; i++) {
    unsigned rank = device->low_word_first ? i : width - 1 - i;
    sim_image_add(&device->image, place.table, place.address + i)->value =
        (uint16_t)(bits >> 16 * rank);
  }
  if (device->vendor->follow && !device->blank && place.table == SIM_HOLDING)
    for (unsigned i = 0; i < width; i++)
      device->vendor->follow(device, place.address + i);
}

float sim_float_join(const struct device *device, uint16_t first,
                     uint16_t second) {
  uint32_t bits = device->low_word_first ? (uint32_t)second << 16 | first
                                         : (uint32_t)first << 16 | second;
  float number;
  memcpy(&number, &bits, sizeof(number));
  return number;
}

uint16_t sim_bytes_join(const struct device *device, int byte0, int byte1) {
  uint8_t low = (uint8_t)(device->low_byte_first ? byte0 : byte1);
  uint8_t high = (uint8_t)(device->low_byte_first ? byte1 : byte0);
  return (uint16_t)(high << 8 | low);
}

uint8_t sim_bytes_get(const struct device *device, uint16_t word, int which) {
  return (uint8_t)(device->low_byte_first == (which == 0) ? word : word >> 8);
}

bool sim_waves_add(struct device *device, const struct wave *wave,
                   struct error *error) {
  struct wave *waves =
      realloc(device->waves, (device->wave_count + 1) * sizeof(*waves));
  if (!waves)
    return error_no_memory(error);
  device->waves = waves;
  waves[device->wave_count++] = *wave;
  return true;
}

void sim_waves_stop(struct device *device, enum sim_table table,
                    unsigned address, unsigned count) {
  size_t kept = 0;
  for (size_t i = 0; i < device->wave_count; i++) {
    struct place place = device->waves[i].place;
    bool touched =
        place.type == VALUE_CHANNEL
            ? sim_ecograph_value_within(place.address, address, count)
            : place.address < address + count &&
                  address < place.address + sim_value_width(place.type);
    if (place.table != table || !touched)
      device->waves[kept++] = device->waves[i];
  }
  device->wave_count = kept;
}

static double wave_at(const struct wave *wave, int64_t now_us) {
  const double *argument = wave->arguments;
  if (wave->shape == WAVE_TIME) {
    double ticks = floor((double)now_us * argument[0] / 1e6);
    return argument[1] + (argument[2] > 0 ? fmod(ticks, argument[2]) : ticks);
  }
  double periods = (double)(now_us - wave->start_us) / 1e6 / argument[2];
  if (wave->shape == WAVE_SINE)
    return argument[0] + argument[1] * sin(2 * M_PI * periods);
  double part = wave->shape == WAVE_RAMP ? fmin(periods, 1) : fmod(periods, 1);
  return argument[0] + (argument[1] - argument[0]) * part;
}

void sim_waves_tick(struct device *device, int64_t now_us) {
  for (size_t i = 0; i < device->wave_count; i++)
    sim_value_store(device, device->waves[i].place,
                    wave_at(&device->waves[i], now_us));
}
