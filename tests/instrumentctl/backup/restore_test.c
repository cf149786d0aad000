#include "tests/instrumentctl/backup/bench.h"

#include <signal.h>
#include <string.h>

#define THREE_TIMES "program1: {step1_time: 11, step2_time: 12, step3_time: 13}"

/* After a failure, a second table with the outcomes follows the first. */
static const char *last_row(const char *table, const char *name) {
  const char *row = NULL;
  for (const char *at = table; (at = strstr(at, name)); at++)
    row = at;
  if (!row)
    test_fail("no row for %s in: %s", name, table);
  return test_format("%.*s", (int)strcspn(row, "\n"), row);
}

static void one_programme_is_edited_and_loaded_alone(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "; set it 2312 77");
  char *text = test_format("%s", TOOL(bench, "backup", "-").out);
  assert_contains(text, "\nprogram3:");
  char *time = strstr(strstr(text, "\nprogram3:"), "time: 77");
  time[strlen("time: ")] = '9';
  scratch_write("kiln.yaml", text);
  simulator_apply(bench->sim, "set it 2462 5; set it 100 300");

  assert_status(
      TOOL(bench, "restore", "--only", "program3", "--yes", "kiln.yaml"), 0);
  assert_string_equal(bench_writes(bench), " 2312=97");
}

static void diff_shows_each_format_and_writes_nothing(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  scratch_write("a.yaml",
                "format: 1\nmodel: ht40a\nsettings: {setpoint1: 30.5, "
                "soak_time: off, output1_mode: pid}");
  struct ending diff = TOOL(bench, "diff", "a.yaml");
  assert_status(diff, 0);
  assert_contains(last_row(diff.out, "setpoint1"), "25 °C");
  assert_contains(last_row(diff.out, "setpoint1"), "30.5 °C");
  assert_lacks(diff.out, "output1_mode");
  assert_contains(TOOL(bench, "diff", "--format", "csv", "a.yaml").out,
                  "soak_time,30,,0,off,min,");
  assert_contains(TOOL(bench, "diff", "--format", "json", "a.yaml").out,
                  "30.5");
  assert_status(TOOL(bench, "diff", "--exit-code", "a.yaml"), 1);
  assert_status(TOOL(bench, "diff", "--only", "ramp_rate", "a.yaml"), 2);
  assert_string_equal(bench_writes(bench), "");
}

static void shows_and_asks_first(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  struct ending dry = RESTORE(bench, "settings: {setpoint1: 30}", "--dry-run");
  assert_status(dry, 0);
  assert_contains(dry.out, "30 °C");
  assert_status(TOOL(bench, "restore", "edit.yaml"), 2);
  struct ending no =
      process_wait(bench_tool(bench, "n\n", WORDS("restore", "edit.yaml")));
  assert_status(no, 1);
  assert_contains(strstr(no.out, "30 °C"), "Write 1 setting to");
  assert_string_equal(bench_writes(bench), "");

  assert_status(
      process_wait(bench_tool(bench, "y\n", WORDS("restore", "edit.yaml"))), 0);
  assert_string_equal(bench_writes(bench), " 100=300");
}

static void checks_every_value_before_it_writes_any(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  struct ending restore = RESTORE(
      bench, "settings:\n  ramp_rate: 5\n  soak_time: 6000\n  setpoint1: 90\n"
             "  setpoint_high: 80");
  assert_status(restore, 2);
  assert_contains(restore.err,
                  "edit.yaml:5: soak_time: 6000 min is above 5999");
  assert_contains(restore.err, "edit.yaml:6: setpoint1: 90 °C is above "
                               "setpoint_high, which will be 80 °C");
  assert_string_equal(bench_writes(bench), "");
}

static void an_equal_value_is_neither_checked_nor_written(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "; set it 222 0; set it 102 9000");
  assert_status(RESTORE(bench, "settings: {output1_cycle: 0, soak_setpoint: "
                               "900, soak_time: 5}"),
                0);
  assert_string_equal(bench_writes(bench), " 103=5");
}

static void widens_moves_and_narrows(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  assert_status(RESTORE(bench, "settings: {setpoint1: 600, setpoint_low: 500, "
                               "setpoint_high: 700}"),
                0);
  assert_string_equal(bench_writes(bench), " 252=7000 100=6000 251=5000");
  simulator_apply(bench->sim, "forget");
  assert_status(RESTORE(bench, "settings: {setpoint1: 20, setpoint_low: 10, "
                               "setpoint_high: 30}"),
                0);
  assert_string_equal(bench_writes(bench), " 251=100 100=200 252=300");
}

static void moves_a_chain_of_times_both_ways(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("ht40t", "; set it 600 100; set it 602 200; set it 604 300");
  assert_status(RESTORE(bench, "weekdays: {step1_time: 700, step2_time: 800, "
                               "step3_time: 900}"),
                0);
  assert_status(RESTORE(bench, "weekdays: {step1_time: 1, step2_time: 2, "
                               "step3_time: 3}"),
                0);
  assert_string_equal(bench_writes(bench),
                      " 600=700 602=800 604=900 600=1 602=2 604=3");
}

static void a_value_past_its_limit_needs_asking_for(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  struct ending restore = RESTORE(bench, "settings: {soak_setpoint: 900}");
  assert_status(restore, 2);
  assert_contains(restore.err, "above setpoint_high, which is 100 °C");
  assert_lacks(restore.err, "past-limits");
  restore = RESTORE(bench, "settings: {soak_setpoint: 900}", "--past-limits");
  assert_status(restore, 0);
  assert_contains(restore.err, "setpoint_high will be 900 °C for a moment");
  assert_contains(restore.err, "soak_setpoint will be 900 °C, and stays above "
                               "its limit: setpoint_high is 100 °C");
  assert_string_equal(bench_writes(bench), " 252=9000 102=9000 252=1000");

  simulator_apply(bench->sim, "fault it exception 3 writes address 102");
  restore = RESTORE(bench, "settings: {soak_setpoint: 950}", "--past-limits");
  assert_status(restore, 1);
  assert_contains(restore.out, "left at 950 °C");
}

/* The manual's table: 2300 is 230 at dEC1 0, and 2.30 at dEC1 2. */
static void decimals_go_first_and_set_the_scale_of_the_rest(void **state) {
  (void)state;
  struct bench *bench = bench_new(
      "ht40a", "; set it 1 1; set it 201 0; set it 252 9000; set it 102 2300");
  const char *text = "input: process\nsettings: {setpoint1: 1.234, "
                     "soak_setpoint: 2.3, decimals: 2}";
  struct ending restore = RESTORE(bench, text, "--only", "setpoint1");
  assert_status(restore, 2);
  assert_contains(restore.err, "between two");

  restore = RESTORE(bench, text);
  assert_status(restore, 0);
  assert_contains(restore.err, "would change their value");
  assert_string_equal(bench_writes(bench), " 201=2 100=1234");

  simulator_apply(bench->sim, "set it 201 0; forget");
  assert_status(RESTORE(bench, text, "--only", "soak_setpoint"), 0);
  assert_string_equal(bench_writes(bench), " 102=23");
}

static void the_other_input_kind_never_gets_a_wrong_value(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "");
  struct ending restore =
      RESTORE(bench, "input: process\nsettings: {setpoint1: 23, decimals: 1}");
  assert_status(restore, 2);
  assert_contains(restore.err, "this one has a temperature input");
  assert_status(RESTORE(bench, "settings: {setpoint1: 23, decimals: 1}"), 0);
  assert_string_equal(bench_writes(bench), " 201=1 100=230");

  /* The profile rules this one out, so nothing is sent. */
  restore = RESTORE(bench, "settings: {setpoint1: 2.3, decimals: 2}");
  assert_status(restore, 2);
  assert_contains(restore.err, "not possible while input_kind is temperature");
  assert_string_equal(bench_writes(bench), " 201=1 100=230");

  /* What only the controller can refuse is asked before any other. */
  simulator_apply(bench->sim, "fault it exception 3 writes address 201");
  assert_status(RESTORE(bench, "settings: {setpoint1: 24, decimals: 0}"), 1);
  assert_int_equal(bench_get(bench, 100), 230);
}

static void a_timed_start_is_announced_and_armed_last(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "");
  struct ending restore =
      RESTORE(bench, "settings: {autostart_program: 1, autostart_hour: 5}\n"
                     "program1: {step1_time: 9}");
  assert_contains(last_row(restore.out, "autostart_program"), "TIMED START");
  assert_string_equal(bench_writes(bench), " 2002=9 73=5 70=1");
  simulator_apply(bench->sim, "forget");
  RESTORE(bench, "settings: {setpoint1: 30, autostart_program: off}");
  assert_string_equal(bench_writes(bench), " 70=0 100=300");
}

static void passwords_are_left_out_and_never_shown(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "; set it 261 4321");
  const char *text = "settings: {password_operator: 8765}";
  assert_contains(RESTORE(bench, text).err, "--secrets includes them");
  assert_string_equal(bench_writes(bench), "");
  struct ending restore = RESTORE(bench, text, "--secrets", "--format", "json");
  assert_string_equal(bench_writes(bench), " 261=8765");
  assert_lacks(restore.out, "4321");
  assert_lacks(restore.out, "8765");
  restore = RESTORE(bench, "settings: {password_operator: 98765}", "--secrets");
  assert_status(restore, 2);
  assert_lacks(restore.err, "98765");
}

static void the_address_goes_last_and_saving_is_the_user_s(void **state) {
  (void)state;
  struct bench *bench = bench_new("il-rg-1", "");
  const char *text =
      "settings: {address: 9, baudrate: 9600bd, alarm2_limit: 450}";
  assert_status(RESTORE(bench, text, "--dry-run"), 0);
  struct ending restore = RESTORE(bench, text, "--communication");
  assert_status(restore, 0);
  assert_contains(restore.err, "run save");
  assert_string_equal(bench_writes(bench), " 40011=450 40001=9600 40000=9");
}

static void a_cut_off_restore_says_what_was_written(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; after it 2 writes fault bus closed");
  struct ending restore = RESTORE(bench, THREE_TIMES);
  assert_status(restore, 1);
  assert_contains(last_row(restore.out, "program1_step1_time"), "  written");
  assert_contains(last_row(restore.out, "program1_step2_time"), "unknown");
  assert_contains(last_row(restore.out, "program1_step3_time"), "not written");
  assert_contains(restore.err, "1 written, 1 not written, 1 unknown");

  simulator_apply(bench->sim, "mend bus");
  assert_status(RESTORE(bench, THREE_TIMES), 0);
  assert_string_equal(bench_writes(bench), " 2002=11 2012=12 2022=13");
}

static void a_step_at_the_keypad_is_reported(void **state) {
  (void)state;
  struct ending restore =
      RESTORE(bench_new("htceramic", "; keypad it 1 2"), THREE_TIMES);
  assert_status(restore, 1);
  assert_contains(restore.err, "keypad");
  assert_contains(restore.err, "1 written, 2 not written, 0 unknown");
}

static void an_interruption_waits_for_the_write_under_way(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "; fault it late 2 writes");
  scratch_write("a.yaml", "format: 1\nmodel: htceramic\n" THREE_TIMES);
  struct process *process =
      bench_tool(bench, NULL, WORDS("restore", "--yes", "a.yaml"));
  WAIT_UNTIL(sim_count(bench->sim, "it", SIM_WRITES) > 0, "a write");
  struct ending restore = process_stop(process, SIGINT);
  assert_status(restore, 1);
  assert_contains(restore.err, "interrupted");
  int64_t writes = sim_count(bench->sim, "it", SIM_WRITES);
  assert_contains(restore.err,
                  test_format("%d written, %d not written, 0 unknown",
                              (int)writes, 3 - (int)writes));
}

static void a_change_meanwhile_is_found_and_nothing_is_armed(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; after it 3 writes set it 2002 99");
  struct ending restore =
      RESTORE(bench, THREE_TIMES "\nsettings: {autostart_program: 1}");
  assert_status(restore, 1);
  assert_contains(last_row(restore.out, "program1_step1_time"),
                  "changed to 99 min");
  assert_int_equal(bench_get(bench, 70), 0);
}

static void a_taken_address_stops_every_write(void **state) {
  (void)state;
  struct bench *bench = bench_new("il-rg-1", "; instrument other ht40a 9");
  struct ending restore = RESTORE(
      bench, "settings: {address: 9, alarm2_limit: 450}", "--communication");
  assert_status(restore, 1);
  assert_contains(restore.err, "another instrument answers at address 9");
  assert_string_equal(bench_writes(bench), "");
}

static void an_ap21_s_timed_start_is_announced_and_written_last(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("apoelmos-ap21-program", "; set it 0x4C 0; set it 0x4F 0");
  struct ending restore =
      RESTORE(bench, "settings: {program_start_mode: 1, autostart_hour: 5}\n"
                     "ramps: {ramp1_time: 9}");
  assert_status(restore, 0);
  assert_contains(last_row(restore.out, "program_start_mode"), "TIMED START");
  assert_contains(last_row(restore.out, "autostart_hour"), "TIMED START");
  /* 0x53, 0x4F and 0x4C. */
  assert_string_equal(bench_writes(bench), " 83=9 79=5 76=1");
}

static void a_point_that_may_mark_thousands_is_refused(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "; set it 263 13000");
  struct ending restore =
      RESTORE(bench, "program3: {step2: {setpoint: 1.200}}");
  assert_status(restore, 2);
  assert_contains(restore.err,
                  "edit.yaml:3: program3_step2_setpoint: the point");
  assert_string_equal(bench_writes(bench), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(one_programme_is_edited_and_loaded_alone),
      TEST(diff_shows_each_format_and_writes_nothing),
      TEST(shows_and_asks_first),
      TEST(checks_every_value_before_it_writes_any),
      TEST(an_equal_value_is_neither_checked_nor_written),
      TEST(widens_moves_and_narrows),
      TEST(moves_a_chain_of_times_both_ways),
      TEST(a_value_past_its_limit_needs_asking_for),
      TEST(decimals_go_first_and_set_the_scale_of_the_rest),
      TEST(the_other_input_kind_never_gets_a_wrong_value),
      TEST(a_timed_start_is_announced_and_armed_last),
      TEST(passwords_are_left_out_and_never_shown),
      TEST(the_address_goes_last_and_saving_is_the_user_s),
      TEST(a_cut_off_restore_says_what_was_written),
      TEST(a_step_at_the_keypad_is_reported),
      TEST(an_interruption_waits_for_the_write_under_way),
      TEST(a_change_meanwhile_is_found_and_nothing_is_armed),
      TEST(a_taken_address_stops_every_write),
      TEST(an_ap21_s_timed_start_is_announced_and_written_last),
      TEST(a_point_that_may_mark_thousands_is_refused),
  };
  return RUN_TESTS(tests);
}
