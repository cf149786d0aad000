/* Backups as people edit them. */
#include "tests/instrumentctl/backup/bench.h"

#define FIXTURE TEST_SOURCE_DIR "/tests/promises/formats/format1.yaml"

static void format_1_always_opens(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "; set it 2320 3");
  const char *path = FIXTURE;
  assert_status(TOOL(bench, "restore", "--yes", path), 0);
  static const int expected[][2] = {
      {100, 207},   {111, 0},     {200, 7},     {202, -15},
      {263, 13000}, {2300, 2},    {2301, 6000}, {2302, 0},
      {2303, 1500}, {2304, 0},    {2310, 1},    {2311, 12405},
      {2312, 270},  {2313, 1000}, {2314, 1},    {2320, 0}};
  for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
    assert_int_equal(bench_get(bench, (unsigned)expected[i][0]),
                     expected[i][1]);
}

static void other_spellings_mean_the_same(void **state) {
  (void)state;
  static const char *const spellings[] = {
      "program2:\n  step3: {setpoint: 60.5, event: on}",
      "PROGRAM2 :\r\n  Step3:\r\n    Setpoint: 60,5\r\n    Event: ON\r",
      "program2: {step3_setpoint: '60.50', step3_event: true}",
      "program2: {program2_step3_setpoint: 6.05e1, step3: {event: 1}}",
      "program1:\nsettings: {program2: {step3: {setpoint: 60.5, event: on}}}",
  };
  for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
    struct bench *bench = bench_new("htceramic", "");
    assert_status(RESTORE(bench, spellings[i]), 0);
    assert_string_equal(bench_writes(bench), " 2171=605 2174=1");
  }
}

static void a_mistake_is_named_with_its_line(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"setings: {}", "did you mean \"settings\""},
      {"setpoint1: 30", "belongs under \"settings:\""},
      {"settings: {setpiont1: 30}", "did you mean \"setpoint1\""},
      {"program1: {step1: {tme: 3}}", "did you mean \"step1_time\""},
      {"program1: {program2_step1_time: 3}", "unknown setting"},
      {"program1: {step1: {type: sook}}", "did you mean \"soak\""},
      {"program1: {step1: {setpoint: 60,5}}", "decimal point"},
      {"program1: {step1: {time: 1}, step1_time: 2}", "on line 3 too"},
      {"program1: [1, 2]", "edit.yaml"},
      {"settings: {setpoint1: [1]}", "takes no list"},
      {"settings: {setpoint1: }", "has no value"},
      {"settings: {setpoint1: \"1,234\"}", "thousands"},
      {"settings: {setpoint1: .nan}", "not a number"},
      {"settings: {setpoint1: 20.75}", "between two"},
      {"settings: {output1_cycle: 201}", "above 200"},
      {"settings: {start: 1}", "is a command"},
      {"settings: {measured: 1}", "is not a setting"},
      {"settings: {firmware: 1}", "is read-only"},
      {"settings: {clock_year: 2030}", "changes by itself"},
  };
  struct bench *bench = bench_new("htceramic", "");
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct ending restore = RESTORE(bench, rows[i][0]);
    assert_contains(restore.err, rows[i][1]);
    assert_contains(restore.err, "edit.yaml:3: ");
    assert_status(restore, 2);
  }
  assert_string_equal(bench_writes(bench), "");
}

static void another_file_is_refused_before_any_request(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"", "a.yaml"},
      {"just words", "not a backup"},
      {"format: 1\nsettings: {setpoint1: 30}", "\"model:\" is missing"},
      {"format: 2\nmodel: ht40a\nnovelty: 1", "use a newer one"},
      {"format: 1\nmodel: ht40b", "of the model \"ht40b\""},
  };
  struct bench *bench = bench_new("ht40a", "");
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    scratch_write("a.yaml", rows[i][0]);
    struct ending restore = TOOL(bench, "restore", "--yes", "a.yaml");
    assert_contains(restore.err, rows[i][1]);
    assert_status(restore, 2);
  }
  assert_status(TOOL(bench, "diff", "missing.yaml"), 2);
  assert_int_equal(sim_count(bench->sim, "it", SIM_REQUESTS), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(format_1_always_opens),
      TEST(other_spellings_mean_the_same),
      TEST(a_mistake_is_named_with_its_line),
      TEST(another_file_is_refused_before_any_request),
  };
  return RUN_TESTS(tests);
}
