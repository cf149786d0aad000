#include "tests/instrumentctl/tool.h"

#define QUICK "--device port --gap 0 --timeout 0.3"

static json_t *scan(const char *flags) {
  return rows_parse(tool_output("scan " QUICK " --format json %s", flags));
}

static void assert_only_reads(struct sim *sim) {
  struct sim_request *requests = test_allocate(1000 * sizeof(*requests));
  size_t count = sim_journal(sim, "bus", requests, 1000);
  assert_in_range(count, 1, 999);
  for (size_t i = 0; i < count; i++) {
    assert_int_not_equal(requests[i].unit, 0);
    assert_true(requests[i].function <= 4 || requests[i].function == 0x2B);
  }
  assert_int_equal(sim_count(sim, "bus", SIM_READ_CLEARS), 0);
}

static void configures_collectd_for_all_twelve_models(void **state) {
  (void)state;
  static const struct {
    const char *model, *series;
    double value;
  } rows[] = {
      {"ht40a", "temperature-measured", 23.4},
      {"ht40b", "temperature-measured", 23.4},
      {"ht40t", "temperature-measured", 23.4},
      {"htceramic", "energy-consumption", 1234},
      {"ecograph-t", "gauge-universal1", 21.5},
      {"il-rg-1", "gauge-refrigerant", 120},
      {"apoelmos-panelmeter", "gauge-measured1", 21.5},
      {"apoelmos-counter", "gauge-sum2", 1002.25},
      {"apoelmos-integrator", "gauge-sum1", 1001.25},
      {"apoelmos-ap21", "gauge-measured1", 21.5},
      {"apoelmos-ap21-program", "gauge-measured1", 21.5},
      {"apoelmos-ap21-equitherm", "gauge-measured1", 21.5},
  };
  struct sim *sim = simulator_start(
      "line bus pty %s pacing off; instrument stranger plain 14",
      scratch_path("port"));
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    simulator_apply(sim, "instrument unit%zu %s %zu", i, rows[i].model, i + 1);
  assert_status(RUN("ln", "-s", "port", "a\"b\\c"), 0);

  const char *config =
      tool_output("scan --device a\"b\\c --addresses 1-15 --config");
  assert_int_equal(count_parts(config, "<Instrument "), 12);
  assert_contains(config, "# Address 14 answers");
  assert_only_reads(sim);
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);

  struct collectd *collectd = collectd_start(config);
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    collectd_await_value(
        collectd,
        test_format("%s_%zu/%s", rows[i].model, i + 1, rows[i].series),
        rows[i].value);
}

static void configures_collectd_for_a_serial_server(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus rtu-over-tcp 0 pacing off; instrument it il-rg-1 2");
  struct collectd *collectd = collectd_start(tool_output(
      "scan --host 127.0.0.1 --port %d --framing rtu --addresses 1-2 --config",
      sim_port(sim, "bus")));
  collectd_await_value(collectd, "il-rg-1_2/gauge-refrigerant", 120);
}

static void scans_through_a_gateway(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus tcp 0; instrument it ecograph-t 4; instrument "
                      "gone ht40a 2; fault gone exception 0x0B");
  assert_string_equal(
      tool_output(
          "scan --host 127.0.0.1 --port %d --addresses 1-4 --format csv",
          sim_port(sim, "bus")),
      "address,model,baudrate,parity,description,candidates,note\n"
      "4,ecograph-t,,,Endress+Hauser Ecograph T recorder,,\n");
}

static void a_late_reply_goes_to_its_own_address(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40b", 1);
  simulator_apply(bench.sim, "fault it late 0.45 count 1");
  json_t *rows = scan("--addresses 1-3");
  assert_int_equal(json_array_size(rows), 1);
  assert_row(json_array_get(rows, 0), "{'address': 1, 'model': 'ht40b'}");
}

static void lists_candidates_where_it_is_not_sure(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-counter", 1);
  simulator_apply(
      bench.sim,
      "fault it exception 1 function 0x2B; instrument kiln ht40t 2; instrument "
      "room plain 3; set room 7 42; instrument other plain 4");
  scratch_write("profiles/twin.yaml", "format: 1\ninclude: ht40t\n");
  scratch_write("profiles/room.yaml",
                "format: 1\nchecks: [{table: holding, address: 7, equals: "
                "42}]\npoints: [{name: a, address: 7}]\n");
  json_t *rows = scan("--addresses 1-4 --profile-dir profiles");
  assert_row(json_array_get(rows, 0),
             "{'model': null, 'candidates': ['apoelmos-counter']}");
  assert_row(json_array_get(rows, 1),
             "{'model': null, 'candidates': ['ht40t', 'twin']}");
  assert_row(json_array_get(rows, 2), "{'model': 'room'}");
  assert_row(json_array_get(rows, 3),
             "{'address': 4, 'model': null, 'candidates': []}");
  assert_contains(tool_output("scan " QUICK " --addresses 4"), "4  unknown");
  tool_refuses(1, "nothing to configure",
               "scan " QUICK " --addresses 4 --config");
  collectd_await_value(
      collectd_start(tool_output(
          "scan " QUICK " --addresses 3 --profile-dir profiles --config")),
      "room_3/gauge-a", 42);
}

static void leaves_the_passwords_of_an_ht_unread(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40t", 1);
  simulator_apply(bench.sim, "fault it exception 4 address 261-279");
  assert_row(json_array_get(scan("--addresses 1"), 0), "{'model': 'ht40t'}");
  assert_int_equal(bench_count(bench, SIM_EXCEPTIONS), 0);
}

/* A pty has no parity, so the instrument ignores one setting instead. */
static void searches_the_usual_settings(void **state) {
  (void)state;
  struct bench bench = bench_start("il-rg-1", 1);
  simulator_apply(bench.sim, "fault it dead count 1");
  assert_row(json_array_get(scan("--addresses 1 --search"), 0),
             "{'model': 'il-rg-1', 'baudrate': 19200, 'parity': 'even'}");
}

/* The line goes away at the second instrument, so the first was printed early.
 */
static void a_search_prints_each_instrument_as_it_is_found(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"table",
       "      1  il-rg-1                      9600  none    Protronix"},
      {"csv", "note\n1,il-rg-1,9600,none,"}};
  struct bench bench = bench_start("il-rg-1", 1);
  simulator_apply(bench.sim, "instrument next ht40a 30");
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    const char *search = test_format(
        "scan " QUICK " --search --addresses 1,30 --format %s", rows[i][0]);
    const char *whole = tool_output("%s", search);
    assert_contains(whole, "ht40a");
    assert_int_equal(count_parts(whole, "\n"), 3);
    simulator_apply(bench.sim, "after next 1 requests fault bus unplugged");
    struct ending ending = tool("%s", search);
    assert_status(ending, 1);
    assert_contains(ending.out, rows[i][1]);
    simulator_apply(bench.sim, "mend bus");
  }
  assert_contains(tool("scan " QUICK " --search --addresses 1 --config").err,
                  "found il-rg-1 at address 1, 9600 8N1");
}

static void asks_no_model_for_more_than_it_takes(void **state) {
  (void)state;
  static const struct {
    const char *model;
    unsigned most;
  } rows[] = {{"il-rg-1", 13}, {"htceramic", 32}};
  struct sim *sim =
      simulator_start("line bus pty %s pacing off", scratch_path("port"));
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    simulator_apply(sim, "instrument unit%zu %s %zu; forget", i, rows[i].model,
                    i + 1);
    scan(test_format("--addresses %zu", i + 1));
    struct sim_request *requests = test_allocate(100 * sizeof(*requests));
    size_t count = sim_journal(sim, "bus", requests, 100);
    assert_in_range(count, 2, 99);
    while (count-- > 0)
      assert_in_range(requests[count].count, 0, rows[i].most);
  }
}

static void says_what_is_wrong_with_the_line(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  tool_refuses(1, "--search", "scan " QUICK " --addresses 2-3");
  assert_int_equal(bench_count(bench, SIM_REQUESTS), 2);
  simulator_apply(bench.sim, "fault it bad-crc");
  tool_refuses(1, "address 1: a reply with a wrong CRC",
               "scan " QUICK " --addresses 1");
  simulator_apply(bench.sim, "mend it; fault bus echo");
  tool_refuses(1, "--local-echo", "scan " QUICK " --addresses 1-3");
}

static void shows_progress_only_on_a_terminal(void **state) {
  (void)state;
  bench_start("ht40a", 2);
  assert_string_equal(tool("scan " QUICK " --addresses 1-2").err, "");
  assert_contains(tool_typed("", "scan " QUICK " --addresses 1-2").out,
                  "Scanning at 9600 8N1: 2 of 2");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(configures_collectd_for_all_twelve_models),
      TEST(configures_collectd_for_a_serial_server),
      TEST(scans_through_a_gateway),
      TEST(a_late_reply_goes_to_its_own_address),
      TEST(lists_candidates_where_it_is_not_sure),
      TEST(leaves_the_passwords_of_an_ht_unread),
      TEST(searches_the_usual_settings),
      TEST(a_search_prints_each_instrument_as_it_is_found),
      TEST(asks_no_model_for_more_than_it_takes),
      TEST(says_what_is_wrong_with_the_line),
      TEST(shows_progress_only_on_a_terminal),
  };
  return RUN_TESTS(tests);
}
