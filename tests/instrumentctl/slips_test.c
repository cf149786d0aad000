/* What a person at a running kiln types by mistake. */
#include "tests/instrumentctl/tool.h"

#include <sys/stat.h>

#define STEP_TIME 2322 /* of programme 3, step 3 */
#define RUNNING "set it 40 1 3 2"

static void guesses_only_at_a_slip(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"run abort", "use one of: "},
      {"write alarm_latch=yes", "use one of: off, on"},
      {"write alarm_latch=no", "use one of: off, on"},
      {"write sensor=x", "k/4-20ma"},
      {"write program21_step1_time=5", "valid ones include: "},
      {"write AL_hI=5", "alarm_high, alarm_deviation_high"},
      {"read --parity mark", "use one of: none, even, odd"},
      {"read --follow", "--watch"},
  };
  struct bench bench = bench_start("htceramic", 1);
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct ending ending = tool("%s %s", rows[i][0], bench.target);
    assert_status(ending, 2);
    assert_contains(ending.err, rows[i][1]);
    assert_lacks(ending.err, "did you mean");
  }
  assert_int_equal(bench_count(bench, SIM_REQUESTS), 0);
}

static void takes_the_display_s_words(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  assert_contains(tool_output("read %s Pb1A sp1hi", bench.target),
                  "\nsetpoint_high ");
  assert_contains(tool_output("write %s GSdE=15 Sen1=j", bench.target),
                  "\nguarantee_band ");
  assert_int_equal(bench_register(bench, 266), 150);
  assert_int_equal(bench_register(bench, 200), 1);
  assert_contains(tool_output("run %s AlOFF -y", bench.target), "clear_alarm");
}

static void takes_times_and_units(void **state) {
  (void)state;
  static const struct {
    const char *assignment;
    unsigned address;
    int wire;
  } rows[] = {
      {"program3_step3_time=1:30", STEP_TIME, 90},
      {"program3_step3_time=2h15m", STEP_TIME, 135},
      {"program3_step3_time=90min", STEP_TIME, 90},
      {"program3_step3_time=1H05", STEP_TIME, 65},
      {"program3_step3_time=0,5h", STEP_TIME, 30},
      {"program3_step3_time=99:59:00", STEP_TIME, 5999},
      {"program3_step3_time=45.0", STEP_TIME, 45},
      {"program3_step3_time=120.00", STEP_TIME, 120},
      {"program3_step3_setpoint=650°C", 2321, 6500},
      {"program3_step3_setpoint=99,5c", 2321, 995},
      {"program3_step3_rate=150°C/h", 2323, 1500},
      {"input_offset=-2°C", 202, -20},
      {"power_limit_low=40%", 234, 40},
      {"pid1a_derivative=1.30", 112, 130},
      {"pid1a_derivative=30s", 112, 50},
      {"output1_cycle=1min30s", 231, 90},
  };
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "set it 263 13000");
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    tool_output("write %s %s", bench.target, rows[i].assignment);
    assert_int_equal((int16_t)bench_register(bench, rows[i].address),
                     rows[i].wire);
  }
  scratch_write("edit.yaml", "format: 1\nmodel: htceramic\nprogram3:\n  step3: "
                             "{time: 4:30, setpoint: 600 °C}\n");
  tool_output("restore %s edit.yaml -y", bench.target);
  assert_int_equal(bench_register(bench, STEP_TIME), 270);
  assert_int_equal(bench_register(bench, 2321), 6000);
}

static void refuses_what_could_mean_two_things(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"program3_step3_time=1.30", "ambiguous"},
      {"program3_step3_time=1,30", "ambiguous"},
      {"program3_step3_time=2.00", "ambiguous"},
      {"program3_step3_time=1.5", "ambiguous"},
      {"program3_step3_time=30.15", "ambiguous"},
      {"program3_step3_time=1.30h", "not a clear time"},
      {"program3_step3_time=1:75", "not a clear time"},
      {"program3_step3_time=1:3", "not a clear time"},
      {"program3_step3_time=30m1h", "not a clear time"},
      {"program3_step3_time=650°C", "not a clear time"},
      {"output1_cycle=1:30", "ambiguous"},
      {"setpoint1=90°F", "not a number in °C"},
      {"setpoint1=90min", "not a number in °C"},
      {"setpoint1=1.200°C", "thousands"},
      {"setpoint1=1,200°C", "thousands"},
  };
  struct bench bench = bench_start("htceramic", 1);
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    tool_refuses(2, rows[i][1], "write %s %s", bench.target, rows[i][0]);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void a_person_is_asked_during_a_firing(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  assert_lacks(tool_typed("", "write %s sensor=s", bench.target).out, "[y/N]");
  simulator_apply(bench.sim, RUNNING "; forget");
  scratch_write("edit.yaml",
                "format: 1\nmodel: htceramic\nprogram3: {step3: {time: 77}}\n");
  for (const char *const *line =
           WORDS("write sensor=r", "write program3_step3_time=7",
                 "restore edit.yaml");
       *line; line++) {
    struct ending ending = tool_typed("n\n", "%s %s", *line, bench.target);
    assert_status(ending, 1);
    assert_contains(ending.out, "is running programme 3 (step 2)");
    assert_int_equal(count_parts(ending.out, "[y/N]"), 1);
  }
  struct ending start = tool_typed("y\nn\n", "run %s start 4", bench.target);
  assert_status(start, 1);
  assert_contains(start.out, "is running programme 3");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
  assert_status(tool_typed("y\n", "write %s sensor=r", bench.target), 0);
  assert_int_equal(bench_register(bench, 200), 6);

  for (const char *const *line = WORDS("program4_step1_time=7", "sensor=r",
                                       "sensor=s --yes", "sensor=b --dry-run");
       *line; line++)
    assert_status(tool_typed("n\n", "write %s %s", *line, bench.target), 0);
}

static void a_script_is_warned_during_a_firing(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  assert_string_equal(tool("write %s soak_time=20", bench.target).err, "");
  simulator_apply(bench.sim, "set it 40 2");
  scratch_write("edit.yaml",
                "format: 1\nmodel: ht40a\nsettings: {soak_time: 40}\n");
  for (const char *const *line =
           WORDS("write soak_time=30", "restore edit.yaml --yes");
       *line; line++) {
    struct ending ending = tool("%s %s", *line, bench.target);
    assert_status(ending, 0);
    assert_contains(ending.err,
                    "is running a programme, and a change of soak_time");
  }
  assert_int_equal(bench_register(bench, 103), 40);

  simulator_apply(bench.sim, "fault it exception 4 reads address 40");
  assert_contains(
      tool("write %s soak_time=9 --no-verify-model", bench.target).err,
      "does not say whether");
}

static void a_replaced_file_survives(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  const char *path = scratch_path("full.yaml"),
             *spare = scratch_path("full.yaml~");
  assert_string_equal(
      tool_typed("", "backup %s full.yaml --secrets", bench.target).out, "");
  assert_false(file_exists(spare));
  const char *full = file_read(path);

  struct ending ending = tool_typed("n\n", "backup %s full.yaml", bench.target);
  assert_status(ending, 1);
  assert_contains(ending.out, "full.yaml exists. Replace it");
  assert_string_equal(file_read(path), full);

  ending = tool("backup %s full.yaml --only soak_time", bench.target);
  assert_status(ending, 0);
  assert_contains(ending.err, "full.yaml~");
  tool_output("backup %s full.yaml --only soak_time", bench.target);
  assert_string_equal(file_read(spare), full);
  struct stat status;
  assert_int_equal(stat(spare, &status), 0);
  assert_int_equal(status.st_mode & 0777, 0600);

  const char *part = file_read(path);
  assert_status(tool_typed("y\n", "backup %s full.yaml", bench.target), 0);
  assert_string_equal(file_read(spare), part);
}

static void no_number_is_cut_on_a_narrow_screen(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "set it 20 -22001");
  for (int columns = 40; columns <= 100; columns += 10) {
    const char *screen =
        tool_on_screen(columns, "read %s --count 1", bench.target);
    assert_contains(screen, "(-22001)");
    assert_lacks(screen, "\033[?7l");
    assert_in_range(widest_line(screen), 20, columns);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(guesses_only_at_a_slip),
      TEST(takes_the_display_s_words),
      TEST(takes_times_and_units),
      TEST(refuses_what_could_mean_two_things),
      TEST(a_person_is_asked_during_a_firing),
      TEST(a_script_is_warned_during_a_firing),
      TEST(a_replaced_file_survives),
      TEST(no_number_is_cut_on_a_narrow_screen),
  };
  return RUN_TESTS(tests);
}
