/* Between binary floats and the short decimals that people mean by them.
 * Nothing here allocates or depends on the locale. */
#pragma once

#include <stdbool.h>

/* Whole numbers below this are exact in a double. */
#define DECIMAL_EXACT_LIMIT 0x1p53
/* Powers of ten up to this one are exact in a double. */
#define DECIMAL_MAX_PLACES 22

/* digits / 10^places, where `digits` is a whole number. */
struct decimal {
  double digits;
  int places;
};

/* 10^exponent, for 0 to DECIMAL_MAX_PLACES. */
double decimal_power(int exponent);

/* The decimal with the fewest places that reads as `number`. False if it would
 * have more than 15 digits. */
bool decimal_from_double(double number, struct decimal *decimal);

/* The double nearest to the shortest decimal that reads as `number`. NaN and
 * the infinities stay what they are. */
double decimal_widen_float(float number);
