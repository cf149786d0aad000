#include "base/decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOG10_OF_2 0.30102999566398120

double decimal_power(int exponent) {
  static const double powers[DECIMAL_MAX_PLACES + 1] = {
      1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  return powers[exponent];
}

bool decimal_from_double(double number, struct decimal *decimal) {
  for (int places = 0; places <= DECIMAL_MAX_PLACES; places++) {
    double digits = rint(number * decimal_power(places));
    if (!(fabs(digits) < 1e15))
      return false;
    if (digits / decimal_power(places) == number) {
      *decimal = (struct decimal){digits, places};
      return true;
    }
  }
  return false;
}

/* number * 10^exponent, rounded once where the power is exact. */
static double move_point(double number, int exponent) {
  if (abs(exponent) > DECIMAL_MAX_PLACES)
    return number * pow(10, exponent);
  return exponent < 0 ? number / decimal_power(-exponent)
                      : number * decimal_power(exponent);
}

/* There, rounding to a double and then to a float may differ from rounding
 * once. */
static bool is_midway_between_floats(double number) {
  uint64_t bits;
  memcpy(&bits, &number, sizeof(bits));
  return (bits & 0x1FFFFFFF) == 0x10000000;
}

static bool reads_as(struct decimal decimal, float wanted, double *wide) {
  if (abs(decimal.places) <= DECIMAL_MAX_PLACES) {
    *wide = move_point(decimal.digits, -decimal.places);
    if (!is_midway_between_floats(*wide))
      return (float)*wide == wanted;
  }
  char text[48]; /* has no decimal point, so any locale reads it */
  snprintf(text, sizeof(text), "%llde%d", (long long)decimal.digits,
           -decimal.places);
  *wide = strtod(text, NULL);
  return strtof(text, NULL) == wanted;
}

double decimal_widen_float(float number) {
  if (number == 0 || !isfinite(number))
    return number;
  float size = fabsf(number);
  int exponent;
  bool power_of_two = frexpf(size, &exponent) == 0.5F;
  /* The place of the first digit, or one below. Rounding a normal float to
   * five or six digits also finds any shorter decimal, with zeros after it. */
  int leading = (int)floor((exponent - 1) * LOG10_OF_2);
  int first = size < FLT_MIN ? -1 : 4;

  for (int more = first; more < FLT_DECIMAL_DIG; more++) {
    struct decimal decimal = {.places = more - leading};
    decimal.digits = rint(move_point(size, decimal.places));
    double wide;
    if (reads_as(decimal, size, &wide))
      return copysign(wide, number);
    /* Floats lie twice as far apart above a power of two as below it. */
    decimal.digits++;
    if (power_of_two && reads_as(decimal, size, &wide))
      return copysign(wide, number);
  }
  return number;
}
