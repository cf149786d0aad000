#include "model/coding.h"

#include "base/decimal.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

unsigned coding_bit_count(const struct point *point) {
  return point->bit_count ? point->bit_count
                          : encoding_bit_count(point->encoding);
}

const char *coding_name(const struct point *point) {
  return point->bit_count ? "its field of bits"
                          : encoding_names[point->encoding];
}

double coding_top(const struct point *point) {
  double highest = coding_highest(point->encoding);
  return point->bit_count && point->bit_count < 64
             ? fmin(highest, ldexp(1, point->bit_count) - 1)
             : highest;
}

static bool is_within(const struct point *point, double wire) {
  return wire >= coding_lowest(point->encoding) && wire <= coding_top(point);
}

static double nearest_step(const struct point *point, double wire) {
  if (point->encoding == ENCODING_HOURS_MINUTES)
    return round(wire / 60) * 60;
  return point_is_float(point) ? wire : round(wire);
}

bool coding_can_hold(const struct point *point, double wire) {
  enum encoding encoding = point->encoding;
  if (encoding == ENCODING_HOURS_MINUTES && wire < 0)
    return wire >= INT16_MIN && wire == trunc(wire);
  return is_within(point, wire) &&
         encoding_to_wire(
             encoding, encoding_to_bits(encoding, nearest_step(point, wire))) ==
             wire;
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
         (point->encoding == ENCODING_BIT || point->bit_count ? point->bit
                                                              : 0U);
}

static unsigned value_width(const struct point *point) {
  return point_width(point) - point->status_word;
}

uint16_t coding_mask(const struct point *point, struct layout layout) {
  if (!point_is_packed(point) || value_width(point) > 1)
    return 0xFFFF;
  return (uint16_t)(encoding_ones(coding_bit_count(point))
                    << offset_of(point, layout));
}

/* Turns words in the given order into high-first ones, and back. */
static void reorder(enum word_order order, unsigned count, const uint16_t *from,
                    uint16_t *to) {
  bool reverse = order == ORDER_LOW_FIRST || order == ORDER_LOW_FIRST_SWAPPED;
  bool swap =
      order == ORDER_HIGH_FIRST_SWAPPED || order == ORDER_LOW_FIRST_SWAPPED;
  for (unsigned i = 0; i < count; i++) {
    uint16_t word = from[reverse ? count - 1 - i : i];
    to[i] = (uint16_t)(swap ? word << 8 | word >> 8 : word);
  }
}

/* All the registers of the value, as one number. */
static uint64_t gather(const struct point *point, struct layout layout,
                       const uint16_t *words) {
  unsigned count = value_width(point);
  uint16_t ordered[POINT_MAX_WIDTH];
  reorder(order_of(point, layout), count, words + point->status_word, ordered);
  uint64_t bits = 0;
  for (unsigned i = 0; i < count; i++)
    bits = bits << 16 | ordered[i];
  return bits;
}

static void scatter(const struct point *point, struct layout layout,
                    uint64_t bits, uint16_t *words) {
  unsigned count = value_width(point);
  uint16_t ordered[POINT_MAX_WIDTH] = {0};
  for (unsigned i = count; i-- > 0; bits >>= 16)
    ordered[i] = (uint16_t)bits;
  reorder(order_of(point, layout), count, ordered, words + point->status_word);
}

uint64_t coding_bits(const struct point *point, struct layout layout,
                     const uint16_t *words) {
  if (point_is_text(point))
    return 0;
  if (!point_is_in_register(point))
    return words[0] != 0;
  return gather(point, layout, words) >> offset_of(point, layout) &
         encoding_ones(coding_bit_count(point));
}

double coding_decode(const struct point *point, struct layout layout,
                     const uint16_t *words) {
  return coding_is_possible(point, layout)
             ? encoding_to_wire(point->encoding,
                                coding_bits(point, layout, words))
             : NAN;
}

const struct fault *coding_fault(const struct point *point, uint64_t bits,
                                 double wire) {
  for (size_t i = 0; i < point->fault_count; i++) {
    const struct fault *fault = &point->faults[i];
    if (fault->by_bits ? fault->bits == bits : fault->wire == wire)
      return fault;
  }
  return NULL;
}

const char *coding_text(const struct point *point, const uint16_t *words,
                        char *out, size_t size) {
  bool swapped = point->order == ORDER_HIGH_FIRST_SWAPPED ||
                 point->order == ORDER_LOW_FIRST_SWAPPED;
  char bytes[2 * POINT_MAX_LENGTH + 1] = "";
  for (size_t i = 0; i < 2 * (size_t)point->length; i++)
    bytes[i] = (char)(words[i / 2] >> ((i % 2 == 0) == swapped ? 0 : 8));
  const char *start = bytes + strspn(bytes, " ");
  size_t length = strlen(start);
  while (length > 0 && start[length - 1] == ' ')
    length--;
  text_copy_printable_bytes(out, size, start, length);
  return out;
}

static bool refuse_wire(const struct point *point, double wire,
                        struct error *error) {
  char value[NUMBER_TEXT_SIZE], low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];
  if (point_is_text(point))
    return error_set(error, ERROR_INPUT, "a text holds no number");
  if (!isfinite(wire))
    return error_set(error, ERROR_INPUT, "the value is not a finite number");
  return error_set(error, ERROR_INPUT,
                   "the wire value %s does not fit %s, which holds %s to %s",
                   text_from_number(value, wire), coding_name(point),
                   text_from_number(low, coding_lowest(point->encoding)),
                   text_from_number(high, coding_top(point)));
}

bool coding_encode(const struct point *point, struct layout layout, double wire,
                   uint16_t *words, struct error *error) {
  if (!coding_is_possible(point, layout))
    return error_set(error, ERROR_INPUT,
                     "the instrument's word or byte order is not known");
  double step = nearest_step(point, wire);
  if (!is_within(point, step))
    return refuse_wire(point, wire, error);

  uint64_t bits = encoding_to_bits(point->encoding, step);
  if (point_is_packed(point)) {
    unsigned offset = offset_of(point, layout);
    uint64_t mask = encoding_ones(coding_bit_count(point)) << offset;
    bits = (gather(point, layout, words) & ~mask) | bits << offset;
  }
  scatter(point, layout, bits, words);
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
