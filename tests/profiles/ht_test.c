/* The Ht profiles against the Ht40 and HtCeramic manuals. */
#include "tests/profiles/expect.h"

#include <string.h>

#define COMMON_SERIES                                                          \
  "temperature-measured temperature-setpoint temperature-ambient "             \
  "percent-output1 gauge-output2 bool-alarm bool-system_error"

static const char *const models[] = {"ht40a", "ht40b", "ht40t", "htceramic"};

static void expect_fault(const struct profile *profile, const char *name,
                         double wire, enum quality quality,
                         enum severity severity) {
  const struct point *point = expect_point(profile, name);
  for (size_t i = 0; i < point->fault_count; i++)
    if (point->faults[i].wire == wire) {
      assert_int_equal(point->faults[i].quality, quality);
      assert_int_equal(point->faults[i].severity, severity);
      return;
    }
  fail_msg("%s: %s would publish %lld", profile->name, name, (long long)wire);
}

static void protocol(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    assert_int_equal(profile->max_read[TABLE_HOLDING], 32);
    assert_int_equal(profile->gap_us, 50000);
    assert_true(profile->read_holes && profile->has_undefined);
    assert_int_equal(profile->undefined, 0x8300);
    assert_true(profile->write_single);
    assert_false(profile->write_multiple);
    assert_true(expect_request(profile, "echo", "08 0A 14 1E 28")->harmless);
  }
}

static void common_registers(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    EXPECT_POINTS(
        profile, "input_kind setting holding 1 int16",
        "system_error live holding 10 int16",
        "measured live holding 20 int16 dec1 -4990..24990",
        "setpoint live holding 21 int16 dec1 -4990..24990",
        "ambient live holding 22 int16 x0.1 -4990..24990",
        "output1 live holding 23 int16 0..100",
        "output2 live holding 24 int16 -100..100",
        "alarm live holding 25 int16",
        "setpoint1 setting holding 100 int16 dec1 setpoint_low..setpoint_high",
        "pid1a_proportional setting holding 110 int16 dec1 10..24990",
        "pid1a_integral setting holding 111 int16 x0.1 0..999",
        "pid1b_derivative setting holding 115 int16 x0.01 0..999",
        "heating_hysteresis setting holding 116 int16 dec1 10..2490",
        "decimals setting holding 201 int16 0..3",
        "input_offset setting holding 202 int16 dec1 -9990..9990");
    expect_codes(profile, "sensor",
                 "0=none 1=j/0-20ma 2=k/4-20ma 3=t/0-5v 4=n/1-5v 5=e/0-10v "
                 "6=r 7=s 8=b 9=c 10=d 11=rtd");
    for (size_t i = 0; i <= 4; i++)
      assert_false(profile->by_address[i]->writable);
  }
}

static void faults_and_alarms(void **state) {
  for (size_t m = 0; m < ARRAY_SIZE(models); m++) {
    const struct profile *profile = expect_model(state, models[m]);
    expect_fault(profile, "measured", -22001, QUALITY_BAD, SEVERITY_FAILURE);
    expect_fault(profile, "measured", -22000, QUALITY_ABSENT, SEVERITY_WARNING);
    expect_fault(profile, "setpoint", -22000, QUALITY_ABSENT, SEVERITY_NONE);
    expect_fault(profile, "output2", -32000, QUALITY_ABSENT, SEVERITY_WARNING);
    expect_fault(profile, "setpoint1", -32000, QUALITY_ABSENT,
                 SEVERITY_WARNING);
    assert_int_equal(expect_point(profile, "system_error")->alarm->severity,
                     SEVERITY_FAILURE);
    assert_int_equal(expect_point(profile, "alarm")->alarm->severity,
                     SEVERITY_WARNING);
    assert_true(expect_point(profile, "ambient")->has_quality);
    assert_non_null(
        strstr(expect_point(profile, "output1")->outside, "Scale 0.1"));
  }
}

static void ht40a(void **state) {
  const struct profile *profile = expect_model(state, "ht40a");
  expect_series(profile, COMMON_SERIES " gauge-state");
  expect_commands(profile, "echo start stop");
  EXPECT_POINTS(
      profile, "start command holding 60 int16 1..1",
      "stop command holding 61 int16 1..1",
      "ramp_rate setting holding 101 int16 dec1 0..9990",
      "soak_time setting holding 103 int16 0..5999",
      "start_delay setting holding 104 int16 0..1439",
      "signal_high setting holding 121 int16 dec1 -4990..24990",
      "setpoint_low setting holding 251 int16 dec1 -4990..setpoint_high",
      "setpoint_high setting holding 252 int16 dec1 setpoint_low..24990",
      "guarantee_band setting holding 254 int16 dec1 0..9990",
      "power_limit input holding 1110 int16 0..100");
  expect_facts(profile, "soak_setpoint",
               "setting holding 102 int16 dec1 setpoint_low..setpoint_high");
  expect_codes(profile, "state", "0=idle 1=waiting 2=ramp 3=soak");
  expect_codes(profile, "output1_mode", "1=pid 2=on-off");
  assert_int_equal(profile_command(profile, "start", NULL)->argument,
                   ARGUMENT_NONE);
  assert_int_equal(profile_command(profile, "start", NULL)->value, 1);
}

static void ht40b(void **state) {
  const struct profile *profile = expect_model(state, "ht40b");
  expect_series(profile, COMMON_SERIES);
  expect_commands(profile, "echo clear_alarm");
  EXPECT_POINTS(
      profile, "setpoint_source setting holding 101 int16",
      "remote_offset setting holding 102 int16 dec1 -4990..4990",
      "cascade_low setting holding 103 int16 dec1 -4990..cascade_high",
      "cascade_high setting holding 104 int16 dec1 cascade_low..24990",
      "pid2a_integral setting holding 121 int16 x0.1 0..999",
      "cooling_hysteresis setting holding 123 int16 dec1 10..2490",
      "signal_high setting holding 125 int16 dec1 signal_low..24990",
      "alarm_low setting holding 130 int16 dec1 -4990..alarm_high",
      "input_filter setting holding 205 int16 x0.1 0..1000",
      "alarm_latch setting holding 241 int16",
      "setpoint_low setting holding 251 int16 dec1 -4990..setpoint_high",
      "remote_timeout setting holding 254 int16 1..99",
      "menu8 setting holding 267 int16",
      "cascade_setpoint input holding 1102 int16 0..100",
      "power_limit input holding 1110 int16 0..100");
  expect_facts(profile, "remote_setpoint",
               "input holding 1100 int16 dec1 setpoint_low..setpoint_high");
  const struct point *timeout = expect_point(profile, "remote_timeout");
  assert_ptr_equal(expect_point(profile, "remote_setpoint")->refresh, timeout);
  assert_ptr_equal(expect_point(profile, "cascade_setpoint")->refresh, timeout);
  assert_int_equal(expect_point(profile, "menu1")->code_count, 24);
}

static void ht40t(void **state) {
  const struct profile *profile = expect_model(state, "ht40t");
  expect_series(profile, COMMON_SERIES);
  expect_commands(profile, "echo");
  EXPECT_POINTS(
      profile, "signal_high setting holding 121 int16 dec1 signal_low..24990",
      "signal_deviation_low setting holding 122 int16 dec1 -9990..0",
      "setpoint_low setting holding 250 int16 dec1 -4990..setpoint_high",
      "setpoint_high setting holding 251 int16 dec1 setpoint_low..24990",
      "sunday_steps setting holding 254 int16 1..10",
      "clock_year setting holding 500 int16 +2000 0..99",
      "clock_weekday setting holding 505 int16 1..7",
      "weekdays_step1_time setting holding 600 int16 0..1439",
      "saturday_step2_time setting holding 642 int16 saturday_step1_time..1439",
      "sunday_step10_time setting holding 698 int16 sunday_step9_time..1439");
  expect_facts(profile, "sunday_step10_setpoint",
               "setting holding 699 int16 dec1 setpoint_low..setpoint_high");
  expect_facts(profile, "remote_setpoint",
               "input holding 1100 int16 dec1 setpoint_low..setpoint_high");
  assert_string_equal(expect_point(profile, "saturday_step3_setpoint")->group,
                      "saturday");
  assert_null(expect_point(profile, "remote_setpoint")->refresh);
}

static void htceramic(void **state) {
  const struct profile *profile = expect_model(state, "htceramic");
  expect_series(profile, COMMON_SERIES
                " gauge-state gauge-program gauge-step "
                "temperature-final_setpoint timeleft-step_remaining "
                "energy-consumption energy-firing_consumption "
                "duration-heating_time");
  expect_commands(profile, "echo start stop clear_alarm erase_datalog");
  EXPECT_POINTS(
      profile, "final_setpoint live holding 43 int16 dec1 -4990..24990",
      "step_remaining live holding 44 hours-minutes 0..3599940",
      "consumption live holding 50 int16 0..9999",
      "heating_time live holding 52 int16 x3600 0..9999",
      "start command holding 60 int16 1..20",
      "erase_datalog command holding 720 int16 1..1",
      "cooling_hysteresis setting holding 123 int16 dec1 10..2490",
      "output1_cycle setting holding 231 int16 1..200",
      "alarm_latch setting holding 251 int16",
      "rated_power setting holding 260 int16 x0.1 0..9990",
      "setpoint_low setting holding 262 int16 dec1 -4990..setpoint_high",
      "setpoint_high setting holding 263 int16 dec1 setpoint_low..24990",
      "clock_year setting holding 500 int16 2000..2099");
  assert_string_equal(expect_point(profile, "rated_power")->unit, "kW");
  assert_true(expect_point(profile, "consumption")->wraps == 10000);
  assert_int_equal(profile_command(profile, "start", NULL)->argument,
                   ARGUMENT_NUMBER);
  expect_fault(profile, "final_setpoint", -22000, QUALITY_ABSENT,
               SEVERITY_NONE);
}

static void htceramic_programmes(void **state) {
  const struct profile *profile = expect_model(state, "htceramic");
  EXPECT_POINTS(
      profile, "program1_step1_type setting holding 2000 int16",
      "program1_step2_time setting holding 2012 int16 0..5999",
      "program1_step15_event setting holding 2144 int16",
      "program2_step1_type setting holding 2150 int16",
      "program20_step1_rate setting holding 4853 int16 dec1 10..30000");
  expect_facts(profile, "program20_step1_setpoint",
               "setting holding 4851 int16 dec1 setpoint_low..setpoint_high");
  expect_codes(profile, "program7_step3_type",
               "0=end 1=ramp-time 2=ramp-rate 3=soak");
  assert_string_equal(expect_point(profile, "program20_step15_event")->group,
                      "program20");
}

static void htceramic_logger(void **state) {
  const struct profile *profile = expect_model(state, "htceramic");
  static const char *const fields[] = {
      "logged_measured", "logged_setpoint", "logged_program", "logged_year",
      "logged_month",    "logged_day",      "logged_hour",    "logged_minute"};
  assert_int_equal(profile->datalog_address, 10000);
  assert_int_equal(profile->datalog_records, 500);
  for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
    const struct point *point = expect_point(profile, fields[i]);
    assert_int_equal(point->record_word, i);
    assert_int_equal(point->vendor_scale, i < 2);
    assert_string_equal(point->type, i < 2 ? "temperature" : "gauge");
    assert_false(point_is_readable(point));
  }
  expect_fault(profile, "logged_measured", -22001, QUALITY_BAD,
               SEVERITY_FAILURE);
  expect_fault(profile, "logged_measured", -22000, QUALITY_ABSENT,
               SEVERITY_WARNING);
  expect_fault(profile, "logged_setpoint", -22000, QUALITY_ABSENT,
               SEVERITY_NONE);
}

static void clocks(void **state) {
  const struct profile *weekly = expect_model(state, "ht40t");
  const struct profile *kiln = expect_model(state, "htceramic");
  for (int field = CLOCK_FIELD_YEAR; field <= CLOCK_FIELD_MINUTE; field++) {
    assert_int_equal(weekly->clock[field]->address, 500 + field);
    assert_int_equal(kiln->clock[field]->address, 500 + field);
    assert_true(weekly->clock[field]->drifts && kiln->clock[field]->drifts);
  }
  assert_int_equal(weekly->clock[CLOCK_FIELD_WEEKDAY]->address, 505);
  assert_true(weekly->clock[CLOCK_FIELD_WEEKDAY]->drifts);
  assert_null(kiln->clock[CLOCK_FIELD_WEEKDAY]);
  assert_null(expect_model(state, "ht40b")->clock[CLOCK_FIELD_YEAR]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(protocol),
      cmocka_unit_test(common_registers),
      cmocka_unit_test(faults_and_alarms),
      cmocka_unit_test(ht40a),
      cmocka_unit_test(ht40b),
      cmocka_unit_test(ht40t),
      cmocka_unit_test(htceramic),
      cmocka_unit_test(htceramic_programmes),
      cmocka_unit_test(htceramic_logger),
      cmocka_unit_test(clocks),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
