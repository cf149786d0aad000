/* clock and datalog. */
#include "tests/instrumentctl/tool.h"

static void shows_the_clock_and_leaves_it(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "clock it 2024-02-29T13:05 stopped");
  json_t *rows = rows_parse(tool_output(
      "clock %s --time-zone Europe/Prague --format json", bench.target));
  assert_row(json_array_get(rows, 0),
             "{'time': '2024-02-29T13:05', 'time_zone': 'Europe/Prague', "
             "'right': false, 'outcome': null}");
  assert_contains(tool_output("clock %s", bench.target), " 2024-02-29T13:05\n");
  assert_contains(tool_output("clock %s --format csv", bench.target),
                  "\n2024-02-29T13:05,");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void sets_each_kind_of_clock(void **state) {
  (void)state;
  for (const char *const *model =
           WORDS("htceramic", "ht40t", "apoelmos-ap21-program");
       *model; model++) {
    struct bench bench = bench_start(*model, 1);
    simulator_apply(bench.sim, "clock it 2024-01-31T13:05");
    const char *set = tool_output(
        "clock %s --set 2031-02-28T07:10 --format csv", bench.target);
    assert_contains(set, "\n2031-02-28T07:1");
    assert_contains(set, ",2024-01-31T13:0");
    json_t *rows = rows_parse(tool_output(
        "clock %s --set --time-zone Asia/Tokyo --format json", bench.target));
    assert_row(json_array_get(rows, 0), "{'right': true, 'outcome': 'done'}");
    assert_int_equal(bench_count(bench, SIM_IMPOSSIBLE_DATES), 0);

    /* Tokyo is nine hours ahead of UTC. */
    rows = rows_parse(tool_output("clock %s --format json", bench.target));
    json_t *ahead = json_object_get(json_array_get(rows, 0), "seconds_ahead");
    assert_in_range(json_integer_value(ahead), 32400 - 180, 32400 + 180);
  }
}

static void exports_records_oldest_first(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  assert_string_equal(tool_output("datalog %s --format json", bench.target),
                      "[]\n");
  simulator_apply(
      bench.sim,
      "clock it 2026-03-29T04:00 stopped; logger it add 2026-03-29T01:30; "
      "logger it add 2026-03-29T01:50; logger it add 2026-03-29T03:10");
  const char *line =
      test_format("datalog %s --time-zone Europe/Prague", bench.target);
  assert_string_equal(tool_output("%s --format csv", line),
                      "time,logged_measured,logged_setpoint,logged_program\n"
                      "2026-03-29T01:30:00+01:00,100.1,200.1,2\n"
                      "2026-03-29T01:50:00+01:00,100.2,200.2,3\n"
                      "2026-03-29T03:10:00+02:00,100.3,200.3,4\n");
  for (const char *const *since = WORDS("2026-03-29T01:50", "2026-03-29T00:50Z",
                                        "2026-03-28T19:50:00-05:00");
       *since; since++) {
    json_t *rows =
        rows_parse(tool_output("%s --since %s --format json", line, *since));
    assert_int_equal(json_array_size(rows), 2);
    assert_row(json_array_get(rows, 0), "{'logged_measured': 100.2}");
  }
  assert_int_equal(
      count_parts(tool_output("%s --since 36000d", line), "\n2026"), 3);
  assert_string_equal(tool_output("%s --since 1h", line), "");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void
exports_a_full_logger_with_progress_only_on_a_terminal(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "logger it fill 500 2026-01-01T00:00 1");
  struct ending ending = tool("datalog %s --format json", bench.target);
  assert_string_equal(ending.err, "");
  json_t *rows = rows_parse(ending.out);
  assert_int_equal(json_array_size(rows), 500);
  assert_row(json_array_get(rows, 499),
             "{'time': '2026-01-01T08:19:00+00:00', 'logged_measured': 150}");
  assert_contains(tool_typed("", "datalog %s", bench.target).out, " of 500");
}

static void sets_a_clock_only_to_a_date_with_a_time(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  for (const char *const *time = WORDS("14h", "30m", "2027-03-01", "14:30");
       *time; time++)
    tool_refuses(2, "not a date with a time", "clock %s --set %s", bench.target,
                 *time);
  tool_refuses(2, "go forward",
               "clock %s --set 2027-03-28T02:30 --time-zone Europe/Prague",
               bench.target);
  assert_int_equal(bench_count(bench, SIM_REQUESTS), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(shows_the_clock_and_leaves_it),
      TEST(sets_each_kind_of_clock),
      TEST(exports_records_oldest_first),
      TEST(exports_a_full_logger_with_progress_only_on_a_terminal),
      TEST(sets_a_clock_only_to_a_date_with_a_time),
  };
  return RUN_TESTS(tests);
}
