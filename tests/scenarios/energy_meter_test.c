/* The example of an energy meter, in the real collectd and the real tool. */
#include "tests/instrumentctl/tool.h"

#define PROFILES TEST_SOURCE_DIR "/conf.d/profiles"

static struct sim *start_meter(void) {
  return simulator_start(
      "line bus tcp 0 pacing off; instrument it plain 1\n"
      "set it input 0 2305 4286 -1 -3 -1 9876 0x0000 0x0021 345 12\n"
      "set it input 10 int48 140737488355329\n"
      "set it input 20 text 6 \"EM-42 7 \"\n"
      "set it holding 0 100 5 3; set it holding 10 5000");
}

static const char *direct(struct sim *sim) {
  return test_format("--host 127.0.0.1 --port %d --timeout 5 --address 1 "
                     "--model energy-meter --profile-dir " PROFILES,
                     sim_port(sim, "bus"));
}

static const char *config(struct sim *sim, const char *folder,
                          const char *model, const char *options) {
  return collectd_plugin(test_format(
      "ProfileDir \"%s\"\nSocket \"%s\"\n%s", folder, scratch_path("s"),
      collectd_bus("bus", simulator_link(sim, "bus"),
                   test_format("Timeout 5\n%s",
                               collectd_instrument("it", model, 1, options)))));
}

static void assert_holds(struct sim *sim, int primary, int secondary,
                         int wiring) {
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 0), primary);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 1), secondary);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 2), wiring);
}

static void collectd_publishes_it_and_writes_its_block(void **state) {
  (void)state;
  struct sim *sim = start_meter();
  struct collectd *collectd =
      collectd_start(config(sim, PROFILES, "energy-meter", "Writable true\n"));
  collectd_await_value(collectd, "it/voltage-voltage", 230.5);
  collectd_await_value(collectd, "it/current-current", 4.286);
  collectd_await_value(collectd, "it/power-power", -987.6);
  collectd_await_value(collectd, "it/gauge-tariff", 2);
  collectd_await_value(collectd, "it/energy-energy", 12345);
  collectd_await_value(collectd, "it/gauge-pulses", 140737488355329);
  assert_int_equal(collectd_values(collectd, "it/*serial*").count, 0);
  assert_int_equal(collectd_values(collectd, "it/*_scale").count, 0);

  tool_output("write --socket %s --instrument it transformer_primary=200 "
              "transformer_secondary=1 wiring=single-phase",
              scratch_path("s"));
  assert_holds(sim, 200, 1, 1);
  assert_int_equal(sim_count(sim, "it", SIM_WRITES), 1);
  collectd_await_log(collectd, "write transformer_secondary to 1 A");
  assert_contains(
      tool_output("read --socket %s --instrument it serial", scratch_path("s")),
      "EM-42 7");

  simulator_apply(sim, "set it input 6 0x0004");
  collectd_await_notification(collectd, SEEN_FAILURE, "it/bool-fault",
                              "cannot measure");
  collectd_await_value(collectd, "it/gauge-voltage_quality", 2);
}

static void collectd_refuses_to_collect_a_text(void **state) {
  (void)state;
  assert_contains(
      collectd_refusal(config(start_meter(), PROFILES, "energy-meter",
                              "Collect \"serial\"\n")),
      "serial is a text");
}

static void a_type_of_the_users_own_is_published(void **state) {
  (void)state;
  struct sim *sim = start_meter();
  scratch_write("own/cone.yaml",
                "format: 1\npoints: [{name: a, address: 0, type: kiln_cone}]");
  const char *plugin = config(sim, scratch_path("own"), "cone", "");
  assert_contains(collectd_refusal(plugin), "kiln_cone");
  struct collectd *collectd = collectd_start(test_format(
      "TypesDB \"/usr/share/collectd/types.db\" \"%s\"\n%s",
      scratch_write("own.db", "kiln_cone value:GAUGE:0:U\n"), plugin));
  collectd_await_value(collectd, "it/kiln_cone-a", 100);
}

static void the_tool_checks_reads_and_replays_it(void **state) {
  (void)state;
  assert_string_equal(tool("check " PROFILES "/energy-meter.yaml").err, "");
  struct ending hinted =
      tool("check %s",
           scratch_write("h.yaml",
                         "format: 1\npoints: [{name: a, address: 40001}]"));
  assert_status(hinted, 0);
  assert_contains(hinted.err, "numbering: modicon");

  struct sim *sim = start_meter();
  tool_output("dump %s %s", direct(sim), scratch_path("it.sim"));
  struct sim *replay = simulator_start("line bus tcp 0 pacing off");
  struct error error;
  assert_true(sim_load(replay, scratch_path("it.sim"), &error));
  json_t *rows =
      rows_parse(tool_output("read %s --format json", direct(replay)));
  assert_row(rows_find(rows, "name", "serial"),
             "{'value': 'EM-42 7', 'quality': 0}");
  assert_row(rows_find(rows, "name", "power"), "{'value': -987.6}");
}

static void a_backup_restores_it(void **state) {
  (void)state;
  struct sim *sim = start_meter();
  tool_output("backup %s %s", direct(sim), scratch_path("b.yaml"));
  assert_contains(file_read(scratch_path("b.yaml")), "power_limit: 500 ");
  simulator_apply(sim, "set it holding 0 1 1 1; set it input 4 1");
  tool_output("restore %s --yes %s", direct(sim), scratch_path("b.yaml"));
  assert_holds(sim, 100, 5, 3);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 10), 50);
  assert_int_equal(sim_count(sim, "it", SIM_WRITES), 2);
}

/* The settings that bear on others come last in this profile. */
static void a_restore_sets_scale_sign_and_condition_first(void **state) {
  (void)state;
  scratch_write("own/oven.yaml",
                "format: 1\ndefaults: {class: setting}\npoints:\n"
                "- {name: setpoint, address: 0, scale: {decimals: places}}\n"
                "- {name: offset, address: 1, scale: {decimals: places}, "
                "negative_if: minus}\n"
                "- {name: places, address: 2, range: [0, 3], range_if: {point: "
                "kind, equals: 0, range: [0, 1]}}\n"
                "- {name: minus, address: 3}\n- {name: kind, address: 4}\n");
  struct sim *sim = simulator_start("line bus tcp 0 pacing off; instrument it "
                                    "plain 1; set it 0 1250 75 2 1 1");
  const char *target = test_format("--host 127.0.0.1 --port %d --timeout 5 "
                                   "--address 1 --model oven --profile-dir %s",
                                   sim_port(sim, "bus"), scratch_path("own"));
  const char *file = scratch_path("b.yaml");
  tool_output("backup %s %s", target, file);
  assert_contains(file_read(file), "offset: -0.75");
  simulator_apply(sim, "set it 0 900 3 0 0 0");
  tool_refuses(2, "depends on places", "write %s places=1 setpoint=5", target);
  tool_refuses(2, "places: 2 is not possible while kind is 0",
               "restore %s --yes --only places %s", target, file);
  tool_output("restore %s --yes %s", target, file);
  assert_holds(sim, 1250, 75, 2);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 3), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(collectd_publishes_it_and_writes_its_block),
      TEST(collectd_refuses_to_collect_a_text),
      TEST(a_type_of_the_users_own_is_published),
      TEST(the_tool_checks_reads_and_replays_it),
      TEST(a_backup_restores_it),
      TEST(a_restore_sets_scale_sign_and_condition_first),
  };
  return RUN_TESTS(tests);
}
