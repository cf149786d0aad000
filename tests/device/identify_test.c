#include "device/identify.h"
#include "tests/support/rig.h"

#include <string.h>

static struct instrument *mistake(struct rig *rig, const char *real,
                                  const char *configured) {
  simulator_apply(rig->sim, "instrument it %s 1", real);
  struct instrument_settings settings = rig_settings("it", configured, 1);
  return rig_configure(rig, &settings);
}

static void every_model_taken_for_every_other_is_named(void **state) {
  (void)state;
  const struct catalog *catalog = rig_new("pty")->plant->catalog;
  assert_int_equal(catalog_count(catalog), 12);
  for (size_t i = 0; i < 12; i++) {
    for (size_t j = 0; j < 12; j++) {
      const char *real = catalog_name(catalog, i),
                 *configured = catalog_name(catalog, j);
      struct rig *rig = rig_new("pty");
      struct instrument *instrument = mistake(rig, real, configured);
      rig_run(rig, 5);
      assert_string_equal(instrument->device.likely_model, i == j ? "" : real);
      assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "answers like"),
                       i != j);

      bool both_ht =
          strncmp(real, "ht", 2) == 0 && strncmp(configured, "ht", 2) == 0;
      const struct series *first = &instrument->series[0];
      assert_int_equal(rig_samples(rig, test_format("it/%s-%s", first->type,
                                                    first->name)) > 0,
                       i == j || both_ht);
      assert_exactly(rig_latest(rig, "it/bool-up")->value, 1);
      assert_int_equal(sim_count(rig->sim, "it", SIM_WRITES), 0);
      assert_int_equal(sim_count(rig->sim, "it", SIM_READ_CLEARS), 0);
    }
  }
}

/* 251 is the high setpoint limit on an Ht40T, and the low one on an Ht40B. */
static void a_siblings_settings_are_withheld(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  simulator_apply(rig->sim, "instrument it ht40t 1");
  struct instrument_settings settings = rig_settings("it", "ht40b", 1);
  settings.collect = (const char *[]){"measured", "setpoint_low"};
  settings.collect_count = 2;
  struct instrument *instrument = rig_configure(rig, &settings);
  rig_run(rig, 5);
  assert_exactly(rig_latest(rig, "it/temperature-measured")->value, 23.4);
  assert_int_equal(
      rig_samples(rig,
                  test_format("it/%s-setpoint_low",
                              rig_point(instrument, "setpoint_low")->type)),
      0);
  assert_exactly(rig_latest(rig, "it/gauge-setpoint_low_quality")->value, 3);
}

static void an_instrument_swapped_while_down_is_checked_again(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  rig_add(rig, "it", "ht40a", 1);
  rig_run(rig, 3);
  simulator_apply(rig->sim, "fault it dead");
  rig_run(rig, 6);
  simulator_apply(rig->sim,
                  "set it 1 1; set it 201 2; set it 20 2300; mend it");
  rig_forget(rig);
  rig_run(rig, 15);
  assert_exactly(rig_latest(rig, "it/temperature-measured")->value, 2.3);
}

/* 2300 in hundredths, and then 9000 in a thermocouple's tenths. */
static void so_is_one_swapped_in_a_shorter_break(void **state) {
  (void)state;
  static const char *const breaks[] = {
      "fault it dead; at 8 mend it", "fault bus unplugged; at 8 mend bus",
      "replug bus", "after it 2 requests replug bus"};
  for (size_t i = 0; i < ARRAY_SIZE(breaks); i++) {
    struct rig *rig = rig_new("pty");
    simulator_apply(rig->sim, "instrument it htceramic 1; set it 1 1;"
                              "set it 201 2; set it 20 2300");
    struct instrument_settings settings = rig_settings("it", "htceramic", 1);
    settings.interval_us = 5 * SECOND_US;
    rig_configure(rig, &settings);
    rig_run(rig, 2);
    assert_exactly(rig_latest(rig, "it/temperature-measured")->value, 2.3);
    rig_forget(rig);
    simulator_apply(rig->sim, "set it 1 0; set it 20 9000; %s", breaks[i]);
    rig_run(rig, 20);
    assert_in_range(rig_samples(rig, "it/temperature-measured"), 3, 4);
    for (size_t j = 0; j < rig->event_count; j++)
      if (strcmp(rig->events[j].name, "it/temperature-measured") == 0)
        assert_exactly(rig->events[j].value, 900);
  }
}

static void an_unknown_devices_values_are_uncertain(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  mistake(rig, "ht40b", "ht40b");
  simulator_apply(rig->sim, "unset it 205");
  rig_run(rig, 5);
  assert_exactly(rig_latest(rig, "it/temperature-measured")->value, 23.4);
  assert_exactly(rig_latest(rig, "it/gauge-measured_quality")->value, 1);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING, ""), 1);
}

static void a_changed_word_order_is_said(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  rig_add(rig, "it", "apoelmos-integrator", 1);
  rig_run(rig, 3);
  assert_int_equal(rig_logs(rig, "the word order is low-first"), 1);
  simulator_apply(rig->sim, "fault it dead");
  rig_run(rig, 6);
  for (unsigned address = 0; address <= 0x40; address++)
    if (address != 0x39)
      simulator_apply(rig->sim, "set it %u 0", address);
  simulator_apply(
      rig->sim,
      "set it 2 0x4409 0x8000; set it input 0x100 0x4348 0x199A; mend it");
  rig_run(rig, 15);
  assert_int_equal(rig_logs(rig, "the word order has changed to high-first"),
                   1);
  assert_exactly(rig_latest(rig, "it/gauge-measured1")->value, 200.1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(every_model_taken_for_every_other_is_named),
      TEST(a_siblings_settings_are_withheld),
      TEST(an_instrument_swapped_while_down_is_checked_again),
      TEST(so_is_one_swapped_in_a_shorter_break),
      TEST(an_unknown_devices_values_are_uncertain),
      TEST(a_changed_word_order_is_said),
  };
  return RUN_TESTS(tests);
}
