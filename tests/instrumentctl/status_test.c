/* status as a view of the conditions, through the real collectd. */
#include "tests/instrumentctl/tool.h"

#include <string.h>

#define STATUS "status --socket control"
#define GAS_STATUS "input 0x7530"

static const char *plant_of(struct bench bench, const char *model,
                            const char *options) {
  return collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus("bus", simulator_link(bench.sim, "bus"),
                   test_format("Gap 0\nTimeout 2\n%s",
                               collectd_instrument("it", model, 1, options)))));
}

static json_t *status_row(void) {
  return rows_find(rows_parse(tool_output(STATUS " --format json")), "name",
                   "it");
}

static void assert_check(int status, const char *first_line) {
  struct ending ending = tool(STATUS " --exit-code");
  assert_status(ending, status);
  assert_contains(
      test_format("%.*s", (int)strcspn(ending.out, "\n"), ending.out),
      first_line);
  assert_status(tool(STATUS " --exit-code --format json"), status);
}

static void shows_an_alarm_that_is_not_collected(void **state) {
  (void)state;
  struct bench bench = bench_start("il-rg-1", 1);
  struct collectd *collectd =
      collectd_start(plant_of(bench, "il-rg-1", "Collect \"refrigerant\"\n"));
  collectd_await_value(collectd, "it/bool-up", 1);
  assert_row(status_row(),
             "{'faults': [], 'conditions': [], 'severity': 'ok'}");
  assert_check(0, "OK: 1 instrument is up");

  simulator_apply(bench.sim, "set it " GAS_STATUS " 0x19");
  collectd_await_value(collectd, "it/count-alarms", 2);
  json_t *row = status_row();
  assert_row(row, "{'state': 'up', 'severity': 'failure', 'faults': ["
                  "'alarm1: refrigerant alarm 1 is active (1)', 'alarm2: "
                  "refrigerant alarm 2 is active (1)']}");
  assert_row(rows_find(json_object_get(row, "conditions"), "name", "alarm2"),
             "{'severity': 'failure', 'topic': 'alarm', 'type': 'bool', "
             "'route': null, 'restored': false}");
  assert_contains(tool_output(STATUS),
                  "up     FAILURE: alarm1: refrigerant alarm 1 is active");
  assert_contains(tool_output(STATUS " --format csv"),
                  "alarm 2 is active (1)\",refrigerant,");
  assert_check(
      2,
      "CRITICAL: it: alarm1: refrigerant alarm 1 is active (1) (and 1 more)");

  simulator_apply(bench.sim, "set it " GAS_STATUS " 1");
  collectd_await_value(collectd, "it/count-alarms", 0);
  assert_check(0, "OK");
}

static void an_alarm_outlasts_silence_and_a_restart(void **state) {
  (void)state;
  struct bench bench = bench_start("il-rg-1", 1);
  const char *config = plant_of(bench, "il-rg-1", "");
  simulator_apply(bench.sim, "set it " GAS_STATUS " 0x09");
  struct collectd *collectd = collectd_start(config);
  collectd_await_value(collectd, "it/count-alarms", 1);
  collectd_kill(collectd);

  simulator_apply(bench.sim, "fault it exception 0x0B");
  collectd = collectd_start(config);
  assert_check(2, "alarm 1 is active");
  collectd_await_value(collectd, "it/bool-up", 0);
  json_t *row = status_row(), *conditions = json_object_get(row, "conditions");
  assert_row(row, "{'state': 'down'}");
  assert_int_equal(json_array_size(json_object_get(row, "faults")), 2);
  assert_row(rows_find(conditions, "topic", "alarm"), "{'restored': true}");
  assert_row(rows_find(conditions, "topic", "silence"),
             "{'restored': false, 'code': '0x0B'}");
}

static void a_warning_gives_1(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  struct collectd *collectd = collectd_start(plant_of(bench, "ht40a", ""));
  collectd_await_value(collectd, "it/bool-model_ok", 0);
  assert_check(1, "WARNING: it: ");
}

static void shows_a_route_that_fails(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  struct collectd *collectd = collectd_start(
      test_format("%sLoadPlugin write_instrument\n<Plugin "
                  "write_instrument>\n<Route \"plan\">\nFrom \"test/a/gauge\"\n"
                  "Instrument \"it\"\nPoint \"setpoint1\"\nMin 0\nMax "
                  "100\n</Route>\n</Plugin>\n",
                  plant_of(bench, "htceramic", "Writable true\n")));
  collectd_await_value(collectd, "it/bool-up", 1);
  collectd_putval(collectd, "test/a/gauge", 600, "500");
  WAIT_UNTIL(json_array_size(json_object_get(status_row(), "faults")) > 0,
             "the route's condition");
  assert_row(
      rows_find(json_object_get(status_row(), "conditions"), "route", "plan"),
      "{'restored': false}");
  assert_contains(tool_output(STATUS), "route plan");
}

static void what_is_not_known_gives_3(void **state) {
  (void)state;
  assert_check(3, "UNKNOWN: ");
  assert_status(tool(STATUS " --exit-code --bogus"), 3);
  assert_status(tool("--bogus " STATUS " --exit-code"), 3);
  assert_status(tool(STATUS " --exit-code extra"), 3);
  assert_status(tool("diff --exit-code"), 2);

  /* One miss is not yet silence, and the next poll is far off. */
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "fault it exception 0x0B");
  collectd_start(plant_of(bench, "htceramic", "Interval 3600\n"));
  assert_check(3, "UNKNOWN: it: it has not answered a poll yet");
  assert_row(status_row(), "{'state': 'unknown', 'severity': 'unknown'}");
  assert_status(tool(STATUS " --exit-code --instrument other"), 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(shows_an_alarm_that_is_not_collected),
      TEST(an_alarm_outlasts_silence_and_a_restart),
      TEST(a_warning_gives_1),
      TEST(shows_a_route_that_fails),
      TEST(what_is_not_known_gives_3),
  };
  return RUN_TESTS(tests);
}
