#include "model/coding.h"

#include "tests/support/random.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct layout unknown = {ORDER_AUTO, BYTE_NONE};

#define POINT(...) (&(struct point){.table = TABLE_HOLDING, __VA_ARGS__})

static void assert_same(double got, double wanted) {
  if (got != wanted)
    test_fail("%.17g, not %.17g", got, wanted);
}

static void codes_each_encoding_and_order(void **state) {
  (void)state;
  static const struct {
    enum encoding encoding;
    enum word_order order;
    uint16_t words[4];
    double wire;
  } rows[] = {
      {ENCODING_UINT16, 0, {0x01C8}, 456},
      {ENCODING_UINT16, 0, {0xFFFF}, 65535},
      {ENCODING_INT16, 0, {0xFF9C}, -100},
      {ENCODING_INT16, 0, {0x8000}, -32768},
      {ENCODING_UINT32, ORDER_HIGH_FIRST, {0x1234, 0x5678}, 305419896},
      {ENCODING_UINT32, ORDER_LOW_FIRST, {0x5678, 0x1234}, 305419896},
      {ENCODING_UINT32, ORDER_HIGH_FIRST_SWAPPED, {0x3412, 0x7856}, 305419896},
      {ENCODING_UINT32, ORDER_LOW_FIRST_SWAPPED, {0x7856, 0x3412}, 305419896},
      {ENCODING_UINT32, 0, {0xFFFF, 0xFFFF}, 4294967295},
      {ENCODING_INT32, 0, {0xFFFE, 0x7960}, -100000},
      {ENCODING_INT32, ORDER_LOW_FIRST, {0x7960, 0xFFFE}, -100000},
      {ENCODING_UINT64, 0, {1, 2, 3, 4}, 281483566841860},
      {ENCODING_UINT64, ORDER_LOW_FIRST, {4, 3, 2, 1}, 281483566841860},
      {ENCODING_UINT64, 0, {0x8000, 0, 0, 0}, 9223372036854775808.0},
      {ENCODING_INT64, 0, {0xFFFF, 0xFFFF, 0xFFFF, 0xFFFE}, -2},
      {ENCODING_INT64,
       ORDER_LOW_FIRST_SWAPPED,
       {0xFEFF, 0xFFFF, 0xFFFF, 0xFFFF},
       -2},
      {ENCODING_FLOAT32, 0, {0x4409, 0x8000}, 550},
      {ENCODING_FLOAT32, 0, {0x42F6, 0xE979}, 123.456},
      {ENCODING_FLOAT32, 0, {0x40C9, 0x999A}, 6.3},
      {ENCODING_FLOAT32, 0, {0x4B29, 0x85F4}, 11109876},
      {ENCODING_FLOAT32, 0, {0xC120, 0x0000}, -10},
      {ENCODING_FLOAT32, 0, {0x7F7F, 0xFFFF}, 3.4028235e38},
      {ENCODING_FLOAT32, ORDER_LOW_FIRST, {0x199A, 0x4348}, 200.1},
      {ENCODING_FLOAT32, ORDER_LOW_FIRST, {0x1999, 0x4348}, 200.09999},
      {ENCODING_FLOAT32, ORDER_HIGH_FIRST_SWAPPED, {0x4843, 0x9A19}, 200.1},
      {ENCODING_FLOAT32, ORDER_LOW_FIRST_SWAPPED, {0x9A19, 0x4843}, 200.1},
      {ENCODING_FLOAT64, 0, {0x405E, 0xDD2F, 0x1A9F, 0xBE77}, 123.456},
      {ENCODING_FLOAT64,
       0,
       {0x40E0, 0x32CB, 0xC0E1, 0x99A9},
       33174.367295074575},
      {ENCODING_FLOAT64,
       ORDER_LOW_FIRST,
       {0xBE77, 0x1A9F, 0xDD2F, 0xC05E},
       -123.456},
      {ENCODING_HOURS_MINUTES, 0, {2, 30}, 9000},
      {ENCODING_UINT48, 0, {0xFFFF, 0xFFFF, 0xFFFE}, 281474976710654},
      {ENCODING_UINT48, ORDER_LOW_FIRST, {3, 2, 1}, 4295098371},
      {ENCODING_INT48, 0, {0xFFFF, 0xFFFE, 0x7960}, -100000},
      {ENCODING_BCD16, 0, {0x1209}, 1209},
      {ENCODING_BCD32, ORDER_LOW_FIRST, {0x5678, 0x9034}, 90345678},
      {ENCODING_FLOAT16, 0, {0x3C00}, 1},
      {ENCODING_FLOAT16, 0, {0xC500}, -5},
      {ENCODING_FLOAT16, 0, {0x7BFF}, 65504},
      {ENCODING_FLOAT16, 0, {0x3555}, 0.333251953125},
      {ENCODING_FLOAT16, 0, {0x0001}, 0x1p-24},
      {ENCODING_SIGN_MAGNITUDE16, 0, {0x8064}, -100},
      {ENCODING_SIGN_MAGNITUDE16, 0, {0x7FFF}, 32767},
      {ENCODING_SIGN_MAGNITUDE32, 0, {0x8001, 0x86A0}, -100000},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    const struct point *point =
        POINT(.encoding = rows[i].encoding, .order = rows[i].order);
    uint16_t words[4] = {0};
    struct error error;
    assert_same(coding_decode(point, unknown, rows[i].words), rows[i].wire);
    assert_true(coding_encode(point, unknown, rows[i].wire, words, &error));
    assert_memory_equal(words, rows[i].words, sizeof(words));
  }
}

static uint16_t encoded(const struct point *point, double wire, uint16_t word) {
  struct error error;
  assert_true(coding_encode(point, unknown, wire, &word, &error));
  return word;
}

static void leaves_the_rest_of_a_packed_register(void **state) {
  (void)state;
  const uint16_t word = 0xF610;
  const struct point *high =
      POINT(.encoding = ENCODING_INT8, .byte = BYTE_HIGH);
  const struct point *low = POINT(.encoding = ENCODING_UINT8, .byte = BYTE_LOW);
  const struct point *bit4 = POINT(.encoding = ENCODING_BIT, .bit = 4);
  const struct point *bit8 = POINT(.encoding = ENCODING_BIT, .byte = BYTE_HIGH);
  assert_same(coding_decode(high, unknown, &word), -10);
  assert_same(coding_decode(low, unknown, &word), 16);
  assert_same(coding_decode(bit4, unknown, &word), 1);
  assert_same(coding_decode(bit8, unknown, &word), 0);
  assert_int_equal(encoded(high, -1, word), 0xFF10);
  assert_int_equal(encoded(low, 255, word), 0xF6FF);
  assert_int_equal(encoded(bit4, 0, word), 0xF600);
  assert_int_equal(encoded(bit8, 1, word), 0xF710);
  assert_int_equal(
      encoded(POINT(.encoding = ENCODING_INT8, .byte = BYTE_LOW), -2, 0x0100),
      0x01FE);
  assert_int_equal(coding_mask(high, unknown), 0xFF00);
  assert_int_equal(coding_mask(bit4, unknown), 0x0010);

  const struct point coil = {.table = TABLE_COIL, .encoding = ENCODING_BIT};
  assert_int_equal(coding_mask(&coil, unknown), 0xFFFF);
  assert_int_equal(encoded(&coil, 1, 0), 1);
}

static void skips_the_status_word(void **state) {
  (void)state;
  const struct point *point =
      POINT(.encoding = ENCODING_FLOAT32, .status_word = true);
  uint16_t words[] = {0x0080, 0x42A4, 0xF1DE};
  struct error error;
  assert_same(coding_decode(point, unknown, words), 82.4724);
  assert_true(coding_encode(point, unknown, 123.456, words, &error));
  assert_memory_equal(words, ((uint16_t[]){0x0080, 0x42F6, 0xE979}), 6);
}

static void follows_the_instruments_layout(void **state) {
  (void)state;
  const struct layout little = {ORDER_LOW_FIRST, BYTE_LOW};
  const struct layout big = {ORDER_HIGH_FIRST, BYTE_HIGH};
  const struct point *real =
      POINT(.encoding = ENCODING_FLOAT32, .order = ORDER_AUTO);
  const struct point *first =
      POINT(.encoding = ENCODING_UINT8, .byte = BYTE_FIRST);
  const struct point *second =
      POINT(.encoding = ENCODING_UINT8, .byte = BYTE_SECOND);
  uint16_t words[] = {0x8000, 0x4409};
  struct error error;
  assert_same(coding_decode(real, little, words), 550);
  assert_same(coding_decode(first, little, words + 1), 0x09);
  assert_same(coding_decode(second, little, words + 1), 0x44);
  assert_same(coding_decode(first, big, words + 1), 0x44);
  assert_same(coding_decode(second, big, words + 1), 0x09);
  assert_false(coding_is_possible(real, unknown));
  assert_false(coding_is_possible(second, unknown));
  assert_true(isnan(coding_decode(real, unknown, words)));
  assert_false(coding_encode(first, unknown, 1, words, &error));
}

static void passes_on_what_is_no_measurement(void **state) {
  (void)state;
  const struct point *real = POINT(.encoding = ENCODING_FLOAT32);
  const struct point *time = POINT(.encoding = ENCODING_HOURS_MINUTES);
  assert_true(isnan(coding_decode(real, unknown, (uint16_t[]){0x7FC0, 0})));
  assert_same(coding_decode(real, unknown, (uint16_t[]){0xFF80, 0}), -INFINITY);
  assert_same(coding_decode(time, unknown, (uint16_t[]){0x8300, 0xFFFF}),
              -32000);
  assert_same(coding_decode(time, unknown, (uint16_t[]){5, 0x8300}), -32000);
  assert_true(isnan(coding_scale(NAN, 0.1, 0)));
  assert_same(coding_scale(INFINITY, 0.1, 2), INFINITY);
}

static void rounds_halves_away_from_zero(void **state) {
  (void)state;
  const struct point *point = POINT(.encoding = ENCODING_INT16);
  assert_int_equal(encoded(point, coding_unscale(20.7, 0.1, 0), 0), 207);
  assert_int_equal(encoded(point, coding_unscale(-10, 0.1, 0), 0), 0xFF9C);
  assert_int_equal(encoded(point, coding_unscale(20.75, 0.1, 0), 0), 208);
  assert_int_equal(encoded(point, coding_unscale(1.005, 0.01, 0), 0), 101);
  assert_int_equal(encoded(point, -0.5, 0), 0xFFFF);
}

static void refuses_what_does_not_fit(void **state) {
  (void)state;
  static const struct {
    enum encoding encoding;
    double wire;
  } rows[] = {{ENCODING_UINT16, -0.5},
              {ENCODING_UINT16, 65535.5},
              {ENCODING_INT16, 32768},
              {ENCODING_INT16, -32769},
              {ENCODING_INT16, NAN},
              {ENCODING_UINT32, 0x1p32},
              {ENCODING_INT32, 0x1p31},
              {ENCODING_UINT64, 0x1p64},
              {ENCODING_INT64, 0x1p63},
              {ENCODING_FLOAT32, 3.5e38},
              {ENCODING_FLOAT32, NAN},
              {ENCODING_FLOAT64, INFINITY},
              {ENCODING_UINT8, 256},
              {ENCODING_INT8, -129},
              {ENCODING_BIT, 2},
              {ENCODING_UINT48, 0x1p48},
              {ENCODING_INT48, 0x1p47},
              {ENCODING_BCD16, 10000},
              {ENCODING_BCD32, -1},
              {ENCODING_FLOAT16, 65520},
              {ENCODING_SIGN_MAGNITUDE16, -32768},
              {ENCODING_TEXT, 0},
              {ENCODING_HOURS_MINUTES, -60}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    uint16_t words[] = {1, 2, 3, 4};
    struct error error;
    assert_false(coding_encode(POINT(.encoding = rows[i].encoding), unknown,
                               rows[i].wire, words, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_memory_equal(words, ((uint16_t[]){1, 2, 3, 4}), sizeof(words));
  }
}

static void round_trips_random_registers(void **state) {
  (void)state;
  struct random random = {.state = 1};
  for (int i = 0; i < 50000; i++) {
    struct point point = {.table = TABLE_HOLDING};
    point.encoding = random_below(&random, ENCODING_HOURS_MINUTES);
    point.order = random_below(&random, ORDER_AUTO);
    if (point_is_packed(&point))
      point.byte = BYTE_LOW + random_below(&random, 2);
    point.bit = (uint8_t)random_below(&random, 8);
    uint16_t words[4], again[4] = {0};
    for (size_t j = 0; j < 4; j++)
      words[j] = (uint16_t)random_next(&random);
    double wire = coding_decode(&point, unknown, words);
    struct error error;
    assert_int_equal(coding_encode(&point, unknown, wire, again, &error),
                     isfinite(wire) != 0);
    if (!isfinite(wire))
      continue;
    assert_same(coding_decode(&point, unknown, again), wire);
    if (point.encoding == ENCODING_UINT64 || point.encoding == ENCODING_INT64)
      continue; /* a double drops their last bits */
    if (wire == 0 && encoding_family(point.encoding) == FAMILY_SIGN_MAGNITUDE)
      continue; /* it has two zeros */
    for (size_t j = 0; j < point_width(&point); j++)
      assert_int_equal(again[j], words[j] & coding_mask(&point, unknown));
  }
}

static void a_random_field_changes_only_its_own_bits(void **state) {
  (void)state;
  static const enum encoding integers[] = {ENCODING_UINT16, ENCODING_UINT32,
                                           ENCODING_UINT48, ENCODING_UINT64};
  struct random random = {.state = 5};
  for (int i = 0; i < 20000; i++) {
    unsigned width = 1 + random_below(&random, 4),
             low = random_below(&random, 16 * width);
    unsigned count =
        1 +
        random_below(&random, 16 * width - low < 53 ? 16 * width - low : 53);
    const struct point *field =
        POINT(.encoding = integers[width - 1], .order = ORDER_LOW_FIRST,
              .bit = (uint8_t)low, .bit_count = (uint8_t)count);
    uint64_t old = random_next(&random),
             wire = random_next(&random) >> (64 - count);
    uint16_t words[4];
    for (unsigned j = 0; j < 4; j++)
      words[j] = (uint16_t)(old >> 16 * j);
    struct error error;
    assert_false(
        coding_encode(field, unknown, ldexp(1, (int)count), words, &error));
    assert_true(coding_encode(field, unknown, (double)wire, words, &error));
    assert_same(coding_decode(field, unknown, words), (double)wire);
    for (unsigned bit = 0; bit < 64; bit++)
      assert_int_equal(
          words[bit / 16] >> bit % 16 & 1,
          (bit >= low && bit < low + count ? wire >> (bit - low) : old >> bit) &
              1);
  }
}

static void rounds_to_the_nearest_half_float(void **state) {
  (void)state;
  const struct point *half = POINT(.encoding = ENCODING_FLOAT16);
  for (uint16_t word = 0; word < 0x7BFF; word++) {
    double low = coding_decode(half, unknown, &word);
    double step = coding_decode(half, unknown, &(uint16_t){word + 1}) - low;
    assert_int_equal(encoded(half, low + 0.49 * step, 0), word);
    assert_int_equal(encoded(half, low + 0.51 * step, 0), word + 1);
  }
}

static void gives_a_text_that_is_safe_to_print(void **state) {
  (void)state;
  char text[CODING_TEXT_SIZE];
  const struct point *plain = POINT(.encoding = ENCODING_TEXT, .length = 3);
  const struct point *swapped = POINT(.encoding = ENCODING_TEXT, .length = 2,
                                      .order = ORDER_HIGH_FIRST_SWAPPED);
  assert_string_equal(coding_text(plain, (uint16_t[]){0x2041, 0x4220, 0x0043},
                                  text, sizeof(text)),
                      "AB");
  assert_string_equal(coding_text(plain, (uint16_t[]){0x1B5B, 0x324A, 0xFF41},
                                  text, sizeof(text)),
                      "\\x1B[2J\\xFFA");
  assert_string_equal(
      coding_text(swapped, (uint16_t[]){0x4241, 0x0043}, text, sizeof(text)),
      "ABC");
}

static void scales_without_binary_noise(void **state) {
  (void)state;
  static const double rows[][4] = {
      {207, 0.1, 0, 20.7},
      {207.5, 0.1, 0, 20.75},
      {2300, 0.0001, 0, 0.23},
      {3, 2.5, 0, 7.5},
      {1.1, 3600, 0, 3960},
      {2931, 0.1, -273.15, 19.95},
      {26, 1, 2000, 2026},
      {200.1, 0.1, 0, 20.01},
      {7, -0.1, 0.3, -0.4},
      {4294967295, 0.001, 0, 4294967.295},
      {1e300, 1, 0, 1e300},
      {0.30000000000000004, 1, 0, 0.30000000000000004}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    assert_same(coding_scale(rows[i][0], rows[i][1], rows[i][2]), rows[i][3]);
    assert_same(coding_unscale(rows[i][3], rows[i][1], rows[i][2]), rows[i][0]);
  }
  assert_float_equal(coding_scale(3, 1.0 / 3, 0.5), 1.5, 1e-6);
  assert_float_equal(coding_unscale(1.5, 1.0 / 3, 0.5), 3, 1e-6);
}

static double thousandths(long long count) {
  char text[32];
  snprintf(text, sizeof(text), "%llde-3", count);
  return strtod(text, NULL);
}

static void scales_random_values_as_strtod_reads_them(void **state) {
  (void)state;
  static const long long scales[] = {1, 10, 100, 2500, 3600000, -50};
  struct random random = {.state = 2};
  for (int i = 0; i < 30000; i++) {
    long long wire = (long long)random_below(&random, 100000) - 32768;
    long long factor = scales[random_below(&random, ARRAY_SIZE(scales))];
    long long offset =
        i % 2 ? (long long)random_below(&random, 600000) - 300000 : 0;
    double scale = thousandths(factor), shift = thousandths(offset);
    double value = thousandths(wire * factor + offset);
    assert_same(coding_scale((double)wire, scale, shift), value);
    assert_same(coding_unscale(value, scale, shift), (double)wire);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(codes_each_encoding_and_order),
      TEST(leaves_the_rest_of_a_packed_register),
      TEST(skips_the_status_word),
      TEST(follows_the_instruments_layout),
      TEST(passes_on_what_is_no_measurement),
      TEST(rounds_halves_away_from_zero),
      TEST(refuses_what_does_not_fit),
      TEST(round_trips_random_registers),
      TEST(a_random_field_changes_only_its_own_bits),
      TEST(rounds_to_the_nearest_half_float),
      TEST(gives_a_text_that_is_safe_to_print),
      TEST(scales_without_binary_noise),
      TEST(scales_random_values_as_strtod_reads_them),
  };
  return RUN_TESTS(tests);
}
