/* The statements that change an image. */
#include "ecograph.h"
#include "statement.h"
#include "value.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The greatest whole number that a double holds together with all below it. */
#define EXACT_MAX 9007199254740991.0
#define SHORTEST_PERIOD_S 1e-6

static const char *const tables[] = {"coil", "discrete", "input", "holding",
                                     NULL};
/* The types in the order of their enum, then the shapes in theirs. */
static const char *const types_and_shapes[] = {"word",
                                               "int32",
                                               "int48",
                                               "int64",
                                               "bcd16",
                                               "bcd32",
                                               "sign-magnitude16",
                                               "sign-magnitude32",
                                               "float16",
                                               "float32",
                                               "float64",
                                               "text",
                                               "bytes",
                                               "channel",
                                               "status",
                                               "ramp",
                                               "sine",
                                               "time",
                                               "nan",
                                               "inf",
                                               NULL};
enum { FIRST_SHAPE = VALUE_STATUS + 1, SHAPES = 3 };

static bool take_addresses(struct device *device, struct words *words,
                           struct place *place, unsigned *last) {
  int table = -1;
  if (sim_words_left(words) && !sim_words_at_number(words) &&
      !sim_words_keyword(words, "table", tables, &table))
    return false;
  if (last ? !sim_words_range(words, &place->address, last)
           : !sim_words_unsigned(words, "address", 0, 65535, &place->address))
    return false;
  if (table < 0) {
    struct image *image = &device->image;
    bool input = !sim_image_span(image, SIM_HOLDING, place->address, 1) &&
                 sim_image_span(image, SIM_INPUT, place->address, 1);
    table = input ? SIM_INPUT : SIM_HOLDING;
  }
  place->table = table == SIM_INPUT && device->vendor->one_table
                     ? SIM_HOLDING
                     : (enum sim_table)table;
  return true;
}

static bool take_type(const struct device *device, struct words *words,
                      struct place *place) {
  int type = VALUE_WORD;
  if (sim_words_left(words) && !sim_words_at_number(words)) {
    if (!sim_words_keyword(words, "type", types_and_shapes, &type))
      return false;
    if (type >= FIRST_SHAPE) {
      words->at--;
      type = VALUE_WORD;
    }
  }
  place->type = (enum value_type)type;
  if (place->table <= SIM_DISCRETE && type != VALUE_WORD)
    return error_set(words->error, ERROR_INPUT, "a %s holds 0 or 1, not a %s",
                     tables[place->table], types_and_shapes[type]);
  if (type >= VALUE_CHANNEL &&
      (device->model != MODEL_ECOGRAPH || place->table != SIM_HOLDING ||
       !sim_ecograph_is_channel(place->address)))
    return error_set(words->error, ERROR_INPUT,
                     "%u is not the status word of an Ecograph T's channel",
                     place->address);
  return true;
}

static bool is_float(enum value_type type) {
  return type == VALUE_FLOAT16 || type == VALUE_FLOAT32 ||
         type == VALUE_FLOAT64 || type == VALUE_CHANNEL;
}

static void range_of(struct place place, double *min, double *max) {
  static const double ranges[][2] = {
      [VALUE_WORD] = {INT16_MIN, UINT16_MAX},
      [VALUE_INT32] = {INT32_MIN, UINT32_MAX},
      [VALUE_INT48] = {-0x1p47, 0x1p48 - 1},
      [VALUE_BCD16] = {0, 9999},
      [VALUE_BCD32] = {0, 99999999},
      [VALUE_SIGN_MAGNITUDE16] = {-INT16_MAX, INT16_MAX},
      [VALUE_SIGN_MAGNITUDE32] = {-INT32_MAX, INT32_MAX},
      [VALUE_FLOAT16] = {-65504, 65504},
      [VALUE_INT64] = {-EXACT_MAX, EXACT_MAX},
      [VALUE_FLOAT32] = {-FLT_MAX, FLT_MAX},
      [VALUE_FLOAT64] = {-DBL_MAX, DBL_MAX},
      [VALUE_BYTES] = {INT8_MIN, UINT8_MAX},
      [VALUE_CHANNEL] = {-DBL_MAX, DBL_MAX},
      [VALUE_STATUS] = {0, UINT16_MAX}};
  bool bit = place.table <= SIM_DISCRETE;
  *min = bit ? 0 : ranges[place.type][0];
  *max = bit ? 1 : ranges[place.type][1];
}

static bool take_value(const struct device *device, struct words *words,
                       struct place place, double *number) {
  static const char *const special[] = {"nan", "inf", "-inf", NULL};
  double min, max;
  range_of(place, &min, &max);
  if (is_float(place.type)) {
    int which = sim_words_choose(words, special);
    if (which < 0)
      return sim_words_number(words, "value", min, max, number);
    *number = (const double[]){NAN, INFINITY, -INFINITY}[which];
    return true;
  }
  if (!sim_words_whole(words, "value", min, max, number))
    return false;
  if (place.type != VALUE_BYTES)
    return true;
  double second = 0;
  if (!sim_words_whole(words, "value of byte 1", min, max, &second))
    return false;
  *number = sim_bytes_join(device, (int)*number, (int)second);
  return true;
}

static bool take_wave(struct words *words, struct wave *wave) {
  double min, max, *argument = wave->arguments;
  range_of(wave->place, &min, &max);
  if (wave->place.type == VALUE_BYTES)
    return error_set(words->error, ERROR_INPUT,
                     "bytes cannot change over time; use a word");
  if (wave->shape == WAVE_TIME)
    return sim_words_number(words, "rate", 0, 1e6, &argument[0]) &&
           (!sim_words_left(words) ||
            sim_words_number(words, "offset", min, max, &argument[1])) &&
           (!sim_words_left(words) ||
            sim_words_whole(words, "modulus", 1, EXACT_MAX, &argument[2]));
  bool sine = wave->shape == WAVE_SINE;
  if (!sim_words_number(words, sine ? "mean" : "first value", min, max,
                        &argument[0]) ||
      !sim_words_number(words, sine ? "amplitude" : "last value", min, max,
                        &argument[1]) ||
      !sim_words_number(words, "period", SHORTEST_PERIOD_S, 1e9, &argument[2]))
    return false;
  if (!sine && sim_words_accept(words, "repeat"))
    wave->shape = WAVE_SAWTOOTH;
  return true;
}

static bool check_fit(struct place place, unsigned count, struct error *error) {
  if (place.type >= VALUE_CHANNEL && count > 1)
    return error_set(error, ERROR_INPUT, "a %s takes one value",
                     types_and_shapes[place.type]);
  return place.address + count * sim_value_width(place.type) <= 65536 ||
         error_set(error, ERROR_INPUT, "the values run past address 65535");
}

static bool store(struct device *device, struct place place,
                  const double *numbers, unsigned count, struct error *error) {
  unsigned width = sim_value_width(place.type);
  sim_waves_stop(device, place.table,
                 place.address + (place.type == VALUE_CHANNEL), count * width);
  for (unsigned i = 0; i < count; i++, place.address += width)
    sim_value_store(device, place, numbers[i]);
  return !device->image.out_of_memory || error_no_memory(error);
}

static bool set_wave(struct device *device, struct words *words,
                     struct wave wave, bool check_only) {
  if (!take_wave(words, &wave) || !sim_words_end(words) ||
      !check_fit(wave.place, 1, words->error))
    return false;
  return check_only ||
         (store(device, wave.place, &(double){0}, 1, words->error) &&
          sim_waves_add(device, &wave, words->error));
}

/* Two characters a register, filled up with zeros to the length given. */
static bool set_text(struct device *device, struct words *words,
                     struct place place, bool check_only) {
  const char *text;
  unsigned count = 0;
  if (!sim_words_unsigned(words, "length", 1, WORDS_MAX, &count) ||
      !sim_words_text(words, "text", &text) || !sim_words_end(words))
    return false;
  size_t length = strlen(text);
  if (length > 2 * (size_t)count)
    return error_set(words->error, ERROR_INPUT,
                     "the text has %zu bytes, and the registers hold %u",
                     length, 2 * count);
  double numbers[WORDS_MAX] = {0};
  for (size_t i = 0; i < length; i++)
    numbers[i / 2] += (unsigned char)text[i] * (i % 2 ? 1 : 256);
  return check_fit(place, count, words->error) &&
         (check_only || store(device, place, numbers, count, words->error));
}

bool sim_statement_set(struct sim *sim, struct words *words, bool check_only) {
  struct device *device = sim_take_device(sim, words);
  struct place place = {0};
  if (!device || !take_addresses(device, words, &place, NULL) ||
      !take_type(device, words, &place))
    return false;
  if (place.type == VALUE_TEXT)
    return set_text(device, words, place, check_only);
  for (int shape = 0; shape < SHAPES; shape++)
    if (sim_words_accept(words, types_and_shapes[FIRST_SHAPE + shape]))
      return set_wave(device, words,
                      (struct wave){.place = place,
                                    .shape = (enum wave_shape)shape,
                                    .start_us = sim->now_us},
                      check_only);

  double numbers[WORDS_MAX];
  unsigned count = 0;
  do {
    if (!take_value(device, words, place, &numbers[count++]))
      return false;
  } while (sim_words_left(words));
  return check_fit(place, count, words->error) &&
         (check_only || store(device, place, numbers, count, words->error));
}

bool sim_statement_unset(struct sim *sim, struct words *words,
                         bool check_only) {
  struct device *device = sim_take_device(sim, words);
  struct place place = {0};
  unsigned last = 0;
  if (!device || !take_addresses(device, words, &place, &last) ||
      !sim_words_end(words))
    return false;
  if (check_only)
    return true;
  sim_waves_stop(device, place.table, place.address, last - place.address + 1);
  for (unsigned address = place.address; address <= last; address++) {
    struct cell *cell = sim_image_span(&device->image, place.table, address, 1);
    if (cell)
      cell->present = false;
  }
  return true;
}
