/* What the options of an Instrument block do. */
#include "tests/scenarios/scene.h"

SCENARIO(collect_takes_names_globs_and_settings) {
  struct scene scene = SCENE(.model = "ht40b", .statements = "set dev 100 456",
                             .instrument = "Collect \"measured\" \"output?\"\n"
                                           "Collect \"setpoint1\"");
  scene_pass_cycles(scene, 2);
  assert_always(scene.collectd, "dev/temperature-measured", 23.4);
  assert_always(scene.collectd, "dev/percent-output1", 42);
  assert_always(scene.collectd, "dev/gauge-output2", 1);
  assert_always(scene.collectd, "dev/temperature-setpoint1", 45.6);
  assert_never_published(scene.collectd, "dev/temperature-ambient");
}

SCENARIO(a_point_block_renames_and_rescales) {
  struct scene scene =
      SCENE(.model = "ecograph-t",
            .instrument =
                "<Point \"universal1\">\nName \"oven\"\n"
                "Type \"temperature\"\nScale 1.8\nShift 32\n</Point>");
  collectd_await_value(scene.collectd, "dev/temperature-oven", 70.7);
  simulator_apply(scene.sim, "set dev 200 status 0x01");
  collectd_await_value(scene.collectd, "dev/gauge-oven_quality", 2);
  collectd_await_notification(scene.collectd, SEEN_FAILURE,
                              "dev/temperature-oven", "oven");
  assert_never_published(scene.collectd, "dev/gauge-universal1");
}

SCENARIO(the_scale_that_a_warning_names_ends_it) {
  struct scene scene =
      SCENE(.model = "ht40a", .statements = "set dev 23 425",
            .instrument = "<Point \"output1\">\nScale 0.1\n</Point>");
  scene_pass_cycles(scene, 2);
  assert_always(scene.collectd, "dev/percent-output1", 42.5);
  assert_int_equal(scene_notifications(scene), 0);
}

SCENARIO(hostname_holds_for_values_and_notifications) {
  struct scene scene = SCENE(.model = "ht40a", .statements = "set dev 25 1",
                             .instrument = "Hostname \"hall2\"");
  collectd_await_value(scene.collectd,
                       "hall2/instrument-dev/temperature-measured", 23.4);
  collectd_await_notification(scene.collectd, SEEN_WARNING,
                              "hall2/instrument-dev/bool-alarm", "");
  assert_never_published(scene.collectd, "dev/*");
}

SCENARIO(a_point_has_its_own_interval) {
  struct scene scene =
      SCENE(.model = "il-rg-1",
            .instrument = "Interval 600\n"
                          "<Point \"refrigerant\">\nInterval 0.25\n</Point>");
  collectd_await_more(scene.collectd, "dev/gauge-refrigerant", 5);
  assert_true(collectd_values(scene.collectd, "dev/gauge-refrigerant")
                  .at[0]
                  .interval_s < 600);
  struct seen_value light =
      collectd_await_value(scene.collectd, "dev/gauge-light", 410);
  assert_true(light.interval_s >= 600);
  assert_int_equal(collectd_values(scene.collectd, "dev/gauge-light").count, 1);
}

static void check_precision(const char *option, double live, double total) {
  struct scene scene =
      SCENE(.model = "ecograph-t", .instrument = option,
            .statements = "set dev 1500 channel 12345.6789;"
                          "set dev 6700 channel 12777777.66149735");
  collectd_await_value(scene.collectd, "dev/gauge-math1", live);
  collectd_await_value(scene.collectd, "dev/gauge-math1_total", total);
}

SCENARIO(only_totals_have_64_bits_by_default) {
  check_precision("", 12345.679, 12777777.66149735);
}

SCENARIO(precision_32) { check_precision("Precision 32", 12345.679, 12777778); }

SCENARIO(precision_64) {
  check_precision("Precision 64", 12345.6789, 12777777.66149735);
}

SCENARIO(a_moved_decimal_point_gives_no_wrong_sample) {
  struct scene scene =
      SCENE(.model = "ht40a", .bus = "Gap 0",
            .statements = "set dev 1 1; set dev 201 1; set dev 20 2300");
  collectd_await_value(scene.collectd, "dev/temperature-measured", 23);
  for (int requests = 1; requests <= 4; requests++) {
    bool odd = requests % 2;
    simulator_apply(scene.sim,
                    "after dev %d requests set dev 201 %d;"
                    "after dev %d requests set dev 20 %d",
                    requests, odd ? 2 : 1, requests, odd ? 23000 : 2300);
    collectd_await_more(scene.collectd, "dev/temperature-measured", 4);
  }
  assert_always(scene.collectd, "dev/temperature-measured", 23);
}

static void finds_the_word_order(void **state) {
  const char *order = *state;
  struct scene scene =
      SCENE(.model = "apoelmos-counter",
            .simulated = test_format("apoelmos-counter word-order %s", order),
            .statements = "set dev input 0x100 float32 200.1");
  scene_pass_cycles(scene, 3);
  assert_always(scene.collectd, "dev/gauge-measured1", 200.1);
  assert_always(scene.collectd, "dev/percent-bargraph1", 11);
  assert_int_equal(collectd_count_log(scene.collectd, order), 1);
  assert_int_equal(scene_notifications(scene), 0);
}

/* An integrator whose settings are all 0, which reads the same either way. */
static struct scene start_without_evidence(const char *option) {
  const char *zeros = "set dev input 0x100 float32 200.1";
  for (int address = 0; address <= 0x40; address++)
    zeros = test_format("%s; set dev holding %d 0", zeros, address);
  return SCENE(.model = "apoelmos-integrator", .statements = zeros,
               .instrument = option);
}

SCENARIO(an_undecided_word_order_publishes_no_float) {
  struct scene scene = start_without_evidence("");
  collectd_await_notification(scene.collectd, SEEN_WARNING, "dev/*",
                              "WordOrder");
  scene_pass_cycles(scene, 3);
  assert_never_published(scene.collectd, "dev/gauge-measured1");
  assert_always(scene.collectd, "dev/bool-up", 1);
  assert_int_equal(scene_notifications(scene), 1);
}

SCENARIO(word_order_needs_no_evidence) {
  struct scene scene = start_without_evidence("WordOrder \"low-first\"");
  scene_pass_cycles(scene, 2);
  assert_always(scene.collectd, "dev/gauge-measured1", 200.1);
  assert_int_equal(scene_notifications(scene), 0);
}

SCENARIO(first_byte_overrides_the_word_order) {
  struct scene scene = SCENE(.model = "apoelmos-counter",
                             .simulated = "apoelmos-counter first-byte high",
                             .instrument = "FirstByte \"high\"");
  collectd_await_value(scene.collectd, "dev/percent-bargraph1", 11);
  collectd_await_value(scene.collectd, "dev/gauge-measured1", 21.5);
}

SCENARIO(another_ht_is_named) {
  struct scene scene = SCENE(.model = "ht40a", .simulated = "htceramic");
  collectd_await_notification(scene.collectd, SEEN_WARNING, "dev/*",
                              "htceramic");
  scene_pass_cycles(scene, 3);
  assert_int_equal(scene_notifications(scene), 1);
}

SCENARIO(verify_model_false_does_not_ask) {
  struct scene scene = SCENE(.model = "ht40a", .simulated = "htceramic",
                             .instrument = "VerifyModel false");
  scene_pass_cycles(scene, 3);
  assert_always(scene.collectd, "dev/temperature-measured", 23.4);
  assert_int_equal(scene_notifications(scene), 0);
}

/* The configured model, the real one, and a series that would be wrong. */
static void another_map_gives_no_value(void **state) {
  const char *const *words = *state;
  struct scene scene = SCENE(.model = words[0], .simulated = words[1]);
  collectd_await_notification(scene.collectd, SEEN_ANY, "dev/*", "");
  scene_pass_cycles(scene, 3);
  assert_never_published(scene.collectd, words[2]);
  assert_contains(collectd_log(scene.collectd), words[0]);
}

SCENARIO(reads_a_profile_from_profile_dir) {
  struct scene scene = SCENE(
          .model = "room-sensor", .simulated = "plain",
          .plugin =
              test_format("ProfileDir \"%s/conf.d/profiles\"", TEST_SOURCE_DIR),
          .statements =
              "set dev input 0 -15 4550 0x5000 0x447D 1 0 2; set dev coil 0 1");
  scene_pass_cycles(scene, 2);
  assert_always(scene.collectd, "dev/temperature-room", -1.5);
  assert_always(scene.collectd, "dev/humidity-humidity", 45.5);
  assert_always(scene.collectd, "dev/pressure-pressure", 1013.25);
  assert_always(scene.collectd, "dev/duration-fan_runtime", 65536);
  assert_always(scene.collectd, "dev/bool-window1", 0);
  assert_always(scene.collectd, "dev/bool-window2", 1);
  assert_always(scene.collectd, "dev/bool-fan", 1);
  simulator_apply(scene.sim, "set dev input 0 -32768");
  collectd_await_notification(scene.collectd, SEEN_FAILURE,
                              "dev/temperature-room", "the probe is missing");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(collect_takes_names_globs_and_settings),
      TEST(a_point_block_renames_and_rescales),
      TEST(the_scale_that_a_warning_names_ends_it),
      TEST(hostname_holds_for_values_and_notifications),
      TEST(a_point_has_its_own_interval),
      TEST(only_totals_have_64_bits_by_default),
      TEST(precision_32),
      TEST(precision_64),
      TEST(a_moved_decimal_point_gives_no_wrong_sample),
      TEST_WITH("finds_low_first", finds_the_word_order, "low-first"),
      TEST_WITH("finds_high_first", finds_the_word_order, "high-first"),
      TEST(an_undecided_word_order_publishes_no_float),
      TEST(word_order_needs_no_evidence),
      TEST(first_byte_overrides_the_word_order),
      TEST(another_ht_is_named),
      TEST(verify_model_false_does_not_ask),
      TEST_WITH("an_ap21_is_no_counter", another_map_gives_no_value,
                WORDS("apoelmos-counter", "apoelmos-ap21", "dev/gauge-sum1")),
      TEST_WITH("an_ht_is_no_recorder", another_map_gives_no_value,
                WORDS("ecograph-t", "htceramic", "dev/bool-relay1")),
      TEST_WITH("an_ht_is_no_gas_detector", another_map_gives_no_value,
                WORDS("il-rg-1", "ht40b", "dev/gauge-light")),
      TEST_WITH("a_panel_meter_is_no_ht", another_map_gives_no_value,
                WORDS("ht40a", "apoelmos-panelmeter", "dev/temperature-*")),
      TEST(reads_a_profile_from_profile_dir),
  };
  return RUN_TESTS(tests);
}
