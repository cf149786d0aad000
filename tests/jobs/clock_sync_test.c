#include "tests/support/kiln.h"

static struct kiln *start(const char *model, const char *utc,
                          const char *local) {
  struct kiln *kiln = kiln_new(model, "");
  kiln->settings.sync_clock = true;
  kiln->settings.interval_us = 60 * SECOND_US;
  kiln_start(kiln, utc, local);
  return kiln;
}

static int64_t writes(const struct kiln *kiln) {
  return sim_count(kiln->sim, "kiln", SIM_WRITES);
}

static void leaves_a_right_clock_alone(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"htceramic", "2028-02-29T22:59:01"},
      {"ht40t", "2028-02-29T23:00:59"},
      {"apoelmos-ap21-program", "2028-02-29T23:00:08"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct kiln *kiln = start(rows[i][0], "2028-02-29T22:00", rows[i][1]);
    rig_run(kiln->rig, 3 * 3600);
    assert_int_equal(writes(kiln), 0);
    assert_int_equal(rig_logs(kiln->rig, "clock"), 0);
  }
}

static void sets_once_whatever_the_second(void **state) {
  (void)state;
  for (int second = 0; second < 60; second += second < 50 ? 10 : 1) {
    struct kiln *kiln =
        start("htceramic", test_format("2026-06-30T09:59:%02d", second),
              "2026-06-30T11:40");
    rig_run(kiln->rig, 2 * 3600);
    assert_int_equal(rig_logs(kiln->rig, "clock set"), 1);
    assert_int_equal(
        rig_logs(kiln->rig,
                 "kiln: clock set from 2026-06-30 11:40 to 2026-06-30 1"),
        1);
    assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, ""), 0);
  }
}

static void follows_daylight_saving(void **state) {
  (void)state;
  static const char *const rows[][3] = {
      {"2026-03-29T00:30", "2026-03-29T01:30", "2026-03-29T03:00"},
      {"2026-10-25T00:30", "2026-10-25T02:30", "2026-10-25T02:00"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct kiln *kiln = start("htceramic", rows[i][0], rows[i][1]);
    rig_run(kiln->rig, 1799);
    assert_int_equal(writes(kiln), 0);
    rig_run(kiln->rig, 10);
    assert_string_equal(kiln_clock(kiln), rows[i][2]);
    rig_run(kiln->rig, 3 * 3600);
    assert_int_equal(writes(kiln), 1);
  }
}

static void a_failure_notifies_once_and_backs_off(void **state) {
  (void)state;
  struct kiln *kiln =
      start("htceramic", "2026-06-01T10:00", "2026-06-01T08:00");
  simulator_apply(kiln->sim, "fault kiln exception 3 writes");
  rig_run(kiln->rig, 24 * 3600);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_FAILURE, ""), 1);
  assert_int_equal(
      rig_notices(kiln->rig, SEVERITY_FAILURE, "cannot set its clock"), 1);
  assert_in_range(writes(kiln), 3, 7);
  simulator_apply(kiln->sim, "mend kiln");
  rig_run(kiln->rig, 24 * 3600 + 30);
  assert_string_equal(kiln_clock(kiln), "2026-06-03T12:00");
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "right again"), 1);
}

static void a_clock_that_stands_is_not_worn_out(void **state) {
  (void)state;
  struct kiln *kiln =
      start("htceramic", "2026-06-01T10:00", "2026-06-01T08:00");
  simulator_apply(kiln->sim, "every 100 clock kiln 2026-06-01T08:00 stopped");
  rig_run(kiln->rig, 24 * 3600);
  assert_in_range(rig_logs(kiln->rig, "clock set"), 3, 7);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_FAILURE, "does not keep"),
                   1);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, ""), 0);
}

static void waits_for_the_hosts_clock(void **state) {
  (void)state;
  struct kiln *kiln =
      start("htceramic", "1970-01-01T00:00", "2026-06-01T08:00");
  rig_run(kiln->rig, 3600);
  assert_int_equal(writes(kiln), 0);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_FAILURE, "host's own clock"),
                   1);
  kiln->rig->link->wall_offset_us +=
      utc_seconds("2026-06-01T06:00") * SECOND_US;
  rig_run(kiln->rig, 600);
  assert_int_equal(writes(kiln), 0);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "right again"), 1);
}

static void waits_for_the_instrument_and_finishes_after_a_cut(void **state) {
  (void)state;
  struct kiln *kiln =
      start("htceramic", "2027-02-27T10:00", "2026-01-31T08:00");
  simulator_apply(kiln->sim, "fault kiln dead");
  rig_run(kiln->rig, 600);
  assert_int_equal(rig_logs(kiln->rig, "clock"), 0);
  simulator_apply(kiln->sim, "mend kiln; after kiln 2 writes fault kiln dead");
  rig_run(kiln->rig, 600);
  assert_contains(kiln_clock(kiln), "2026-02-27");
  simulator_apply(kiln->sim, "mend kiln");
  rig_run(kiln->rig, 150);
  assert_contains(kiln_clock(kiln), "2027-02-27T11:2");
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_IMPOSSIBLE_DATES), 0);
}

static void writes_nothing_to_another_model(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("ht40t", "");
  kiln->settings.model = "htceramic";
  kiln->settings.sync_clock = true;
  kiln_start(kiln, "2026-06-01T10:00", "2026-06-01T08:00");
  rig_run(kiln->rig, 900);
  assert_int_equal(writes(kiln), 0);
  assert_int_equal(rig_logs(kiln->rig, "clock"), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(leaves_a_right_clock_alone),
      TEST(sets_once_whatever_the_second),
      TEST(follows_daylight_saving),
      TEST(a_failure_notifies_once_and_backs_off),
      TEST(a_clock_that_stands_is_not_worn_out),
      TEST(waits_for_the_hosts_clock),
      TEST(waits_for_the_instrument_and_finishes_after_a_cut),
      TEST(writes_nothing_to_another_model)};
  return RUN_TESTS(tests);
}
