/* The kinds of number that registers hold, as patterns of bits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum encoding {
  ENCODING_UINT16,
  ENCODING_INT16,
  ENCODING_UINT32,
  ENCODING_INT32,
  ENCODING_UINT48,
  ENCODING_INT48,
  ENCODING_UINT64,
  ENCODING_INT64,
  ENCODING_FLOAT16,
  ENCODING_FLOAT32,
  ENCODING_FLOAT64,
  ENCODING_BCD16,
  ENCODING_BCD32,
  ENCODING_SIGN_MAGNITUDE16,
  ENCODING_SIGN_MAGNITUDE32,
  ENCODING_UINT8,
  ENCODING_INT8,
  ENCODING_BIT, /* of a register; also every coil and discrete input */
  ENCODING_HOURS_MINUTES, /* two registers, read as seconds */
  ENCODING_TEXT,          /* no number at all */
};

/* In the order of the enum, NULL-terminated. */
extern const char *const encoding_names[];

enum encoding_family {
  FAMILY_UNSIGNED,
  FAMILY_SIGNED,
  FAMILY_FLOAT,
  FAMILY_BCD,
  FAMILY_SIGN_MAGNITUDE,
  FAMILY_OTHER,
};

enum encoding_family encoding_family(enum encoding encoding);
unsigned encoding_bit_count(enum encoding encoding);

/* The unsigned integer of the same size. */
enum encoding encoding_without_sign(enum encoding integer);

/* The lowest and the highest wire value. For 64-bit integers, the highest is
 * the last double that fits. */
double coding_lowest(enum encoding encoding);
double coding_highest(enum encoding encoding);

/* A float32 gives the double nearest to its shortest decimal. Hours and minutes
 * give their first negative word, if any, which may be a fault value. NaN for
 * BCD with a digit above 9, and for a text. */
double encoding_to_wire(enum encoding encoding, uint64_t bits);
/* `wire` must lie from the lowest to the highest, and be whole unless the
 * encoding is a float. */
uint64_t encoding_to_bits(enum encoding encoding, double wire);

/* A number whose lowest `count` bits are set; `count` is 1 to 64. */
uint64_t encoding_ones(unsigned count);
