#include "model/encoding.h"

#include "base/decimal.h"

#include <float.h>
#include <math.h>
#include <string.h>

const char *const encoding_names[] = {"uint16",
                                      "int16",
                                      "uint32",
                                      "int32",
                                      "uint48",
                                      "int48",
                                      "uint64",
                                      "int64",
                                      "float16",
                                      "float32",
                                      "float64",
                                      "bcd16",
                                      "bcd32",
                                      "sign-magnitude16",
                                      "sign-magnitude32",
                                      "uint8",
                                      "int8",
                                      "bit",
                                      "hours-minutes",
                                      "text",
                                      NULL};

static const struct {
  enum encoding_family family;
  unsigned bit_count;
  double lowest, highest;
} facts[] = {
    [ENCODING_UINT16] = {FAMILY_UNSIGNED, 16, 0, UINT16_MAX},
    [ENCODING_INT16] = {FAMILY_SIGNED, 16, INT16_MIN, INT16_MAX},
    [ENCODING_UINT32] = {FAMILY_UNSIGNED, 32, 0, UINT32_MAX},
    [ENCODING_INT32] = {FAMILY_SIGNED, 32, INT32_MIN, INT32_MAX},
    [ENCODING_UINT48] = {FAMILY_UNSIGNED, 48, 0, 0x1p48 - 1},
    [ENCODING_INT48] = {FAMILY_SIGNED, 48, -0x1p47, 0x1p47 - 1},
    [ENCODING_UINT64] = {FAMILY_UNSIGNED, 64, 0, 0x1p64 - 0x1p11},
    [ENCODING_INT64] = {FAMILY_SIGNED, 64, -0x1p63, 0x1p63 - 0x1p10},
    [ENCODING_FLOAT16] = {FAMILY_FLOAT, 16, -65504, 65504},
    [ENCODING_FLOAT32] = {FAMILY_FLOAT, 32, -3.4028235e38, 3.4028235e38},
    [ENCODING_FLOAT64] = {FAMILY_FLOAT, 64, -DBL_MAX, DBL_MAX},
    [ENCODING_BCD16] = {FAMILY_BCD, 16, 0, 9999},
    [ENCODING_BCD32] = {FAMILY_BCD, 32, 0, 99999999},
    [ENCODING_SIGN_MAGNITUDE16] = {FAMILY_SIGN_MAGNITUDE, 16, -INT16_MAX,
                                   INT16_MAX},
    [ENCODING_SIGN_MAGNITUDE32] = {FAMILY_SIGN_MAGNITUDE, 32, -INT32_MAX,
                                   INT32_MAX},
    [ENCODING_UINT8] = {FAMILY_UNSIGNED, 8, 0, UINT8_MAX},
    [ENCODING_INT8] = {FAMILY_SIGNED, 8, INT8_MIN, INT8_MAX},
    [ENCODING_BIT] = {FAMILY_UNSIGNED, 1, 0, 1},
    [ENCODING_HOURS_MINUTES] = {FAMILY_OTHER, 32, 0,
                                INT16_MAX * 3600 + 59 * 60},
    [ENCODING_TEXT] = {FAMILY_OTHER, 16, NAN, NAN},
};

enum encoding_family encoding_family(enum encoding encoding) {
  return facts[encoding].family;
}

unsigned encoding_bit_count(enum encoding encoding) {
  return facts[encoding].bit_count;
}

/* Each signed integer follows its unsigned one. */
enum encoding encoding_without_sign(enum encoding integer) {
  return facts[integer].family == FAMILY_SIGNED ? integer - 1 : integer;
}

double coding_lowest(enum encoding encoding) { return facts[encoding].lowest; }

double coding_highest(enum encoding encoding) {
  return facts[encoding].highest;
}

uint64_t encoding_ones(unsigned count) {
  return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

static uint64_t sign_bit(enum encoding encoding) {
  return UINT64_C(1) << (facts[encoding].bit_count - 1);
}

static double half_to_wire(uint64_t bits) {
  int exponent = (int)(bits >> 10 & 0x1F);
  double fraction = (double)(bits & 0x3FF);
  double size = exponent == 0x1F ? (fraction != 0 ? NAN : INFINITY)
                : exponent == 0  ? ldexp(fraction, -24)
                                 : ldexp(1024 + fraction, exponent - 25);
  return bits & 0x8000 ? -size : size;
}

/* A fraction that rounds up to 2048 carries into the exponent by itself. */
static uint64_t half_to_bits(double wire) {
  int exponent = fabs(wire) < 0x1p-14 ? -14 : ilogb(wire);
  uint64_t steps = (uint64_t)rint(ldexp(fabs(wire), 10 - exponent));
  return (signbit(wire) ? 0x8000U : 0) |
         (((uint64_t)(exponent + 14) << 10) + steps);
}

static double float_to_wire(enum encoding encoding, uint64_t bits) {
  if (encoding == ENCODING_FLOAT16)
    return half_to_wire(bits);
  if (encoding == ENCODING_FLOAT32) {
    uint32_t low = (uint32_t)bits;
    float number;
    memcpy(&number, &low, sizeof(number));
    return decimal_widen_float(number);
  }
  double number;
  memcpy(&number, &bits, sizeof(number));
  return number;
}

static uint64_t float_to_bits(enum encoding encoding, double wire) {
  if (encoding == ENCODING_FLOAT16)
    return half_to_bits(wire);
  if (encoding == ENCODING_FLOAT32) {
    float number = (float)wire;
    uint32_t bits;
    memcpy(&bits, &number, sizeof(bits));
    return bits;
  }
  uint64_t bits;
  memcpy(&bits, &wire, sizeof(bits));
  return bits;
}

static double bcd_to_wire(uint64_t bits) {
  uint64_t number = 0;
  for (uint64_t weight = 1; bits; bits >>= 4, weight *= 10) {
    if ((bits & 0xF) > 9)
      return NAN;
    number += (bits & 0xF) * weight;
  }
  return (double)number;
}

static uint64_t bcd_to_bits(uint64_t number) {
  uint64_t bits = 0;
  for (unsigned place = 0; number; number /= 10, place += 4)
    bits |= number % 10 << place;
  return bits;
}

static double hours_minutes_to_wire(int16_t hours, int16_t minutes) {
  if (hours < 0 || minutes < 0)
    return hours < 0 ? hours : minutes;
  return hours * 3600.0 + minutes * 60.0;
}

double encoding_to_wire(enum encoding encoding, uint64_t bits) {
  uint64_t sign = sign_bit(encoding);
  switch (facts[encoding].family) {
  case FAMILY_UNSIGNED:
    return (double)bits;
  case FAMILY_SIGNED:
    return (double)(int64_t)(bits & sign ? bits | ~(sign - 1) : bits);
  case FAMILY_FLOAT:
    return float_to_wire(encoding, bits);
  case FAMILY_BCD:
    return bcd_to_wire(bits);
  case FAMILY_SIGN_MAGNITUDE:
    return bits & sign ? 0 - (double)(bits ^ sign) : (double)bits;
  default:
    return encoding == ENCODING_TEXT
               ? NAN
               : hours_minutes_to_wire((int16_t)(bits >> 16), (int16_t)bits);
  }
}

uint64_t encoding_to_bits(enum encoding encoding, double wire) {
  switch (facts[encoding].family) {
  case FAMILY_UNSIGNED:
    return (uint64_t)wire;
  case FAMILY_SIGNED:
    return (uint64_t)(int64_t)wire & encoding_ones(facts[encoding].bit_count);
  case FAMILY_FLOAT:
    return float_to_bits(encoding, wire);
  case FAMILY_BCD:
    return bcd_to_bits((uint64_t)wire);
  case FAMILY_SIGN_MAGNITUDE:
    return (uint64_t)fabs(wire) | (wire < 0 ? sign_bit(encoding) : 0);
  default: {
    uint64_t minutes = (uint64_t)wire / 60;
    return (minutes / 60) << 16 | minutes % 60;
  }
  }
}
