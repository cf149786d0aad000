/* The Ecograph T's profile against its manual. */
#include "base/text.h"
#include "tests/profiles/expect.h"

static void protocol(void **state) {
  const struct profile *profile = expect_model(state, "ecograph-t");
  assert_int_equal(profile->max_read[TABLE_HOLDING], 120);
  assert_false(profile->read_holes);
  assert_false(profile->write_single);
  assert_true(profile->write_multiple);
  expect_commands(profile, "");
}

static void registers(void **state) {
  EXPECT_POINTS(expect_model(state, "ecograph-t"),
                "universal1 live holding 200 float32 status",
                "universal12 live holding 233 float32 status",
                "universal6_64 live holding 5225 float64 status",
                "universal6_limits live holding 215 uint8 high",
                "universal12_total live holding 5855 float64 status",
                "universal12_total_32 live holding 833 float32 status",
                "math4 live holding 1509 float32 status",
                "math4_64 live holding 6515 float64 status",
                "math2_limits live holding 1503 uint8 high",
                "math4_total live holding 6715 float64 status",
                "math1_total_32 live holding 1700 float32 status",
                "digital6_total live holding 6325 float64 status",
                "digital6_total_32 live holding 1315 float32 status",
                "digital4 live holding 1240 bit bit3",
                "digital4_input input holding 1203 uint16 0..1",
                "digital_inputs input holding 1240 uint16 0..63",
                "math2_state live holding 1800 bit bit1",
                "relay5 live holding 3152 bit bit4");
}

static const struct point *channel(const struct profile *profile,
                                   const char *kind, int number,
                                   const char *suffix) {
  char name[NAME_SIZE];
  text_format(name, sizeof name, "%s%d%s", kind, number, suffix);
  return expect_point(profile, name);
}

static void series(void **state) {
  static const struct {
    const char *type, *kind, *suffix, *twin;
    int count;
    bool writable;
  } families[] = {
      {"gauge", "universal", "", "_64", 12, true},
      {"gauge", "universal", "_total", "_total_32", 12, false},
      {"gauge", "universal", "_limits", NULL, 12, false},
      {"gauge", "math", "", "_64", 4, false},
      {"gauge", "math", "_total", "_total_32", 4, false},
      {"gauge", "math", "_limits", NULL, 4, false},
      {"bool", "math", "_state", NULL, 4, false},
      {"bool", "digital", "", NULL, 6, true},
      {"gauge", "digital", "_total", "_total_32", 6, false},
      {"bool", "relay", "", NULL, 6, false},
  };
  const struct profile *profile = expect_model(state, "ecograph-t");
  char all[2048] = "";
  for (size_t i = 0; i < ARRAY_SIZE(families); i++)
    for (int n = 1; n <= families[i].count; n++) {
      const struct point *point =
          channel(profile, families[i].kind, n, families[i].suffix);
      text_append(all, sizeof all, "%s%s-%s", *all ? " " : "", families[i].type,
                  point->name);
      assert_int_equal(point->writable, families[i].writable);
      if (!families[i].twin)
        continue;
      const struct point *twin =
          channel(profile, families[i].kind, n, families[i].twin);
      assert_ptr_equal(point->twin, twin);
      assert_int_equal(twin->writable, families[i].writable);
      assert_int_equal(point->order, ORDER_HIGH_FIRST);
      assert_int_equal(twin->order, ORDER_HIGH_FIRST);
    }
  expect_series(profile, all);
}

static void a_digital_input_is_written_alone(void **state) {
  const struct profile *profile = expect_model(state, "ecograph-t");
  for (int n = 1; n <= 6; n++)
    assert_int_equal(channel(profile, "digital", n, "")->write_as->address,
                     1199 + n);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(protocol),
      cmocka_unit_test(registers),
      cmocka_unit_test(series),
      cmocka_unit_test(a_digital_input_is_written_alone),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
