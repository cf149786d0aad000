/* The IL-RG-1's profile against its manual. */
#include "tests/profiles/expect.h"

static void protocol(void **state) {
  const struct profile *profile = expect_model(state, "il-rg-1");
  assert_int_equal(profile->baudrate, 19200);
  assert_int_equal(profile->parity, 'E');
  assert_int_equal(profile->gap_us, 4000);
  assert_int_equal(profile->max_read[TABLE_INPUT], 13);
  assert_int_equal(profile->max_read[TABLE_HOLDING], 13);
  assert_int_equal(profile->max_read[TABLE_COIL], 184);
  assert_int_equal(profile->max_write, 11);
  assert_false(profile->read_holes);
  assert_true(profile->write_single && profile->write_multiple);
}

static void readings(void **state) {
  const struct profile *profile = expect_model(state, "il-rg-1");
  expect_series(profile,
                "gauge-refrigerant gauge-refrigerant_adc gauge-light "
                "bool-relay1 bool-relay2 bool-alarm1 bool-alarm2 bool-healthy");
  EXPECT_POINTS(
      profile, "healthy live input 0x7530 bit bit0",
      "relay1 live input 0x7530 bit bit1", "relay2 live input 0x7530 bit bit2",
      "alarm1 live input 0x7530 bit bit3", "alarm2 live input 0x7530 bit bit4",
      "refrigerant live input 0x7531 uint16",
      "refrigerant_adc live input 0x7532 uint16",
      "light live input 0x7533 uint16",
      "sensor_id setting input 0x7538 uint16");
  const struct point *healthy = expect_point(profile, "healthy");
  assert_ptr_equal(expect_point(profile, "refrigerant")->valid_if, healthy);
  assert_ptr_equal(expect_point(profile, "refrigerant_adc")->valid_if, healthy);
  assert_null(expect_point(profile, "light")->valid_if);
  assert_string_equal(expect_point(profile, "refrigerant")->unit, "ppm");
  assert_int_equal(expect_point(profile, "alarm2")->alarm->severity,
                   SEVERITY_FAILURE);
}

static void settings(void **state) {
  const struct profile *profile = expect_model(state, "il-rg-1");
  EXPECT_POINTS(profile, "parity setting coil 0x00 bit",
                "stop_bit setting coil 0x01 bit",
                "address setting holding 0x9C40 uint16 1..247",
                "baudrate setting holding 0x9C41 uint16",
                "relay1_mode setting holding 0x9C42 uint16 0..65535",
                "alarm1_limit setting holding 0x9C44 uint16 0..1000",
                "relay2_rest setting holding 0x9C4A uint16 0..65535",
                "alarm2_adc_limit setting holding 0x9C4C uint16 0..1000",
                "alarm2_time setting holding 0x9C4E uint16 0..14400");
  expect_codes(profile, "parity", "0=even 1=none");
  expect_codes(
      profile, "baudrate",
      "4800=4800bd 9600=9600bd 19200=19200bd 38400=38400bd 56000=56000bd");
  assert_true(expect_point(profile, "baudrate")->codes_only);
  static const char *const cutting[] = {"parity", "stop_bit", "address",
                                        "baudrate"};
  for (size_t i = 0; i < ARRAY_SIZE(cutting); i++)
    assert_true(expect_point(profile, cutting[i])->communication);
}

static void what_reading_clears_is_a_command(void **state) {
  const struct profile *profile = expect_model(state, "il-rg-1");
  expect_commands(profile, "save factory_reset reset_alarm1 reset_alarm2");
  EXPECT_POINTS(profile, "save command coil 0x02 bit",
                "factory_reset command coil 0x03 bit",
                "reset_alarm1 command holding 0x9C48 uint16 1..1",
                "reset_alarm2 command holding 0x9C4F uint16 1..1");
  for (size_t i = 0; i < profile->command_count; i++) {
    assert_int_equal(profile->commands[i].value, 1);
    assert_false(profile->commands[i].harmless);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(protocol),
      cmocka_unit_test(readings),
      cmocka_unit_test(settings),
      cmocka_unit_test(what_reading_clears_is_a_command),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
