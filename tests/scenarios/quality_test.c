/* Each thing that an instrument can say about a value: what is published, and
 * that it is notified once and cleared once. */
#include "tests/scenarios/scene.h"

#include <math.h>
#include <string.h>

#define NO_VALUE NAN
#define NO_QUALITY (-1)
#define SILENT SEEN_ANY

struct row {
  const char *name, *model, *series;
  const char *fault, *mend;
  double healthy, value;
  int quality;
  enum seen_severity severity;
  const char *code, *words;
};

#define HT "htceramic"
#define UNIVERSAL1(status)                                                     \
  "ecograph-t", "gauge-universal1", "set dev 200 status " status,              \
      "set dev 200 status 0x80", 21.5
#define FLOAT(value)                                                           \
  "apoelmos-integrator", "gauge-measured1",                                    \
      "set dev input 0x100 float32 " value,                                    \
      "set dev input 0x100 float32 21.5", 21.5

static const struct row rows[] = {
    {"Ht sensor fault", HT, "temperature-measured", "set dev 20 -22001",
     "set dev 20 234", 23.4, NO_VALUE, 2, SEEN_FAILURE, "-22001", "sensor"},
    {"Ht without a sensor", HT, "temperature-measured", "set dev 20 -22000",
     "set dev 20 234", 23.4, NO_VALUE, 3, SEEN_WARNING, "-22000", "no sensor"},
    {"Ht setpoint off", HT, "temperature-setpoint", "set dev 21 -22000",
     "set dev 21 250", 25, NO_VALUE, 3, SILENT, "", ""},
    {"Ht undefined register", HT, "temperature-ambient", "unset dev 22",
     "set dev 22 215", 21.5, NO_VALUE, 3, SEEN_WARNING, "-32000", "Model"},
    {"Ht system error", HT, "bool-system_error", "set dev 10 1", "set dev 10 0",
     0, 1, NO_QUALITY, SEEN_FAILURE, "1", "fault"},
    {"Ht alarm output", HT, "bool-alarm", "set dev 25 1", "set dev 25 0", 0, 1,
     NO_QUALITY, SEEN_WARNING, "1", "alarm output"},
    {"Ht output above 100", HT, "percent-output1", "set dev 23 420",
     "set dev 23 42", 42, 420, 1, SEEN_WARNING, "", "Scale 0.1"},
    {"Ecograph 0x00", UNIVERSAL1("0x00"), NO_VALUE, 2, SEEN_FAILURE, "0x00",
     "invalid"},
    {"Ecograph 0x01", UNIVERSAL1("0x01"), NO_VALUE, 2, SEEN_FAILURE, "0x01",
     "open circuit"},
    {"Ecograph 0x3F", UNIVERSAL1("0x3F"), NO_VALUE, 2, SEEN_FAILURE, "0x3F",
     "invalid"},
    {"Ecograph 0x01 under a limit bit", UNIVERSAL1("0x8001"), NO_VALUE, 2,
     SEEN_FAILURE, "0x01", "open circuit"},
    {"Ecograph 0x08", UNIVERSAL1("0x08"), NO_VALUE, 3, SEEN_WARNING, "0x08",
     "no value"},
    {"Ecograph 0x40", UNIVERSAL1("0x40"), NO_VALUE, 1, SEEN_WARNING, "0x40",
     "error value"},
    {"Ecograph 0x7F", UNIVERSAL1("0x7F"), 21.5, 1, SEEN_WARNING, "0x7F",
     "uncertain"},
    {"Ecograph 0x81", UNIVERSAL1("0x81"), 21.5, 0, SEEN_WARNING, "0x81",
     "lower limit"},
    {"Ecograph 0x82", UNIVERSAL1("0x82"), 21.5, 0, SEEN_WARNING, "0x82",
     "upper limit"},
    {"Ecograph limit bit", UNIVERSAL1("0x0480"), 21.5, 0, SEEN_WARNING, "0x80",
     "limit 3"},
    {"Ecograph NaN", "ecograph-t", "gauge-universal1",
     "set dev 200 channel nan", "set dev 200 channel 21.5", 21.5, NO_VALUE, 2,
     SEEN_FAILURE, "", "NaN"},
    {"IL-RG-1 sensor fault", "il-rg-1", "gauge-refrigerant",
     "set dev input 0x7530 0", "set dev input 0x7530 1", 120, NO_VALUE, 2,
     SEEN_FAILURE, "0", "sensor"},
    {"IL-RG-1 sensor fault, raw reading", "il-rg-1", "gauge-refrigerant_adc",
     "set dev input 0x7530 0", "set dev input 0x7530 1", 35, NO_VALUE, 2,
     SEEN_FAILURE, "0", "sensor"},
    {"IL-RG-1 gas alarm", "il-rg-1", "bool-alarm1", "set dev input 0x7530 0x09",
     "set dev input 0x7530 1", 0, 1, NO_QUALITY, SEEN_FAILURE, "1",
     "refrigerant"},
    {"APOELMOS NaN", FLOAT("nan"), NO_VALUE, 2, SEEN_FAILURE, "", "NaN"},
    {"APOELMOS infinity", FLOAT("-inf"), NO_VALUE, 2, SEEN_FAILURE, "",
     "infinite"},
    {"APOELMOS out of range", FLOAT("200000"), 200000, 1, SEEN_WARNING, "",
     "range"},
};

static const char *point_of(const struct row *row) {
  return strchr(row->series, '-') + 1;
}

static const char *series_of(const struct row *row) {
  return test_format("dev/%s", row->series);
}

static const char *quality_of(const struct row *row) {
  return test_format("dev/gauge-%s_quality", point_of(row));
}

static void check_fault(struct scene scene, const struct row *row) {
  struct seen_value first = {0};
  if (row->quality != NO_QUALITY)
    first = collectd_await_value(scene.collectd, quality_of(row), row->quality);
  if (row->severity != SILENT) {
    struct seen_notification raised = collectd_await_notification(
        scene.collectd, row->severity, series_of(row), "dev");
    assert_contains(raised.message, point_of(row));
    assert_contains(raised.message, row->words);
    assert_contains(raised.message, row->code);
    assert_string_equal(raised.code, row->code);
  }
  scene_pass_cycles(scene, 3);
  if (!isnan(row->value)) {
    collectd_await_more(scene.collectd, series_of(row), 1);
    collectd_await_value(scene.collectd, series_of(row), row->value);
    return;
  }
  assert_always(scene.collectd, series_of(row), row->healthy);
  assert_true(collectd_await_more(scene.collectd, series_of(row), 0).time_s <
              first.time_s);
}

static void is_raised_once_and_cleared_once(void **state) {
  const struct row *row = *state;
  struct scene scene =
      SCENE(.model = row->model, .bus = "Gap 0", .before = "Interval 0.1",
            .instrument = test_format("Collect \"%s\"", point_of(row)));
  collectd_await_value(scene.collectd, series_of(row), row->healthy);
  assert_int_equal(scene_notifications(scene), 0);

  simulator_apply(scene.sim, "%s", row->fault);
  check_fault(scene, row);

  simulator_apply(scene.sim, "%s", row->mend);
  if (row->severity != SILENT)
    collectd_await_notification(scene.collectd, SEEN_OKAY, series_of(row),
                                point_of(row));
  collectd_await_more(scene.collectd, series_of(row), 3);
  collectd_await_value(scene.collectd, series_of(row), row->healthy);
  if (row->quality != NO_QUALITY)
    collectd_await_value(scene.collectd, quality_of(row), 0);
  size_t changes = row->severity == SILENT ? 0 : 2;
  assert_int_equal(scene_notifications(scene), changes);
  assert_int_equal(
      collectd_count_log(scene.collectd, test_format("dev: %s", point_of(row))),
      changes);
}

SCENARIO(silence_is_a_failure) {
  struct scene scene = SCENE(.model = HT, .timeout_s = 0.5);
  collectd_await_value(scene.collectd, "dev/bool-up", 1);
  simulator_apply(scene.sim, "fault dev dead");
  struct seen_notification failure = scene_await_down(scene, "no reply");
  scene_pass_cycles(scene, 3);
  assert_true(
      collectd_await_more(scene.collectd, "dev/temperature-*", 0).time_s <
      failure.time_s);
  simulator_apply(scene.sim, "mend dev");
  scene_await_recovery(scene);
}

SCENARIO(one_silent_cycle_is_not) {
  struct scene scene =
      SCENE(.model = "il-rg-1", .timeout_s = 0.5, .bus = "Retries 0");
  collectd_await_value(scene.collectd, "dev/bool-up", 1);
  simulator_apply(scene.sim, "fault dev dead count 1");
  collectd_await_above(scene.collectd, "dev/errors-timeout", 0);
  collectd_await_more(scene.collectd, "dev/gauge-light", 2);
  assert_always(scene.collectd, "dev/bool-up", 1);
  assert_int_equal(scene_notifications(scene), 0);
}

/* Timeout keeps collectd from finding the series missing meanwhile. */
static struct scene overheat_and_break_the_sensor(const char *plugin) {
  struct scene scene =
      SCENE(.model = HT, .statements = "set dev 20 13500", .plugin = plugin,
            .before = "Timeout 1000\nLoadPlugin threshold\n<Plugin threshold>\n"
                      "<Type \"temperature\">\nInstance \"measured\"\n"
                      "FailureMax 1300\n</Type>\n</Plugin>");
  collectd_await_notification(scene.collectd, SEEN_FAILURE,
                              "dev/temperature-measured", "above");
  simulator_apply(scene.sim, "set dev 20 -22001");
  collectd_await_notification(scene.collectd, SEEN_FAILURE,
                              "dev/temperature-measured", "-22001");
  return scene;
}

SCENARIO(a_broken_sensor_does_not_end_a_threshold_alarm) {
  struct scene scene = overheat_and_break_the_sensor("");
  scene_pass_cycles(scene, 5);
  assert_int_equal(
      collectd_count_notifications(scene.collectd, SEEN_OKAY, "*", ""), 0);
}

/* A threshold would take NaN for a value within its limits. */
SCENARIO(nor_does_it_with_invalid_values_nan) {
  struct scene scene = overheat_and_break_the_sensor("InvalidValues \"nan\"");
  collectd_await_value(scene.collectd, "dev/gauge-measured_quality", 2);
  scene_pass_cycles(scene, 3);
  assert_int_equal(
      collectd_count_notifications(scene.collectd, SEEN_OKAY, "*", ""), 0);
}

SCENARIO(with_no_alarm_to_end_nan_is_published) {
  struct scene scene = SCENE(.model = HT, .statements = "set dev 20 -22001",
                             .plugin = "InvalidValues \"nan\"");
  collectd_await_value(scene.collectd, "dev/temperature-measured", NAN);
}

SCENARIO(a_fault_at_start_is_notified) {
  struct scene scene = SCENE(.model = HT, .statements = "set dev 20 -22001");
  scene_pass_cycles(scene, 3);
  collectd_await_notification(scene.collectd, SEEN_FAILURE,
                              "dev/temperature-measured", "-22001");
  assert_int_equal(scene_notifications(scene), 1);
  assert_never_published(scene.collectd, "dev/temperature-measured");
}

int main(void) {
  struct test_table table = {0};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    test_table_add(&table, "reports", rows[i].name,
                   is_raised_once_and_cleared_once, &rows[i]);
  const struct CMUnitTest tests[] = {
      TEST(silence_is_a_failure),
      TEST(one_silent_cycle_is_not),
      TEST(a_broken_sensor_does_not_end_a_threshold_alarm),
      TEST(nor_does_it_with_invalid_values_nan),
      TEST(with_no_alarm_to_end_nan_is_published),
      TEST(a_fault_at_start_is_notified),
  };
  return test_table_run(&table) + RUN_TESTS(tests);
}
