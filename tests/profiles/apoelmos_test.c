/* The six APOELMOS profiles against their manual. */
#include "tests/profiles/expect.h"

#define COMMANDS                                                               \
  "echo reset_communication change_address service_board service_inputs "      \
  "service_outputs"
#define RELAYS "bool-relay1 bool-relay2 bool-relay3 bool-relay4 "
#define MEASURED                                                               \
  "gauge-measured1 gauge-measured2 gauge-measured3 gauge-measured4 "
#define AP21_SERIES                                                            \
  MEASURED RELAYS                                                              \
      "gauge-setpoint gauge-output1 temperature-ambient percent-bargraph1"
#define CLOCK_SERIES                                                           \
  " gauge-clock_second gauge-clock_minute gauge-clock_hour "                   \
  "gauge-clock_weekday gauge-clock_day gauge-clock_month gauge-clock_year"

static const char *const models[] = {
    "apoelmos-panelmeter", "apoelmos-counter",      "apoelmos-integrator",
    "apoelmos-ap21",       "apoelmos-ap21-program", "apoelmos-ap21-equitherm"};

static void protocol(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    assert_int_equal(profile->max_read[TABLE_HOLDING], 125);
    assert_int_equal(profile->max_read[TABLE_INPUT], 120);
    assert_int_equal(profile->max_write, 120);
    assert_false(profile->read_holes);
    assert_int_equal(expect_point(profile, "measured1")->address, 0x100);
    assert_int_equal(expect_point(profile, "password")->encoding,
                     ENCODING_INT16);
  }
}

static void no_point_assumes_a_layout(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    for (size_t i = 0; i < profile->point_count; i++) {
      const struct point *point = &profile->points[i];
      if (point_is_float(point))
        assert_int_equal(point->order, ORDER_AUTO);
      if (point_is_packed(point))
        assert_in_range(point->byte, BYTE_FIRST, BYTE_SECOND);
      assert_int_equal(point->class == CLASS_LIVE, point->table == TABLE_INPUT);
    }
  }
}

static void vendor_functions(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    assert_true(expect_request(profile, "echo", "08 00 00 12 34")->harmless);
    assert_false(
        expect_request(profile, "reset_communication", "08 00 01 00 00")
            ->harmless);
    const struct command *move =
        expect_request(profile, "change_address", "42");
    assert_int_equal(move->argument, ARGUMENT_ADDRESS);
    assert_false(move->harmless);
    const struct command *service[] = {
        expect_request(profile, "service_board", "43"),
        expect_request(profile, "service_inputs", "44"),
        expect_request(profile, "service_outputs", "45")};
    for (size_t i = 0; i < ARRAY_SIZE(service); i++) {
      assert_int_equal(service[i]->reply, REPLY_COUNTED);
      assert_int_equal(service[i]->argument,
                       i ? ARGUMENT_NONE : ARGUMENT_NUMBER);
      assert_true(service[i]->harmless);
    }
  }
}

static void panelmeter(void **state) {
  const struct profile *profile = expect_model(state, "apoelmos-panelmeter");
  expect_commands(profile, COMMANDS);
  expect_series(
      profile, MEASURED RELAYS
      "gauge-active_setpoint1 gauge-active_setpoint2 gauge-active_setpoint3 "
      "gauge-active_setpoint4 "
      "percent-output1 temperature-ambient percent-bargraph1 percent-bargraph2 "
      "percent-bargraph3 "
      "percent-bargraph4 percent-bargraph_virtual gauge-measured_virtual");
  EXPECT_POINTS(profile, "measured4 live input 0x106 float32 -9999..99999",
                "ambient live input 0x112 float32 -50..100",
                "relay4 live input 0x114 bit first bit3",
                "bargraph4 live input 0x116 uint8 second 0..100",
                "measured_virtual live input 0x118 float32 -9999..99999",
                "setpoint1 setting holding 0x00 float32 -9999..99999",
                "alarm4_hysteresis setting holding 0x10 float32 0..1000",
                "alarm3_source setting holding 0x17 uint8 first",
                "input4_offset setting holding 0x30 float32 -9999..99999",
                "decimals4 setting holding 0x35 uint8 second 0..3",
                "analog_signal setting holding 0x3C uint8 second",
                "relay3_on_fault setting holding 0x42 uint8 first",
                "display2_color1 setting holding 0x66 uint8 second",
                "display3_color2 setting holding 0x69 uint8 first",
                "display_virtual_color2 setting holding 0x76 uint8 first",
                "math_inputs_b setting holding 0x78 uint8 second 0..15");
  assert_non_null(expect_point(profile, "measured1")->outside);
}

static void counter(void **state) {
  const struct profile *profile = expect_model(state, "apoelmos-counter");
  expect_commands(profile, COMMANDS " clear_count clear_sum");
  assert_false(expect_request(profile, "clear_count", "39")->harmless);
  assert_false(expect_request(profile, "clear_sum", "40")->harmless);
  expect_series(profile, RELAYS "gauge-measured1 gauge-measured2 gauge-sum1 "
                                "gauge-sum2 percent-bargraph1");
  EXPECT_POINTS(profile, "sum2 live input 0x106 float32 -9999..99999",
                "bargraph1 live input 0x108 uint8 second 0..100",
                "pulse_scale setting holding 0x03 float32 -9999..99999",
                "alarm2_action setting holding 0x15 uint8 second",
                "alarm4_pulse setting holding 0x26 float32 0.5..600",
                "analog_source setting holding 0x2C uint8 first",
                "password secret holding 0x2F int16 -9999..10000",
                "display2_low setting holding 0x39 float32 -9999..99999",
                "display2_color0 setting holding 0x40 uint8 second",
                "display2_color2 setting holding 0x41 uint8 second",
                "decimals1 setting holding 0x49 uint8 second 0..3");
  assert_non_null(expect_point(profile, "measured2")->outside);
}

static void integrator(void **state) {
  const struct profile *profile = expect_model(state, "apoelmos-integrator");
  expect_commands(profile, COMMANDS " clear_sum");
  assert_false(expect_request(profile, "clear_sum", "40")->harmless);
  expect_series(profile, RELAYS "gauge-measured1 gauge-sum1 percent-bargraph1");
  EXPECT_POINTS(profile, "sum1 live input 0x102 float32 -9999..99999",
                "relay1 live input 0x104 bit first bit0",
                "sum_time_base setting holding 0x00 uint8 second",
                "alarm4_hysteresis setting holding 0x1C float32 -9999..1000",
                "analog_signal setting holding 0x2D uint8 first",
                "analog_source setting holding 0x2D uint8 second",
                "analog_on_fault setting holding 0x30 uint8 first",
                "display1_low setting holding 0x3A float32 -9999..99999");
  expect_codes(profile, "analog_signal", "0=0-20ma 1=4-20ma 2=20-0ma 3=20-4ma");
}

static void expect_ap21_settings(const struct profile *profile) {
  expect_commands(profile, COMMANDS);
  EXPECT_POINTS(profile, "setpoint live input 0x108 float32",
                "output1 live input 0x10A float32",
                "setpoint1 setting holding 0x00 float32 -999..9999",
                "alarm2_latch setting holding 0x0D uint8 second",
                "pid_integral setting holding 0x10 float32 0.01..1000",
                "output1_mode setting holding 0x15 uint8 first",
                "heating_hysteresis setting holding 0x1D float32 -999..9999",
                "cooling_hysteresis setting holding 0x1F float32 -999..9999",
                "servo_time setting holding 0x17 uint16 10..500",
                "input2_low setting holding 0x2B float32 -999..9999",
                "decimals2 setting holding 0x31 uint8 second 0..3",
                "input2_function setting holding 0x32 uint8 second",
                "analog_high setting holding 0x35 float32 -999..9999",
                "relay1_on_fault setting holding 0x39 uint8 first",
                "input_filter setting holding 0x48 uint16 0..16",
                "password secret holding 0x49 int16 -999..1000",
                "setpoint_shortcut setting holding 0x4A bit second bit2",
                "servo_fast_manual setting holding 0x4A bit second bit3");
}

static void expect_clock(const struct profile *profile) {
  static const char *const facts[CLOCK_FIELD_COUNT] = {
      [CLOCK_FIELD_SECOND] = "live input 0x10F uint8 first 0..59",
      [CLOCK_FIELD_MINUTE] = "live input 0x10F uint8 second 0..59",
      [CLOCK_FIELD_HOUR] = "live input 0x110 uint8 first 0..23",
      [CLOCK_FIELD_WEEKDAY] = "live input 0x110 uint8 second 1..7",
      [CLOCK_FIELD_DAY] = "live input 0x111 uint8 first 1..31",
      [CLOCK_FIELD_MONTH] = "live input 0x111 uint8 second 1..12",
      [CLOCK_FIELD_YEAR] = "live input 0x112 uint8 first +2000 0..99",
  };
  for (size_t field = 0; field < CLOCK_FIELD_COUNT; field++)
    expect_facts(profile, profile->clock[field]->name, facts[field]);
}

static void ap21(void **state) {
  const struct profile *profile = expect_model(state, "apoelmos-ap21");
  expect_ap21_settings(profile);
  expect_series(profile, AP21_SERIES);
  EXPECT_POINTS(profile, "setpoint_low setting holding 0x4B float32 -999..9999",
                "parity setting holding 0x4F uint8 first");
  expect_codes(profile, "parity", "0=none 1=even 2=odd");
  assert_true(expect_point(profile, "parity")->communication);
  assert_null(profile->clock[CLOCK_FIELD_YEAR]);
}

static void ap21_program(void **state) {
  const struct profile *profile = expect_model(state, "apoelmos-ap21-program");
  expect_ap21_settings(profile);
  expect_series(profile, AP21_SERIES CLOCK_SERIES);
  expect_clock(profile);
  EXPECT_POINTS(profile, "program_run setting holding 0x4B uint8 second 0..1",
                "program_start_mode setting holding 0x4C uint8 first 0..2",
                "program_end_mode setting holding 0x4C uint8 second 0..2",
                "program_hold_mode setting holding 0x4D uint8 first 0..1",
                "program_loss_mode setting holding 0x4D uint8 second 0..4",
                "autostart_minute setting holding 0x4F uint8 second 0..59",
                "ramp1_setpoint setting holding 0x51 float32 -999..9999",
                "ramp16_time setting holding 0x80 uint16 0..9999",
                "ramp32_setpoint setting holding 0xAE float32 -999..9999");
  assert_string_equal(expect_point(profile, "ramp32_time")->group, "ramps");
  assert_true(expect_point(profile, "program_run")->drifts);
}

static void ap21_equitherm(void **state) {
  const struct profile *profile =
      expect_model(state, "apoelmos-ap21-equitherm");
  expect_commands(profile, COMMANDS);
  expect_series(profile, AP21_SERIES CLOCK_SERIES " gauge-setback");
  expect_clock(profile);
  EXPECT_POINTS(profile, "setback live input 0x113 int16",
                "setpoint_low setting holding 0x00 float32 -999..9999",
                "pid_proportional setting holding 0x0A float32 -1000..1000",
                "output1_mode setting holding 0x11 uint8 first",
                "sensor2 setting holding 0x2D uint8 first",
                "input2_compensation setting holding 0x2E uint8 first",
                "input_filter setting holding 0x44 uint16 0..32",
                "monday_setback2 setting holding 0x47 int8 second -40..40",
                "monday_setback3 setting holding 0x48 int8 first -40..40",
                "monday_setback1_time setting holding 0x49 uint16 0..1439",
                "thursday_setback1 setting holding 0x59 int8 first -40..40",
                "sunday_setback4_time setting holding 0x70 uint16 0..1439",
                "heating_curve setting holding 0x71 uint16 0..15");
  assert_string_equal(expect_point(profile, "friday_setback4")->group,
                      "friday");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(protocol),
      cmocka_unit_test(no_point_assumes_a_layout),
      cmocka_unit_test(vendor_functions),
      cmocka_unit_test(panelmeter),
      cmocka_unit_test(counter),
      cmocka_unit_test(integrator),
      cmocka_unit_test(ap21),
      cmocka_unit_test(ap21_program),
      cmocka_unit_test(ap21_equitherm),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
