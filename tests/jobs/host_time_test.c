/* Hosts with a wrong clock, and hosts that only look so. */
#include "tests/support/kiln.h"

#define HOURS(count) ((count)*HOUR_S)

static struct kiln *prepare(void) {
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln->settings.datalog = kiln->settings.sync_clock = true;
  return kiln;
}

static struct kiln *start(const char *utc, const char *local) {
  struct kiln *kiln = prepare();
  kiln_start(kiln, utc, local);
  return kiln;
}

static int64_t writes(const struct kiln *kiln) {
  return sim_count(kiln->sim, "kiln", SIM_WRITES);
}

static size_t doubts(const struct kiln *kiln) {
  return rig_notices(kiln->rig, SEVERITY_WARNING, "is in doubt");
}

/* As a host without a battery-backed clock does it. */
static void boot_after(struct kiln *kiln, int64_t seconds) {
  kiln_restart(kiln, true, (double)seconds);
  kiln_step_host(kiln, -seconds);
  kiln_host_is_synchronised = false;
}

struct boot {
  int64_t behind_s;
  bool has_run, had_service, gets_service;
};

static void nothing_happens_until_the_host_is_right(void **state) {
  const struct boot *boot = *state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T11:00");
  kiln_host_is_synchronised = boot->had_service;
  if (boot->has_run)
    rig_run(kiln->rig, 60);
  boot_after(kiln, boot->behind_s);
  simulator_apply(kiln->sim, "logger kiln fill 60 2027-01-15T01:00 10");
  rig_run(kiln->rig, 1800);
  boot_after(kiln, 0);
  rig_run(kiln->rig, HOURS(11));
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 0);
  assert_false(kiln->instrument->state.position.known);
  assert_int_equal(doubts(kiln), 2);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, ""), 0);

  kiln_step_host(kiln, boot->behind_s);
  kiln_host_is_synchronised = boot->gets_service;
  rig_run(kiln->rig, 120);
  assert_records(kiln, 60, "2027-01-15T00:00", 10);
  assert_int_equal(writes(kiln), 0);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "time is right again"),
                   1);
  assert_null(condition_next(kiln->instrument, NULL));
}

static void a_word_from_the_kernel_or_the_user_settles_it(void **state) {
  struct kiln *kiln = prepare();
  kiln->host.trust_clock = *state != NULL;
  kiln_start(kiln, "2027-01-15T10:00", "2027-01-15T21:00");
  rig_run(kiln->rig, 60);
  assert_int_equal(doubts(kiln), !*state);
  assert_int_equal(writes(kiln) > 0, *state != NULL);
  kiln_host_is_synchronised = true;
  rig_run(kiln->rig, 90);
  assert_string_equal(kiln_clock(kiln), "2027-01-15T11:02");
}

static void drift_is_corrected_without_a_time_service(void **state) {
  (void)state;
  static const char *const clocks[] = {"2027-01-15T11:10", "2027-01-15T10:50",
                                       "2000-01-01T00:00"};
  for (size_t i = 0; i < ARRAY_SIZE(clocks); i++) {
    struct kiln *kiln = start("2027-01-15T10:00", clocks[i]);
    rig_run(kiln->rig, 90);
    assert_string_equal(kiln_clock(kiln), "2027-01-15T11:01");
    simulator_apply(kiln->sim, "clock kiln 2027-01-15T18:00");
    rig_run(kiln->rig, 300);
    assert_string_equal(kiln_clock(kiln), "2027-01-15T11:06");
    assert_int_equal(doubts(kiln), 0);
  }
}

static void a_host_that_was_off_since_summer_is_believed(void **state) {
  (void)state;
  struct kiln *kiln = start("2026-10-01T10:00", "2026-10-01T12:00");
  rig_run(kiln->rig, 60);
  kiln_restart(kiln, true, 92 * DAY_S);
  simulator_apply(kiln->sim, "logger kiln add now");
  rig_run(kiln->rig, 90);
  assert_records(kiln, 1, "2027-01-01T10:01", 10);
  assert_string_equal(kiln_clock(kiln), "2027-01-01T11:02");
  assert_int_equal(doubts(kiln), 0);
}

/* Its last record is of 1 June, by the summer's offset. */
static void format_1_tells_of_a_clock_left_on_summer_time(void **state) {
  (void)state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T12:00");
  scratch_write(KILN_STATE, file_read(TEST_SOURCE_DIR
                                      "/tests/promises/formats/format1.state"));
  simulator_apply(kiln->sim, "logger kiln add now");
  rig_run(kiln->rig, 90);
  assert_records(kiln, 1, "2027-01-15T10:00", 10);
  assert_int_equal(doubts(kiln), 0);
  assert_contains(file_read(KILN_STATE), "format: 2\ntime:\n");
  assert_contains(file_read(KILN_STATE), "total: 21234");
}

static void the_state_file_speaks_when_the_instrument_cannot(void **state) {
  (void)state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T11:00");
  rig_run(kiln->rig, 60);
  kiln_restart(kiln, false, 5);
  kiln_step_host(kiln, -30 * DAY_S);
  simulator_apply(kiln->sim, "clock kiln 2000-01-01T00:00");
  rig_run(kiln->rig, 600);
  assert_int_equal(writes(kiln), 0);
  assert_int_equal(
      rig_notices(kiln->rig, SEVERITY_WARNING, "by the state file"), 1);
  kiln_step_host(kiln, 30 * DAY_S);
  rig_run(kiln->rig, 90);
  assert_string_equal(kiln_clock(kiln), "2027-01-15T11:12");
}

static void two_clocks_outvote_a_state_file_from_the_future(void **state) {
  (void)state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T11:00");
  scratch_write(KILN_STATE,
                "format: 2\ntime: {trusted: 2000000000}\nend: true\n");
  simulator_apply(kiln->sim, "logger kiln add now");
  rig_run(kiln->rig, 30);
  assert_records(kiln, 1, "2027-01-15T10:00", 10);
}

static void a_step_back_while_running_is_doubted(void **state) {
  (void)state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T11:00");
  rig_run(kiln->rig, 60);
  kiln_step_host(kiln, -HOURS(1));
  simulator_apply(kiln->sim, "logger kiln add now");
  rig_run(kiln->rig, 900);
  assert_int_equal(doubts(kiln), 1);
  struct error error;
  assert_false(jobs_resend(kiln->instrument, DATALOG_ALL, &error));
  kiln_step_host(kiln, HOURS(1));
  rig_run(kiln->rig, 120);
  assert_records(kiln, 1, "2027-01-15T10:01", 10);
  assert_int_equal(writes(kiln), 0);
}

static void a_time_service_that_is_gone_is_not_awaited_for_ever(void **state) {
  (void)state;
  struct kiln *kiln = start("2027-01-15T10:00", "2027-01-15T11:00");
  kiln_host_is_synchronised = true;
  rig_run(kiln->rig, 60);
  kiln_host_is_synchronised = false;
  rig_run(kiln->rig, HOURS(25));
  kiln_restart(kiln, true, 5);
  simulator_apply(kiln->sim, "clock kiln 2027-01-16T12:06");
  rig_run(kiln->rig, 30);
  assert_string_equal(kiln_clock(kiln), "2027-01-16T12:01");
}

#define BOOT(name, ...)                                                        \
  TEST_WITH(name, nothing_happens_until_the_host_is_right,                     \
            (&(const struct boot){__VA_ARGS__}))

int main(void) {
  const struct CMUnitTest tests[] = {
      BOOT("10 h behind, first start", HOURS(10), false, false, true),
      BOOT("10 h behind, set by hand", HOURS(10), true, false, false),
      BOOT("65 min behind, first start", 65 * MINUTE_S, false, false, false),
      BOOT("65 min behind", 65 * MINUTE_S, true, false, true),
      BOOT("5 min behind, with a time service", 5 * MINUTE_S, true, true, true),
      TEST_WITH("the kernel's word",
                a_word_from_the_kernel_or_the_user_settles_it, NULL),
      TEST_WITH("TrustClock", a_word_from_the_kernel_or_the_user_settles_it,
                "trust"),
      TEST(drift_is_corrected_without_a_time_service),
      TEST(a_host_that_was_off_since_summer_is_believed),
      TEST(format_1_tells_of_a_clock_left_on_summer_time),
      TEST(the_state_file_speaks_when_the_instrument_cannot),
      TEST(two_clocks_outvote_a_state_file_from_the_future),
      TEST(a_step_back_while_running_is_doubted),
      TEST(a_time_service_that_is_gone_is_not_awaited_for_ever)};
  return RUN_TESTS(tests);
}
