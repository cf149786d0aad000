/* An instrument's conditions and their views, in simulated time. */
#include "instrument/conditions.h"

#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CASE(name) static void name(__attribute__((unused)) void **state)
#define STATE_FILE "instrument-dev.state"
#define GAS(status) "set dev input 0x7530 " #status

static struct rig *start(struct instrument_settings settings) {
  struct rig *rig = rig_new("tcp 0");
  simulator_apply(rig->sim, "instrument dev %s 1", settings.model);
  rig_configure(rig, &settings);
  return rig;
}

static struct instrument_settings settings_of(const char *model) {
  return rig_settings("dev", model, 1);
}

static void play(struct rig *rig, const char *statements, double seconds) {
  simulator_apply(rig->sim, "%s", statements);
  rig_run(rig, seconds);
}

/* The severity that a receiver shows for the identifier, or -1. */
static int shown(const struct rig *rig, const char *name) {
  for (size_t i = rig->event_count; i-- > 0;)
    if (rig->events[i].kind == EVENT_NOTICE &&
        strcmp(rig->events[i].name, name) == 0)
      return (int)rig->events[i].severity;
  return -1;
}

static double latest(const struct rig *rig, const char *name) {
  return rig_latest(rig, name)->value;
}

CASE(a_gas_alarm_stands_through_a_sensor_fault_and_another_shows) {
  struct rig *rig = start(settings_of("il-rg-1"));
  play(rig, GAS(0x09), 3);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  assert_exactly(latest(rig, "dev/count-faults"), 0);
  assert_exactly(latest(rig, "dev/count-model_il-rg-1"), 1);

  rig_forget(rig);
  play(rig, GAS(0), 3);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, ""), 0);
  assert_int_equal(rig_samples(rig, "dev/bool-alarm1"), 0);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  assert_true(latest(rig, "dev/count-faults") >= 1);

  play(rig, GAS(0x10), 3);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "alarm 2 is active"), 1);
  assert_exactly(latest(rig, "dev/count-alarms"), 2);

  play(rig, GAS(0x01), 3);
  assert_int_equal(shown(rig, "dev/bool-alarm1"), SEVERITY_NONE);
  assert_int_equal(shown(rig, "dev/bool-alarm2"), SEVERITY_NONE);
  assert_exactly(latest(rig, "dev/count-alarms"), 0);
  assert_exactly(latest(rig, "dev/count-faults"), 0);
}

CASE(a_milder_fault_lowers_no_severity) {
  struct rig *rig = start(settings_of("ht40a"));
  play(rig, "set dev 20 -22001", 3);
  play(rig, "set dev 20 -22000", 3);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "no sensor is set"), 1);
  play(rig, "fault dev refused address 20", 5);
  assert_int_equal(shown(rig, "dev/temperature-measured"), SEVERITY_FAILURE);
  play(rig, "mend dev; set dev 20 234", 40);
  assert_int_equal(shown(rig, "dev/temperature-measured"), SEVERITY_NONE);
}

CASE(a_recorders_limit_outlasts_a_fault_of_its_channel) {
  struct rig *rig = start(settings_of("ecograph-t"));
  play(rig, "set dev 200 status 0x0182", 3);
  assert_int_equal(shown(rig, "dev/gauge-universal1"), SEVERITY_WARNING);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  play(rig, "set dev 200 status 0x01", 3);
  assert_int_equal(shown(rig, "dev/gauge-universal1"), SEVERITY_FAILURE);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  assert_exactly(latest(rig, "dev/count-faults"), 1);
  play(rig, "set dev 200 status 0x0182", 3);
  assert_int_equal(
      rig_notices(rig, SEVERITY_WARNING,
                  "cleared: open circuit (0x01); still: above the upper"),
      1);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, ""), 0);
  play(rig, "set dev 200 status 0x80", 3);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, ""), 1);
}

static const struct unseen {
  const char *model, *collect, *statements, *series;
  double alarms;
} gas = {"il-rg-1", "refrigerant", GAS(0x19), "dev/bool-alarm2", 2},
  kiln = {"ht40t", "setpoint", "set dev 25 1", "dev/bool-alarm", 1},
  limit = {"ecograph-t", "universal1",
           "set dev 1500 status 0x81; set dev 203 status 0x01",
           "dev/gauge-math1", 1};

static void raises_an_alarm_that_collect_leaves_out(void **state) {
  const struct unseen *row = *state;
  for (int only_collected = 1; only_collected >= 0; only_collected--) {
    struct instrument_settings settings = settings_of(row->model);
    settings.collect = &row->collect;
    settings.collect_count = 1;
    settings.only_collected_alarms = only_collected;
    struct rig *rig = start(settings);
    play(rig, row->statements, 3);
    assert_int_equal(shown(rig, row->series) > 0, !only_collected);
    assert_int_equal(rig_samples(rig, row->series), 0);
    assert_exactly(latest(rig, "dev/count-alarms"),
                   only_collected ? 0 : row->alarms);
    assert_exactly(latest(rig, "dev/count-faults"), 0);
  }
}

CASE(an_alarm_between_two_samples_is_told_at_once_and_counted_once) {
  struct instrument_settings settings = settings_of("il-rg-1");
  settings.interval_us = 60 * SECOND_US;
  settings.alarm_interval_us = SECOND_US;
  struct rig *rig = start(settings);
  rig_run(rig, 10.5);
  rig_forget(rig);
  for (size_t times = 1; times <= 2; times++) {
    play(rig, GAS(0x09), 1);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "alarm 1"), times);
    play(rig, GAS(0x01), 1);
    assert_int_equal(rig_notices(rig, SEVERITY_NONE, "alarm 1"), times);
  }
  assert_int_equal(rig_samples(rig, "dev/bool-alarm1"), 0);
  rig_run(rig, 50);
  assert_int_equal(rig_samples(rig, "dev/count-alarms"), 1);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  rig_run(rig, 60);
  assert_exactly(latest(rig, "dev/count-alarms"), 0);
}

CASE(alarm_interval_needs_an_alarm) {
  struct rig *rig = start(settings_of("il-rg-1"));
  struct instrument_settings settings = rig_settings("other", "il-rg-1", 2);
  settings.collect = (const char *[]){"light"};
  settings.collect_count = 1;
  settings.only_collected_alarms = true;
  settings.alarm_interval_us = SECOND_US;
  struct error error;
  assert_null(plant_add_instrument(rig->plant, rig->bus, &settings, &error));
  assert_contains(error.message, "AlarmInterval: there is no alarm");
}

static void a_point_with_its_own_interval_does_not_vanish(void **state) {
  for (int64_t interval_us = SECOND_US / 4; interval_us < 20 * SECOND_US;
       interval_us *= 16) {
    struct instrument_settings settings = settings_of("htceramic");
    settings.collect = (const char *[]){"measured"};
    settings.points = &(struct point_settings){.point = "rated_power",
                                               .interval_us = interval_us};
    settings.collect_count = settings.point_count = 1;
    struct rig *rig = start(settings);
    rig_run(rig, 5);
    play(rig, test_format("fault dev %s address 260", (const char *)*state),
         90);
    assert_exactly(latest(rig, "dev/gauge-rated_power_quality"), 3);
    assert_int_equal(shown(rig, "dev/gauge-rated_power"), SEVERITY_WARNING);
    assert_int_equal(shown(rig, "dev/bool-up"), -1);
    play(rig, "mend dev", 90);
    assert_int_equal(shown(rig, "dev/gauge-rated_power"), SEVERITY_NONE);
  }
}

CASE(a_stored_condition_of_what_is_no_longer_configured_is_dropped) {
  play(start(settings_of("il-rg-1")), GAS(0x19), 3);
  struct instrument_settings settings = settings_of("il-rg-1");
  settings.collect = (const char *[]){"alarm2"};
  settings.collect_count = 1;
  settings.only_collected_alarms = true;
  struct rig *rig = start(settings);
  play(rig, "fault dev dead", 10);
  assert_int_equal(rig_logs(rig, "no longer configured: alarm1: refrigerant"),
                   1);
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
  assert_lacks(file_read(STATE_FILE), "alarm1");
}

CASE(any_name_and_text_come_back_from_the_state_file) {
  static const char *const names[] = {" a: #b, {c} ", "|a| [b]",
                                      "pec č. 1 \uFFFD \U0001F525"};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
    struct instrument_settings settings = settings_of("il-rg-1");
    settings.points =
        &(struct point_settings){.point = "alarm1", .name = names[i]};
    settings.point_count = 1;
    play(start(settings), GAS(0x09), 3);
    struct rig *rig = start(settings);
    rig_run(rig, 3);
    assert_int_equal(shown(rig, test_format("dev/bool-%s", names[i])),
                     SEVERITY_NONE);
    assert_int_equal(rig_notices(rig, SEVERITY_NONE, names[i]), 1);
  }
}

CASE(a_damaged_state_file_is_reported_and_stops_nothing) {
  struct rig *rig = start(settings_of("il-rg-1"));
  scratch_write(STATE_FILE, "format: 2\nconditions: [{since: 1}]\nend: true\n");
  play(rig, GAS(0x09), 3);
  assert_int_equal(
      rig_notices(rig, SEVERITY_WARNING, "state file is not usable"), 1);
  assert_true(file_exists(STATE_FILE ".rejected"));
  assert_exactly(latest(rig, "dev/count-alarms"), 1);
}

CASE(a_state_that_cannot_be_saved_is_a_condition_until_it_can) {
  struct rig *rig = start(settings_of("il-rg-1"));
  rig_run(rig, 3);
  assert_false(file_exists(STATE_FILE));
  /* This stops root too. */
  assert_int_equal(mkdir(STATE_FILE ".new", 0700), 0);
  play(rig, GAS(0x09), 200);
  assert_int_equal(shown(rig, "dev/bool-alarm1"), SEVERITY_FAILURE);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "in memory only"), 1);
  assert_int_equal(rmdir(STATE_FILE ".new"), 0);
  rig_run(rig, 62);
  assert_int_equal(shown(rig, "dev/-state"), SEVERITY_NONE);
  assert_contains(file_read(STATE_FILE), "alarm1");
  assert_lacks(file_read(STATE_FILE), "in memory only");
}

CASE(a_users_series_wins_over_a_count) {
  struct instrument_settings settings = settings_of("il-rg-1");
  settings.points = &(struct point_settings){
      .point = "light", .name = "alarms", .type = "count"};
  settings.point_count = 1;
  struct rig *rig = start(settings);
  rig_run(rig, 2.5);
  assert_int_equal(rig_logs(rig, "count-alarms is the point light"), 1);
  assert_int_equal(rig_samples(rig, "dev/count-alarms"),
                   rig_samples(rig, "dev/count-faults"));
  assert_exactly(latest(rig, "dev/count-alarms"), 410);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_gas_alarm_stands_through_a_sensor_fault_and_another_shows),
      TEST(a_milder_fault_lowers_no_severity),
      TEST(a_recorders_limit_outlasts_a_fault_of_its_channel),
      TEST_WITH("raises a gas alarm that Collect leaves out",
                raises_an_alarm_that_collect_leaves_out, &gas),
      TEST_WITH("raises a kiln's alarm that Collect leaves out",
                raises_an_alarm_that_collect_leaves_out, &kiln),
      TEST_WITH("raises a limit that Collect leaves out",
                raises_an_alarm_that_collect_leaves_out, &limit),
      TEST(an_alarm_between_two_samples_is_told_at_once_and_counted_once),
      TEST(alarm_interval_needs_an_alarm),
      TEST_WITH("a refused point with its own interval does not vanish",
                a_point_with_its_own_interval_does_not_vanish, "exception 4"),
      TEST_WITH("an ignored point with its own interval does not vanish",
                a_point_with_its_own_interval_does_not_vanish, "dead"),
      TEST(a_stored_condition_of_what_is_no_longer_configured_is_dropped),
      TEST(any_name_and_text_come_back_from_the_state_file),
      TEST(a_damaged_state_file_is_reported_and_stops_nothing),
      TEST(a_state_that_cannot_be_saved_is_a_condition_until_it_can),
      TEST(a_users_series_wins_over_a_count)};
  return RUN_TESTS(tests);
}
