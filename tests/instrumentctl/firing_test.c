/* program and firings. */
#include "tests/instrumentctl/tool.h"

/* Programme 3: to 620 at 150 an hour, to 1240 in 4:30, a soak of 20 minutes,
 * down to 940 at 200 an hour, the end, and a step that is not reached. */
#define GLAZE                                                                  \
  "set it 2300 2 6200 999 1500 0; set it 2310 1 12400 270 10 1; set it 2320 "  \
  "3 13000 20 10 0; "                                                          \
  "set it 2330 2 9400 0 2000 0; set it 2340 0; set it 2350 1 13500 60"

static json_t *rows_of(const char *command, const char *target) {
  return rows_parse(tool_output("%s %s --format json", command, target));
}

static void shows_steps_time_and_peak(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, GLAZE);
  assert_string_equal(
      tool_output("program 3 %s", bench.target),
      "STEP  TAKES  ENDS AT  DESCRIPTION\n"
      "   1   4:00     4:00  heat to 620 °C at 150 °C/h\n"
      "   2   4:30     8:30  heat to 1240 °C in 4 h 30 min (138 °C/h), event "
      "on\n"
      "   3   0:20     8:50  hold 1240 °C for 20 min\n"
      "   4   1:30    10:20  cool to 940 °C at 200 °C/h\n"
      "\nProgramme 3 takes 10 h 20 min from 20 °C, and peaks at 1240 °C.\n");
  json_t *rows = rows_of("program 3", bench.target);
  assert_int_equal(json_array_size(rows), 4);
  assert_row(json_array_get(rows, 2),
             "{'step': 3, 'type': 'soak', 'setpoint': 1240, 'rate': null, "
             "'minutes': 20, 'end_minutes': 530, "
             "'current': false, 'total_minutes': 620, 'peak': 1240}");
  assert_contains(
      tool_output("program 3 %s --format csv", bench.target),
      "\n3,1,ramp-rate,20,620,°C,150,240,240,false,false,620,1240,");
  assert_int_equal(json_array_size(rows_of("program 20", bench.target)), 0);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void marks_the_step_that_runs(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, GLAZE "; set it 40 1 3 2 12400 1 15");
  assert_row(json_array_get(rows_of("program", bench.target), 1),
             "{'program': 3, 'current': true}");
  const char *screen = tool_on_screen(80, "program 3 %s", bench.target);
  assert_contains(screen, "   2  -->  ");
  assert_contains(screen, " 1240 ┤");
  assert_contains(screen, "now, step 2 ▲");
  assert_contains(
      screen, "with 1 h 15 min left; the programme ends in about 3 h 5 min");
  for (int columns = 40; columns <= 200; columns += 40)
    assert_in_range(
        widest_line(tool_on_screen(columns, "program 3 %s", bench.target)), 30,
        columns);

  simulator_apply(bench.sim, "set it 41 4");
  assert_lacks(tool_on_screen(80, "program 3 %s", bench.target), "▲");
}

static void shows_the_ramp_and_soak_of_an_ht40a(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim,
                  "set it 101 1000 9200 30 60; set it 253 1; set it 40 3");
  json_t *rows = rows_of("program", bench.target);
  assert_row(json_array_get(rows, 0), "{'type': 'wait', 'minutes': 60}");
  assert_row(json_array_get(rows, 1),
             "{'setpoint': 920, 'minutes': 540, 'current': false}");
  assert_row(json_array_get(rows, 2),
             "{'type': 'soak', 'end_minutes': 630, 'current': true}");
}

static void shows_no_programme_that_it_cannot_make_out(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  tool_refuses(2, "from 1 to 20", "program 21 %s", bench.target);
  tool_refuses(2, "no programme runs", "program %s", bench.target);
  tool_refuses(2, "no firing programmes",
               "program 1 --device port --address 1 --model il-rg-1");
  tool_refuses(1, "htceramic",
               "program 1 --device port --address 1 --model ht40a");
  simulator_apply(bench.sim, GLAZE "; set it 2303 0");
  tool_refuses(1, "program3_step1_rate is 0", "program 3 %s", bench.target);
  simulator_apply(bench.sim, GLAZE "; set it 2310 9");
  tool_refuses(1, "program3_step2_type is 9", "program 3 %s", bench.target);
}

static void fill_logger(struct bench bench) {
  static const char *const records[] = {
      "230 -22000 0 2026 3 1 21 50", "250 300 3 2026 3 1 22 0",
      "9000 9000 3 2026 3 1 23 0", "12385 12400 3 2026 3 2 0 0",
      "9000 9000 3 2026 3 2 1 0", "8000 -22000 0 2026 3 2 2 0",
      /* Only programmes are logged; the power fails for half an hour. */
      "300 300 3 2026 3 5 8 0", "2000 2000 3 2026 3 5 8 10",
      "1500 2100 3 2026 3 5 8 50", "-22001 4000 3 2026 3 5 9 0",
      "900 900 3 2026 3 5 9 40", "1000 1000 3 2026 3 5 9 50",
      "400 400 3 2026 3 6 9 0", "500 500 7 2026 3 6 9 10",
      "600 600 7 2026 3 6 9 20"};
  for (size_t i = 0; i < ARRAY_SIZE(records); i++)
    simulator_apply(bench.sim, "logger it record %zu %s",
                    ARRAY_SIZE(records) - 1 - i, records[i]);
  simulator_apply(bench.sim,
                  "clock it 2026-03-06T09:25; set it 40 1 7; set it 181 1");
}

static void lists_the_firings(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  assert_int_equal(json_array_size(rows_of("firings", bench.target)), 0);
  fill_logger(bench);
  json_t *rows = rows_of("firings", bench.target);
  assert_int_equal(json_array_size(rows), 5);
  assert_row(
      json_array_get(rows, 0),
      "{'start': '2026-03-01T22:00:00+00:00', 'end': "
      "'2026-03-02T01:00:00+00:00', 'minutes': 180, "
      "'program': 3, 'peak': 1238.5, 'peak_time': '2026-03-02T00:00:00+00:00', "
      "'records': 4, 'running': false, 'note': null}");
  assert_row(json_array_get(rows, 1),
             "{'minutes': 60, 'peak': 200, 'note': 'some records have no "
             "measurement, so the peak may be higher'}");
  assert_row(json_array_get(rows, 2), "{'minutes': 10, 'peak': 100}");
  assert_row(json_array_get(rows, 3), "{'minutes': 0, 'program': 3}");
  assert_row(json_array_get(rows, 4), "{'program': 7, 'running': true}");
  assert_contains(
      tool_output("firings %s", bench.target),
      "\n2026-03-01 22:00  2026-03-02 01:00    3:00        3  1238.5  °C\n");
  assert_row(
      json_array_get(rows_of("firings --since 2026-03-02", bench.target), 0),
      "{'minutes': 60, 'note': 'may have begun earlier'}");

  simulator_apply(bench.sim, "set it 181 2");
  assert_contains(tool("firings %s", bench.target).err,
                  "the logger misses firings");
  tool_refuses(2, "logger", "firings --device port --address 1 --model ht40a");
}

static void both_work_through_the_socket(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, GLAZE);
  fill_logger(bench);
  collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus(
          "bus", simulator_link(bench.sim, "bus"),
          test_format("Gap 0\nTimeout 2\n%s",
                      collectd_instrument("kiln", "htceramic", 1,
                                          "TimeZone \"Europe/Prague\"\n"))))));
  const char *kiln = "--socket control --instrument kiln";
  assert_row(json_array_get(rows_of("program 3", kiln), 0),
             "{'total_minutes': 620}");
  assert_contains(
      tool_output("firings %s --format csv", kiln),
      "\n2026-03-01T22:00:00+01:00,2026-03-02T01:00:00+01:00,180,3,1238.5,");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(shows_steps_time_and_peak),
      TEST(marks_the_step_that_runs),
      TEST(shows_the_ramp_and_soak_of_an_ht40a),
      TEST(shows_no_programme_that_it_cannot_make_out),
      TEST(lists_the_firings),
      TEST(both_work_through_the_socket),
  };
  return RUN_TESTS(tests);
}
