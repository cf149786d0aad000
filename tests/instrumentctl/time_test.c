/* clock and datalog. */
#include "tests/instrumentctl/tool.h"

#include <time.h>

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

/* The newest is five minutes old, and they are ten apart. */
static void fill_up_to_now(struct bench bench, int records) {
  time_t first_s = time(NULL) + 300 - (time_t)records * 600;
  char start[32];
  strftime(start, sizeof(start), "%Y-%m-%dT%H:%M",
           gmtime_r(&first_s, &(struct tm){0}));
  simulator_apply(bench.sim, "logger it fill %d %s 10", records, start);
}

static void the_last_hour_takes_few_requests(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  fill_up_to_now(bench, 500);
  json_t *rows = rows_parse(tool_output(
      "datalog %s --since 1h --time-zone UTC --format json", bench.target));
  assert_int_equal(json_array_size(rows), 6);
  assert_in_range(bench_count(bench, SIM_REQUESTS), 6, 40);
}

static void has_collectd_publish_records_again(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  fill_up_to_now(bench, 4);
  simulator_apply(bench.sim, "instrument other htceramic 2");
  const char *instruments =
      test_format("Gap 0\nTimeout 2\n%s%s",
                  collectd_instrument("kiln", "htceramic", 1,
                                      "Datalog true\nTimeZone \"UTC\"\n"),
                  collectd_instrument("other", "htceramic", 2, ""));
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus("bus", simulator_link(bench.sim, "bus"), instruments))));
  const char *logged = "kiln/temperature-logged_measured";
  const char *resend = "datalog --resend --socket control --instrument";
  collectd_await_value(collectd, logged, 100.4);
  assert_string_equal(tool_output("%s kiln --since 20m", resend), "");
  collectd_await_log(collectd, "kiln: logger records sent again: 2");
  tool_output("%s kiln", resend);
  collectd_await_log(collectd, "kiln: logger records sent again: 4");
  struct seen_values seen = collectd_values(collectd, logged);
  assert_int_equal(seen.count, 10);
  assert_true(seen.at[4].value == 100.3 &&
              seen.at[4].time_s == seen.at[2].time_s);

  tool_refuses(1, "set Datalog true", "%s other", resend);
  tool_refuses(2, "--since", "%s kiln --since soon", resend);
  tool_refuses(2, "needs --instrument", "datalog --resend %s", bench.target);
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
      TEST(the_last_hour_takes_few_requests),
      TEST(has_collectd_publish_records_again),
      TEST(sets_a_clock_only_to_a_date_with_a_time),
  };
  return RUN_TESTS(tests);
}
