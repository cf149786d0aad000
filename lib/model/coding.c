#include "model/coding.h"

#include "base/decimal.h"
#include "base/text.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* For 64-bit integers, `highest` is the last double that fits. */
static const struct {
  double lowest, highest;
} spans[] = {
    [ENCODING_UINT16] = {0, UINT16_MAX},
    [ENCODING_INT16] = {INT16_MIN, INT16_MAX},
    [ENCODING_UINT32] = {0, UINT32_MAX},
    [ENCODING_INT32] = {INT32_MIN, INT32_MAX},
    [ENCODING_UINT64] = {0, 0x1p64 - 0x1p11},
    [ENCODING_INT64] = {-0x1p63, 0x1p63 - 0x1p10},
    [ENCODING_FLOAT32] = {-3.4028235e38, 3.4028235e38},
    [ENCODING_FLOAT64] = {-DBL_MAX, DBL_MAX},
    [ENCODING_UINT8] = {0, UINT8_MAX},
    [ENCODING_INT8] = {INT8_MIN, INT8_MAX},
    [ENCODING_BIT] = {0, 1},
    [ENCODING_HOURS_MINUTES] = {0, INT16_MAX * 3600 + 59 * 60},
};

double coding_lowest(enum encoding encoding) { return spans[encoding].lowest; }

double coding_highest(enum encoding encoding) {
  return spans[encoding].highest;
}

static bool is_within(enum encoding encoding, double wire) {
  return wire >= spans[encoding].lowest && wire <= spans[encoding].highest;
}

bool coding_can_hold(enum encoding encoding, double wire) {
  if (encoding == ENCODING_HOURS_MINUTES && wire < 0)
    encoding = ENCODING_INT16;
  if (!is_within(encoding, wire))
    return false;
  switch (encoding) {
  case ENCODING_FLOAT32:
    return decimal_widen_float((float)wire) == wire;
  case ENCODING_FLOAT64:
    return true;
  case ENCODING_HOURS_MINUTES:
    return fmod(wire, 60) == 0;
  default:
    return wire == trunc(wire);
  }
}

static enum word_order order_of(const struct point *point,
                                struct layout layout) {
  if (!point_has_order(point))
    return ORDER_HIGH_FIRST;
  return point->order == ORDER_AUTO ? layout.order : point->order;
}

static enum byte_place byte_of(const struct point *point,
                               struct layout layout) {
  if (point->byte != BYTE_FIRST && point->byte != BYTE_SECOND)
    return point->byte;
  if (point->byte == BYTE_FIRST || layout.first_byte == BYTE_NONE)
    return layout.first_byte;
  return layout.first_byte == BYTE_LOW ? BYTE_HIGH : BYTE_LOW;
}

bool coding_is_possible(const struct point *point, struct layout layout) {
  return order_of(point, layout) != ORDER_AUTO &&
         (point->byte == BYTE_NONE || byte_of(point, layout) != BYTE_NONE);
}

/* The place of a packed point's lowest bit. */
static unsigned offset_of(const struct point *point, struct layout layout) {
  return (byte_of(point, layout) == BYTE_HIGH ? 8U : 0U) +
         (point->encoding == ENCODING_BIT ? point->bit : 0U);
}

uint16_t coding_mask(const struct point *point, struct layout layout) {
  if (!point_is_packed(point))
    return 0xFFFF;
  unsigned bits = point->encoding == ENCODING_BIT ? 1 : 0xFF;
  return (uint16_t)(bits << offset_of(point, layout));
}

/* Turns words in the given order into high-first ones, and back. */
static void reorder(enum word_order order, unsigned count, const uint16_t *from,
                    uint16_t *to) {
  bool reverse = order == ORDER_LOW_FIRST || order == ORDER_LOW_FIRST_SWAPPED;
  bool swap =
      order == ORDER_HIGH_FIRST_SWAPPED || order == ORDER_LOW_FIRST_SWAPPED;
  for (unsigned i = 0; i < count; i++) {
    uint16_t word = from[reverse ? count - 1 - i : i];
    to[i] = swap ? (uint16_t)(word << 8 | word >> 8) : word;
  }
}

static double hours_minutes_to_wire(int16_t hours, int16_t minutes) {
  if (hours < 0 || minutes < 0)
    return hours < 0 ? hours : minutes;
  return hours * 3600.0 + minutes * 60.0;
}

static double bits_to_wire(enum encoding encoding, uint64_t bits) {
  switch (encoding) {
  case ENCODING_INT8:
    return (int8_t)bits;
  case ENCODING_INT16:
    return (int16_t)bits;
  case ENCODING_INT32:
    return (int32_t)bits;
  case ENCODING_INT64:
    return (double)(int64_t)bits;
  case ENCODING_FLOAT32: {
    uint32_t low = (uint32_t)bits;
    float number;
    memcpy(&number, &low, sizeof(number));
    return decimal_widen_float(number);
  }
  case ENCODING_FLOAT64: {
    double number;
    memcpy(&number, &bits, sizeof(number));
    return number;
  }
  case ENCODING_BIT:
    return bits != 0;
  case ENCODING_HOURS_MINUTES:
    return hours_minutes_to_wire((int16_t)(bits >> 16), (int16_t)bits);
  default:
    return (double)bits;
  }
}

double coding_decode(const struct point *point, struct layout layout,
                     const uint16_t *words) {
  if (!coding_is_possible(point, layout))
    return NAN;
  unsigned count = point_width(point) - point->status_word;
  uint16_t ordered[POINT_MAX_WIDTH];
  reorder(order_of(point, layout), count, words + point->status_word, ordered);
  uint64_t bits = 0;
  for (unsigned i = 0; i < count; i++)
    bits = bits << 16 | ordered[i];
  if (point_is_packed(point))
    bits = (bits & coding_mask(point, layout)) >> offset_of(point, layout);
  return bits_to_wire(point->encoding, bits);
}

static uint64_t wire_to_bits(enum encoding encoding, double wire) {
  switch (encoding) {
  case ENCODING_FLOAT32: {
    float number = (float)wire;
    uint32_t bits;
    memcpy(&bits, &number, sizeof(bits));
    return bits;
  }
  case ENCODING_FLOAT64: {
    uint64_t bits;
    memcpy(&bits, &wire, sizeof(bits));
    return bits;
  }
  case ENCODING_HOURS_MINUTES: {
    uint64_t minutes = (uint64_t)wire / 60;
    return (minutes / 60) << 16 | minutes % 60;
  }
  default:
    return wire < 0 ? (uint64_t)(int64_t)wire : (uint64_t)wire;
  }
}

static double nearest_step(const struct point *point, double wire) {
  if (point->encoding == ENCODING_HOURS_MINUTES)
    return round(wire / 60) * 60;
  return point_is_float(point) ? wire : round(wire);
}

static bool refuse_wire(enum encoding encoding, double wire,
                        struct error *error) {
  char value[NUMBER_TEXT_SIZE], low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];
  if (!isfinite(wire))
    return error_set(error, ERROR_INPUT, "the value is not a finite number");
  return error_set(error, ERROR_INPUT,
                   "the wire value %s does not fit %s, which holds %s to %s",
                   text_from_number(value, wire), encoding_names[encoding],
                   text_from_number(low, coding_lowest(encoding)),
                   text_from_number(high, coding_highest(encoding)));
}

bool coding_encode(const struct point *point, struct layout layout, double wire,
                   uint16_t *words, struct error *error) {
  if (!coding_is_possible(point, layout))
    return error_set(error, ERROR_INPUT,
                     "the instrument's word or byte order is not known");
  double step = nearest_step(point, wire);
  if (!is_within(point->encoding, step))
    return refuse_wire(point->encoding, wire, error);

  uint64_t bits = wire_to_bits(point->encoding, step);
  words += point->status_word;
  if (point_is_packed(point)) {
    uint64_t mask = coding_mask(point, layout);
    bits = (words[0] & ~mask) | (bits << offset_of(point, layout) & mask);
  }
  unsigned count = point_width(point) - point->status_word;
  uint16_t ordered[POINT_MAX_WIDTH] = {0};
  for (unsigned i = count; i-- > 0; bits >>= 16)
    ordered[i] = (uint16_t)bits;
  reorder(order_of(point, layout), count, ordered, words);
  return true;
}

/* Exact, or false. */
static bool extend(struct decimal *decimal, int places) {
  if (places > DECIMAL_MAX_PLACES)
    return false;
  decimal->digits *= decimal_power(places - decimal->places);
  decimal->places = places;
  return fabs(decimal->digits) < DECIMAL_EXACT_LIMIT / 2;
}

/* Gives both the same places, so that their digits add and divide exactly. */
static bool align(struct decimal *a, struct decimal *b) {
  int places = a->places > b->places ? a->places : b->places;
  return extend(a, places) && extend(b, places);
}

/* For numbers with too many digits: 0.1 is then at least a closer tenth. */
static long double refine(double number) {
  struct decimal decimal;
  if (!decimal_from_double(number, &decimal))
    return number;
  return (long double)decimal.digits / decimal_power(decimal.places);
}

double coding_scale(double wire, double scale, double shift) {
  if (scale == 1 && shift == 0)
    return wire;
  struct decimal value, factor, offset;
  if (decimal_from_double(wire, &value) &&
      decimal_from_double(scale, &factor) &&
      decimal_from_double(shift, &offset)) {
    value.digits *= factor.digits;
    value.places += factor.places;
    if (align(&value, &offset))
      return (value.digits + offset.digits) / decimal_power(value.places);
  }
  return (double)(refine(wire) * refine(scale) + refine(shift));
}

double coding_unscale(double value, double scale, double shift) {
  if (scale == 1 && shift == 0)
    return value;
  struct decimal rest, factor, offset;
  if (decimal_from_double(value, &rest) &&
      decimal_from_double(scale, &factor) &&
      decimal_from_double(shift, &offset) && align(&rest, &offset)) {
    rest.digits -= offset.digits;
    if (align(&rest, &factor))
      return rest.digits / factor.digits;
  }
  return (double)((refine(value) - refine(shift)) / refine(scale));
}
