#include "tests/support/kiln.h"

#include <math.h>
#include <string.h>

#define TOTAL "kiln/derive-consumption_total"

static struct kiln *start(const char *name, const char *statements) {
  static const char *const collect[] = {"consumption"};
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln->settings.name = name;
  kiln->settings.collect = collect;
  kiln_start(kiln, "2026-06-10T10:00", NULL);
  simulator_apply(kiln->sim, "%s", statements);
  return kiln;
}

static double total_at(struct kiln *kiln, int reading) {
  simulator_apply(kiln->sim, "set kiln 50 %d", reading);
  rig_run(kiln->rig, 60);
  return rig_latest(kiln->rig, test_format("%s/derive-consumption_total",
                                           kiln->settings.name))
      ->value;
}

static void rises_past_the_wrap(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "");
  assert_exactly(total_at(kiln, 9998), 9998);
  assert_exactly(total_at(kiln, 9999), 9999);
  assert_exactly(total_at(kiln, 0), 10000);
  assert_exactly(total_at(kiln, -32000), 10000);
  assert_exactly(total_at(kiln, 5), 10005);
}

static void counts_a_wrap_while_collectd_was_off(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "set kiln 260 300");
  total_at(kiln, 9900);
  kiln_restart(kiln, false, 12 * 3600);
  assert_exactly(total_at(kiln, 150), 10150);
  assert_exactly(total_at(kiln, 151), 10151);
  assert_exactly(total_at(kiln, 152), 10152);
  kiln_restart(kiln, true, 3600);
  assert_exactly(total_at(kiln, 170), 10170);
}

static void does_not_jump_at_a_reset_or_a_swap(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "set kiln 260 300");
  total_at(kiln, 9000);
  assert_exactly(total_at(kiln, 0), 9000);
  assert_exactly(total_at(kiln, 1), 9001);
  assert_exactly(total_at(kiln, 7000), 9001);
  kiln_restart(kiln, true, 12 * 3600);
  assert_exactly(total_at(kiln, 20), 9001);
  assert_exactly(total_at(kiln, 22), 9003);
  assert_int_equal(rig_logs(kiln->rig, "consumption jumped from"), 3);
}

static double latest(const struct kiln *kiln) {
  return rig_latest(kiln->rig, TOTAL)->value;
}

static void assert_never_fell(const struct kiln *kiln) {
  struct trail trail = kiln_trail(kiln, TOTAL);
  for (size_t i = 1; i < trail.count; i++)
    if (trail.at[i].value < trail.at[i - 1].value)
      test_fail("it fell from %g to %g", trail.at[i - 1].value,
                trail.at[i].value);
}

/* A kiln of 30 kW, whose clock is right. */
static struct kiln *start_at(int reading) {
  struct kiln *kiln =
      start("kiln", "set kiln 260 300; clock kiln 2026-06-10T12:00");
  total_at(kiln, reading);
  return kiln;
}

static void a_host_behind_its_state_file_adds_no_jump(void **state) {
  (void)state;
  struct kiln *kiln = start_at(1000);
  kiln_restart(kiln, false, 600);
  kiln_step_host(kiln, -10 * HOUR_S);
  assert_exactly(total_at(kiln, 8500), 1000);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_WARNING, "in doubt"), 1);
  virtual_link_advance(kiln->rig->link,
                       kiln->rig->link->now_us + 6 * DAY_S * SECOND_US);
  kiln_step_host(kiln, 10 * HOUR_S);
  assert_exactly(total_at(kiln, 8501), 1001);
  assert_int_equal(rig_logs(kiln->rig, "jumped from 1000 to 8500"), 1);
  assert_null(condition_next(kiln->instrument, NULL));
}

static void
what_was_used_while_off_is_counted_once_the_time_is_right(void **state) {
  (void)state;
  struct kiln *kiln = start_at(1000);
  for (int reading = 1200; reading <= 1400; reading += 200) {
    kiln_restart(kiln, true, 10 * HOUR_S);
    kiln_step_host(kiln, -10 * HOUR_S);
    assert_exactly(total_at(kiln, reading), 1000);
  }
  assert_exactly(total_at(kiln, 1401), 1001);
  kiln_step_host(kiln, 20 * HOUR_S);
  assert_exactly(total_at(kiln, 1401), 1401);
  assert_int_equal(rig_logs(kiln->rig, "jumped"), 0);
}

static void a_low_first_reading_after_an_outage_loses_nothing(void **state) {
  (void)state;
  for (int wrong = 0; wrong <= 1500; wrong += 100) {
    struct kiln *kiln = start_at(1000);
    kiln_restart(kiln, false, 10 * HOUR_S);
    simulator_apply(kiln->sim, "set kiln 50 %d", wrong);
    rig_run(kiln->rig, 5);
    assert_exactly(total_at(kiln, 1200), 1200);
  }
}

static void a_later_spare_is_no_return_of_the_first(void **state) {
  (void)state;
  struct kiln *kiln = start_at(5136);
  total_at(kiln, 0);
  rig_run(kiln->rig, 2 * HOUR_S);
  assert_exactly(total_at(kiln, 5200), 5136);
}

static void never_falls_after_a_kill(void **state) {
  struct kiln *kiln = start_at(1000);
  for (int reading = 1001; reading <= 1020; reading++)
    total_at(kiln, reading);
  kiln_restart(kiln, true, 5);
  kiln_step_host(kiln, -HOUR_S);
  assert_exactly(total_at(kiln, *state ? 0 : 1020), 1020);
  assert_never_fell(kiln);
}

static struct kiln *start_meter(int bits) {
  struct kiln *kiln = kiln_new("plain", "");
  kiln->profile = test_format("format: 1\npoints:\n  - {name: consumption, "
                              "address: 0, encoding: uint%d, wraps: %.0f}\n",
                              bits, ldexp(1, bits));
  kiln->settings.model = "own";
  kiln->settings.collect_count = 0;
  kiln_start(kiln, "2026-06-10T10:00", NULL);
  return kiln;
}

static void poll_at(struct kiln *kiln, double reading, int polls) {
  simulator_apply(kiln->sim, "set kiln holding 0 %s %.0f",
                  strstr(kiln->profile, "uint32") ? "int32" : "word", reading);
  rig_run(kiln->rig, 10 * polls);
}

/* Polls at `from`, and then after each of the steps. Returns the last. */
static double count_on(struct kiln *kiln, double from, double step, int steps) {
  double wraps = strstr(kiln->profile, "uint32") ? 0x1p32 : 0x1p16;
  for (int i = 0; i <= steps; i++)
    poll_at(kiln, fmod(from + i * step, wraps), 1);
  return fmod(from + steps * step, wraps);
}

static void a_passing_wrong_reading_adds_nothing(void **state) {
  (void)state;
  static const double wrongs[] = {0,     1,     51999, 52001, 52010,
                                  60000, 65535, 9e6,   3e9,   4294967295};
  for (int bits = 16; bits <= 32; bits += 16) {
    struct kiln *kiln = start_meter(bits);
    poll_at(kiln, 52000, 3);
    for (size_t i = 0; i < ARRAY_SIZE(wrongs) && wrongs[i] < ldexp(1, bits);
         i++) {
      int most = wrongs[i] == 52001 ? 1 : wrongs[i] <= 1 ? 20 : 4;
      for (int polls = 1; polls <= most; polls++) {
        poll_at(kiln, wrongs[i], polls);
        poll_at(kiln, 52000, 6);
        assert_exactly(latest(kiln), 52000);
      }
    }
  }
}

static void a_wrong_first_reading_adds_nothing(void **state) {
  (void)state;
  for (int wrong = 0; wrong <= 9000000; wrong += 9000000) {
    struct kiln *kiln = start_meter(32);
    poll_at(kiln, wrong, 1);
    poll_at(kiln, 52000, 8);
    assert_exactly(latest(kiln), 52000);
  }
}

static void a_jump_is_believed_once_it_is_borne_out(void **state) {
  (void)state;
  struct kiln *kiln = start_meter(32);
  poll_at(kiln, 52000, 3);
  poll_at(kiln, 60000, 4);
  assert_exactly(latest(kiln), 52000);
  poll_at(kiln, 60000, 1);
  assert_exactly(latest(kiln), 60000);
}

static void its_pace_tells_a_reset_from_a_wrap(void **state) {
  (void)state;
  static const double rows[][3] = {/* step, next reading, gain */
                                   {0, 0, 0},
                                   {10, 0, 0},
                                   {10, 7, 0},
                                   {1000, 50, 0},
                                   {20000, 50, 25586}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct kiln *kiln = start_meter(16);
    double step = rows[i][0],
           first = fmod(40000 - 20 * step + 10 * 65536, 65536);
    count_on(kiln, first, step, 20);
    poll_at(kiln, rows[i][1], 8);
    assert_exactly(latest(kiln), first + 20 * step + rows[i][2]);
  }
}

static void
a_meter_that_speeds_up_or_wraps_while_off_loses_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start_meter(16);
  count_on(kiln, 60000, 1, 10);
  poll_at(kiln, count_on(kiln, 60010, 3000, 30), 6);
  assert_exactly(latest(kiln), 150010);
  kiln_restart(kiln, false, 600);
  poll_at(kiln, 50000, 6);
  kiln_restart(kiln, true, 600);
  poll_at(kiln, 9000, 6);
  assert_exactly(latest(kiln), 3 * 65536 + 9000);
}

static void another_meter_adds_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start_meter(32);
  count_on(kiln, 52000, 5, 10);
  poll_at(kiln, count_on(kiln, 3000000, 5, 10), 6);
  assert_exactly(latest(kiln), 52100);
}

static void a_fast_counter_spares_the_disk_and_never_falls(void **state) {
  struct kiln *kiln = start_meter(32);
  double reading = count_on(kiln, 52000, 5, 60);
  const char *saved = file_read(KILN_STATE);
  int saves = 0;
  for (int poll = 0; poll < 360; poll++) {
    poll_at(kiln, reading += 5, 1);
    saves += strcmp(saved, file_read(KILN_STATE)) != 0;
    saved = file_read(KILN_STATE);
    assert_exactly(latest(kiln), reading - 5);
  }
  assert_in_range(saves, 1, 62);
  while (!strstr(file_read(KILN_STATE), "ceiling"))
    poll_at(kiln, reading += 5, 1);
  double last = count_on(kiln, reading + 5, 5, 3);

  kiln_restart(kiln, true, 5);
  poll_at(kiln, count_on(kiln, *state ? 0 : last, 5, 30), 6);
  assert_never_fell(kiln);
  assert_in_range(latest(kiln), last + (*state ? 90 : 150), last + 150);
}

static void goes_on_from_a_format_1_file_under_any_name(void **state) {
  (void)state;
  static const char *const names[] = {"..", "pec č. 1: *$%s"};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
    struct kiln *kiln = start(names[i], "");
    scratch_write(
        test_format("instrument-%s.state", names[i]),
        file_read(TEST_SOURCE_DIR "/tests/promises/formats/format1.state"));
    assert_exactly(total_at(kiln, 1236), 21236);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(rises_past_the_wrap),
      TEST(counts_a_wrap_while_collectd_was_off),
      TEST(does_not_jump_at_a_reset_or_a_swap),
      TEST(a_host_behind_its_state_file_adds_no_jump),
      TEST(what_was_used_while_off_is_counted_once_the_time_is_right),
      TEST_WITH("a kill and a stale clock", never_falls_after_a_kill, NULL),
      TEST_WITH("a kill and a reset", never_falls_after_a_kill, "reset"),
      TEST(a_passing_wrong_reading_adds_nothing),
      TEST(a_wrong_first_reading_adds_nothing),
      TEST(a_low_first_reading_after_an_outage_loses_nothing),
      TEST(a_later_spare_is_no_return_of_the_first),
      TEST(a_jump_is_believed_once_it_is_borne_out),
      TEST(its_pace_tells_a_reset_from_a_wrap),
      TEST(a_meter_that_speeds_up_or_wraps_while_off_loses_nothing),
      TEST(another_meter_adds_nothing),
      TEST_WITH("a fast counter and a kill",
                a_fast_counter_spares_the_disk_and_never_falls, NULL),
      TEST_WITH("a fast counter, a kill and a reset",
                a_fast_counter_spares_the_disk_and_never_falls, "reset"),
      TEST(goes_on_from_a_format_1_file_under_any_name)};
  return RUN_TESTS(tests);
}
