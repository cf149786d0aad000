/* write and run. */
#include "tests/instrumentctl/tool.h"

static void writes_and_shows_old_and_new(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 12);
  simulator_apply(bench.sim, "set it 100 250");
  assert_contains(tool_output("write %s setpoint1=45,6 --dry-run --format csv",
                              bench.target),
                  "\nsetpoint1,25,,45.6,,°C,dry-run\n");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);

  struct ending ending =
      tool("write %s setpoint1=45,6 sensor=S --trace", bench.target);
  assert_status(ending, 0);
  assert_contains(ending.err,
                  "> 0C 06 00 64 01 C8 C9 0E\n< 0C 06 00 64 01 C8 C9 0E\n");
  assert_string_equal(ending.out, "NAME       OLD       NEW      OUTCOME\n"
                                  "setpoint1  25 °C     45.6 °C  done\n"
                                  "sensor     k/4-20ma  s        done\n");
  assert_int_equal(bench_register(bench, 200), 7);

  json_t *rows =
      rows_parse(tool_output("write %s sensor=7 --format json", bench.target));
  assert_row(json_array_get(rows, 0),
             "{'old': 7, 'new_code': 's', 'outcome': 'unchanged'}");
  assert_int_equal(bench_count(bench, SIM_WRITES), 2);
}

static void one_wrong_argument_stops_every_write(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"setpoint1=2000", "nothing was written"},
      {"setpoint1=nan", "setpoint1"},
      {"setpoint1=1,234", "setpoint1"},
      {"setpoint1", "POINT=VALUE"},
      {"setpoint1=", "POINT=VALUE"},
      {"setpiont1=5", "did you mean \"setpoint1\""},
      {"sensor=rdt", "did you mean"},
      {"sensor=99", "sensor"},
      {"measured=5", "read-only"},
      {"start=1", "instrumentctl run start"},
      {"input_offset=2", "given twice"},
  };
  struct bench bench = bench_start("htceramic", 1);
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    tool_refuses(2, rows[i][1], "write %s --yes input_offset=1 %s",
                 bench.target, rows[i][0]);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void checks_against_limits_that_it_changes_first(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  tool_refuses(2, "setpoint1", "write %s setpoint_high=50 setpoint1=60",
               bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  tool_output("write %s setpoint_high=1300 setpoint1=1250", bench.target);
  assert_int_equal(bench_register(bench, 100), 12500);
}

static void refuses_a_value_whose_scale_it_changes_first(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim, "set it 1 1; set it 201 0");
  tool_refuses(2, "depends on decimals", "write %s decimals=2 setpoint1=5",
               bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void says_what_was_written_before_a_failure(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "fault it exception 4 writes skip 1");
  struct ending ending =
      tool("write %s setpoint1=30 input_offset=-1 sensor=s --format json",
           bench.target);
  assert_status(ending, 1);
  json_t *rows = rows_parse(ending.out);
  assert_row(json_array_get(rows, 0), "{'outcome': 'done'}");
  assert_row(json_array_get(rows, 1), "{'outcome': 'refused', 'new': -1}");
  assert_row(json_array_get(rows, 2), "{'outcome': 'skipped'}");
  assert_contains(ending.err, "device failure");
  assert_int_equal(bench_count(bench, SIM_WRITES), 2);
}

static void feeds_an_ecograph_with_a_status(void **state) {
  (void)state;
  struct bench bench = bench_start("ecograph-t", 1);
  assert_contains(tool("write %s universal6=123.456 --trace", bench.target).err,
                  "> 01 10 00 D7 00 03 06 00 80 42 F6 E9 79 28 15\n< 01 10 00 "
                  "D7 00 03 30 30\n");
  assert_contains(tool("write %s digital4=on --trace", bench.target).err,
                  "> 01 10 04 B3 00 01 02 00 01 38 53\n");
  tool_output("write %s universal6=1 --quality uncertain", bench.target);
  assert_int_equal(bench_register(bench, 215), 0x40);
}

static void a_communication_setting_asks_first(void **state) {
  (void)state;
  struct bench bench = bench_start("il-rg-1", 1);
  tool_refuses(2, "--yes", "write %s relay1_mode=open address=10",
               bench.target);
  tool_refuses(2, "must come last",
               "write %s address=10 relay1_mode=open --yes", bench.target);
  assert_status(tool_typed("n\n", "write %s address=10", bench.target), 1);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);

  struct ending ending =
      tool("write %s address=10 --yes --trace", bench.target);
  assert_status(ending, 0);
  assert_contains(ending.err,
                  "> 01 06 9C 40 00 0A 26 49\n< 01 06 9C 40 00 0A 26 49\n");
  assert_contains(ending.err, "run save");
}

static void a_setting_that_starts_a_programme_asks_first(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-ap21-program", 1);
  tool_refuses(2, "--yes", "write %s program_run=1", bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  assert_status(tool_typed("y\n", "write %s program_run=1", bench.target), 0);
  assert_int_equal(bench_count(bench, SIM_WRITES), 1);
}

static void a_command_needs_consent(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  tool_refuses(2, "--yes", "run %s start 7", bench.target);
  assert_status(RUN("sh", "-c",
                    test_format("echo y | '%s' run %s start 7", INSTRUMENTCTL,
                                bench.target)),
                2);
  for (const char *const *answer = WORDS("\n", "no\n", "yesterday\n"); *answer;
       answer++)
    assert_status(tool_typed(*answer, "run %s start 7", bench.target), 1);
  assert_int_equal(bench_count(bench, SIM_REQUESTS), 0);

  struct ending ending = tool_typed("y\n", "run %s start 7", bench.target);
  assert_status(ending, 0);
  assert_contains(ending.out, "Run start 7 ");
  assert_int_equal(bench_register(bench, 41), 7);
  assert_string_equal(
      tool_output("run %s stop --yes --format csv", bench.target),
      "command,argument,outcome,data\nstop,,done,\n");
  assert_int_equal(bench_count(bench, SIM_COMMANDS), 2);
}

static void a_command_is_never_sent_twice(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "fault it drop writes");
  tool_refuses(1, "unknown", "run %s start 1 --yes --retries 3", bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 1);
}

static void runs_the_exchanges_of_the_manuals(void **state) {
  (void)state;
  static const struct {
    const char *model;
    int address;
    const char *words, *frame;
  } rows[] = {
      {"htceramic", 12, "echo", "0C 08 0A 14 1E 28 AB 74"},
      {"ht40a", 12, "echo", "0C 08 0A 14 1E 28 AB 74"},
      {"apoelmos-ap21", 0x15, "echo", "15 08 00 00 12 34 EE 68"},
      {"apoelmos-counter", 8, "change_address 4 --yes", "08 42 04 C1 61"},
      {"il-rg-1", 1, "save --yes", "01 05 00 02 FF 00 2D FA"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct bench bench = bench_start(rows[i].model, rows[i].address);
    struct ending ending =
        tool("run %s %s --trace", bench.target, rows[i].words);
    assert_status(ending, 0);
    assert_contains(ending.err,
                    test_format("> %s\n< %s\n", rows[i].frame, rows[i].frame));
  }
}

static void runs_the_vendors_other_commands(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-counter", 8);
  for (const char *const *words =
           WORDS("service_board 1", "service_inputs", "service_outputs");
       *words; words++) {
    struct ending ending =
        tool("run %s %s --format json --trace", bench.target, *words);
    const char *data = json_string_value(
        json_object_get(json_array_get(rows_parse(ending.out), 0), "data"));
    assert_true(data && data[0]);
    assert_contains(ending.err, data);
  }
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  tool_output("run %s clear_sum --yes", bench.target);
  tool_output("run %s clear_count --yes", bench.target);
  tool_output("run %s reset_communication --yes", bench.target);
  const char *csv =
      tool_output("read %s measured2 sum1 --format csv", bench.target);
  assert_contains(csv, "\nmeasured2,0,");
  assert_contains(csv, "\nsum1,0,");
}

static void a_new_address_must_be_vacant(void **state) {
  (void)state;
  struct bench bench = bench_start("apoelmos-counter", 8);
  simulator_apply(bench.sim, "instrument other ht40a 4");
  tool_refuses(1, "answers at address 4", "run %s change_address 4 --yes",
               bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void lists_commands_without_an_instrument(void **state) {
  (void)state;
  json_t *rows = rows_parse(tool_output("run --model htceramic --format json"));
  assert_row(rows_find(rows, "name", "start"),
             "{'argument': [1, 20], 'asks_first': true}");
  assert_row(rows_find(rows, "name", "echo"),
             "{'argument': null, 'asks_first': false}");
  assert_contains(tool_output("run --model il-rg-1"), "\nfactory_reset ");
}

static void a_timed_start_asks_first(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  tool_refuses(2, "The clock may then start",
               "write %s setpoint1=30 autostart_program=3", bench.target);
  tool_refuses(2, "--yes", "write %s autostart_month=5", bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  assert_status(tool_typed("y\n", "write %s autostart_program=3", bench.target),
                0);
  assert_int_equal(bench_register(bench, 70), 3);
  tool_output("write %s autostart_program=off", bench.target);
  assert_int_equal(bench_register(bench, 70), 0);

  bench = bench_start("apoelmos-ap21-program", 1);
  tool_refuses(2, "--yes", "write %s autostart_day=0", bench.target);
  tool_refuses(2, "--yes", "write %s program_start_mode=1", bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void a_point_that_may_mark_thousands_is_refused(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  tool_refuses(2, "write 1200,", "write %s setpoint1=1.200", bench.target);
  tool_refuses(2, "write 1440,", "write %s program1_step1_time=1.440",
               bench.target);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  tool_output("write %s setpoint1=45.600", bench.target);
  assert_int_equal(bench_register(bench, 100), 456);

  /* A process input with dEC1 2 has three decimals on the wire. */
  simulator_apply(bench.sim, "set it 1 1; set it 201 2; set it 263 9000");
  tool_output("write %s setpoint1=2.300", bench.target);
  assert_int_equal(bench_register(bench, 100), 2300);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(writes_and_shows_old_and_new),
      TEST(one_wrong_argument_stops_every_write),
      TEST(checks_against_limits_that_it_changes_first),
      TEST(refuses_a_value_whose_scale_it_changes_first),
      TEST(says_what_was_written_before_a_failure),
      TEST(feeds_an_ecograph_with_a_status),
      TEST(a_communication_setting_asks_first),
      TEST(a_setting_that_starts_a_programme_asks_first),
      TEST(a_command_needs_consent),
      TEST(a_command_is_never_sent_twice),
      TEST(runs_the_exchanges_of_the_manuals),
      TEST(runs_the_vendors_other_commands),
      TEST(a_new_address_must_be_vacant),
      TEST(lists_commands_without_an_instrument),
      TEST(a_timed_start_asks_first),
      TEST(a_point_that_may_mark_thousands_is_refused),
  };
  return RUN_TESTS(tests);
}
