/* The commands by instrument name, through the real collectd. */
#include "tests/instrumentctl/tool.h"

#define KILN "--socket control --instrument kiln"
#define GAS "--socket control --instrument gas"
#define METER "--socket control --instrument meter"

static struct collectd *start_plant(struct bench bench) {
  simulator_apply(bench.sim, "instrument meter apoelmos-counter 2; logger it "
                             "fill 3 2026-01-01T12:00 10");
  const char *instruments = test_format(
      "Gap 0\nTimeout 2\n%s%s",
      collectd_instrument("kiln", "htceramic", 1,
                          "Writable true\nTimeZone \"Asia/Tokyo\"\n"),
      collectd_instrument("meter", "apoelmos-counter", 2, ""));
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus("bus", simulator_link(bench.sim, "bus"), instruments))));
  collectd_await_value(collectd, "kiln/temperature-measured", 23.4);
  collectd_await_value(collectd, "meter/gauge-measured1", 21.5);
  return collectd;
}

static void reads_by_name(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  start_plant(bench);
  assert_contains(tool_output("read " KILN " measured sensor"), "k/4-20ma");
  assert_contains(tool_output("identify " METER), "APOELMOS\n");
  assert_contains(tool_output("run " METER " echo"), "00 00 12 34");
  assert_contains(tool_output("plan " KILN), "15 points");
  assert_contains(tool_output("datalog " KILN), "\n2026-01-01T12:20:00+09:00");
  assert_contains(tool_output("clock " KILN), "Asia/Tokyo");
  tool_refuses(2, "did you mean \"kiln\"",
               "read --socket control --instrument klin");
  tool_refuses(1, "--instrument NAME", "read %s", bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void changes_only_what_is_writable(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  struct collectd *collectd = start_plant(bench);
  tool_refuses(1, "Writable", "run " METER " clear_sum --yes");
  tool_refuses(1, "Writable", "write " METER " password=1");
  tool_refuses(1, "Writable", "read " METER " password");
  tool_refuses(2, "setpoint1", "write " KILN " setpoint1=2000");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);

  assert_contains(tool_output("write " KILN " setpoint1=45,6"),
                  "45.6 °C  done");
  collectd_await_value(collectd, "kiln/temperature-setpoint", 45.6);
  tool_output("run " KILN " start 7 --yes");
  collectd_await_value(collectd, "kiln/gauge-program", 7);
  assert_contains(
      tool_output("clock " KILN " --set 2031-02-28T07:10 --format csv"),
      "\n2031-02-28T07:1");
}

static void status_shows_values_and_faults(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  struct collectd *collectd = start_plant(bench);
  simulator_apply(bench.sim, "set it 20 -22001; fault meter exception 0x0B");
  collectd_await_value(collectd, "kiln/gauge-measured_quality", 2);
  collectd_await_value(collectd, "meter/bool-up", 0);

  json_t *rows =
      rows_parse(tool_output("status --socket control --format json"));
  json_t *kiln = rows_find(rows, "name", "kiln"),
         *meter = rows_find(rows, "name", "meter");
  assert_row(
      kiln,
      "{'model': 'htceramic', 'address': 1, 'state': 'up', 'writable': true}");
  assert_row(rows_find(json_object_get(kiln, "values"), "name", "measured"),
             "{'value': null, 'quality': 2}");
  assert_row(meter, "{'state': 'down'}");
  assert_int_equal(json_array_size(json_object_get(meter, "faults")), 1);

  const char *table = tool_output("status --socket control");
  assert_contains(table, "the sensor has failed (-22001)");
  assert_contains(table, "0x0B");
  const char *csv = tool_output("status " KILN " --format csv");
  assert_contains(csv, ",1,true,up,measured: the sensor has failed "
                       "(-22001),ambient,21.5,°C,0,good,");
  assert_lacks(csv, "meter");
}

static void a_new_address_must_be_vacant(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-counter", 1);
  simulator_apply(bench.sim,
                  "instrument gas il-rg-1 2; instrument unlisted ht40a 3");
  const char *instruments = test_format(
      "Gap 0\nTimeout 1\n%s%s",
      collectd_instrument("meter", "apoelmos-counter", 1, "Writable true\n"),
      collectd_instrument("gas", "il-rg-1", 2, "Writable true\n"));
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus("bus", simulator_link(bench.sim, "bus"), instruments))));
  collectd_await_value(collectd, "gas/gauge-refrigerant", 120);
  tool_refuses(1, "answers at address 2", "run " METER " change_address 2 -y");
  tool_refuses(1, "answers at address 3", "run " METER " change_address 3 -y");
  tool_refuses(1, "answers at address 1", "write " GAS " address=1 -y");
  tool_refuses(1, "answers at address 3", "write " GAS " address=2,6 -y");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);

  tool_output("write " GAS " address=10 -y");
  assert_int_equal(sim_get(bench.sim, "gas", SIM_HOLDING, 0x9C40), 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_by_name),
      TEST(changes_only_what_is_writable),
      TEST(status_shows_values_and_faults),
      TEST(a_new_address_must_be_vacant),
  };
  return RUN_TESTS(tests);
}
