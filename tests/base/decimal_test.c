#include "base/decimal.h"

#include "tests/support/random.h"
#include "tests/support/test.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library's answer: the first rounding that reads back. */
static double rounded_by_library(float number, int *digits) {
  char text[32];
  *digits = 0;
  do
    snprintf(text, sizeof(text), "%.*e", (*digits)++, (double)number);
  while (strtof(text, NULL) != number);
  return strtod(text, NULL);
}

static void assert_shortest(float number, bool may_be_shorter) {
  int digits;
  double wanted = rounded_by_library(number, &digits);
  double got = decimal_widen_float(number);
  if (got == wanted)
    return;
  char text[32];
  snprintf(text, sizeof(text), "%.*e", digits - 2, got);
  if (!may_be_shorter || strtod(text, NULL) != got ||
      strtof(text, NULL) != number)
    test_fail("%a gave %.17g, not %.17g", (double)number, got, wanted);
}

static void widens_to_the_shortest_decimal(void **state) {
  (void)state;
  assert_true(decimal_widen_float(200.1F) == 200.1);
  assert_true(decimal_widen_float(-0.3F) == -0.3);
  assert_true(decimal_widen_float(16777216.0F) == 16777216);
  assert_true(decimal_widen_float(FLT_MAX) == 3.4028235e38);
  assert_true(decimal_widen_float(FLT_MIN) == 1.1754944e-38);
  assert_true(decimal_widen_float(FLT_TRUE_MIN) == 1e-45);
  assert_true(decimal_widen_float(0) == 0);
}

static void agrees_with_the_library_at_the_edges(void **state) {
  (void)state;
  for (int exponent = -148; exponent < 128; exponent++) {
    float power = ldexpf(1, exponent);
    /* Only here may a decimal that is not the nearest be shorter. */
    assert_shortest(power, true);
    assert_shortest(nextafterf(power, 0), false);
    assert_shortest(nextafterf(power, INFINITY), false);
  }
  for (int exponent = -44; exponent <= 38; exponent++) {
    float power = (float)pow(10, exponent);
    assert_shortest(power, false);
    assert_shortest(nextafterf(power, 0), false);
    assert_shortest(nextafterf(power, INFINITY), false);
  }
  assert_shortest(7.038531e-26F, false); /* rounding twice goes wrong here */
}

static void agrees_with_the_library_on_a_sample(void **state) {
  (void)state;
  struct random random = {.state = 3};
  for (int i = 0; i < 20000; i++) {
    uint32_t bits = (uint32_t)random_next(&random);
    float number;
    memcpy(&number, &bits, sizeof(number));
    if (isfinite(number))
      assert_shortest(number, false);
    assert_shortest((float)(random_fraction(&random) * 2000 - 200), false);
  }
}

static void finds_the_decimal_behind_a_double(void **state) {
  (void)state;
  struct decimal decimal;
  assert_true(decimal_from_double(-273.15, &decimal));
  assert_true(decimal.digits == -27315 && decimal.places == 2);
  assert_false(decimal_from_double(1.0 / 3, &decimal));
  assert_false(decimal_from_double(NAN, &decimal));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(widens_to_the_shortest_decimal),
      TEST(agrees_with_the_library_at_the_edges),
      TEST(agrees_with_the_library_on_a_sample),
      TEST(finds_the_decimal_behind_a_double),
  };
  return RUN_TESTS(tests);
}
