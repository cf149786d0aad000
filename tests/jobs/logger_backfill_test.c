#include "tests/support/kiln.h"

#include <signal.h>
#include <sys/resource.h>

#define FULL "logger kiln fill 500 2026-06-01T00:00 10"
#define FEW "logger kiln fill 5 2026-06-01T00:00 10"
#define FIRST "2026-05-31T22:00"

static struct kiln *start_at(const char *utc, const char *local,
                             bool sync_clock) {
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln->settings.datalog = true;
  kiln->settings.sync_clock = sync_clock;
  kiln_start(kiln, utc, local);
  return kiln;
}

static void play(struct kiln *kiln, const char *statements) {
  simulator_apply(kiln->sim, "%s", statements);
  rig_run(kiln->rig, 240);
}

static struct kiln *start(const char *statements) {
  struct kiln *kiln = start_at("2026-06-10T10:00", "2026-06-10T12:00", false);
  simulator_apply(kiln->sim, "%s", statements);
  return kiln;
}

static size_t warnings(const struct kiln *kiln, const char *part) {
  return rig_notices(kiln->rig, SEVERITY_WARNING, part);
}

static void run_until_sent(struct kiln *kiln, size_t count) {
  for (int i = 0; i < 30000 && rig_samples(kiln->rig, KILN_LOGGED) < count; i++)
    rig_run(kiln->rig, 0.01);
  assert_in_range(rig_samples(kiln->rig, KILN_LOGGED), count, count + 2);
}

static void sends_a_full_logger_in_idle_time(void **state) {
  (void)state;
  struct kiln *kiln = start(FULL);
  rig_run(kiln->rig, 240);
  assert_records(kiln, 500, FIRST, 10);
  assert_exactly(
      rig_latest(kiln->rig, "kiln/temperature-logged_setpoint")->value, 250);
  assert_exactly(rig_latest(kiln->rig, "kiln/gauge-logged_program")->value, 1);
  assert_int_equal(rig_latest(kiln->rig, KILN_LOGGED)->interval_us,
                   600 * SECOND_US);
  assert_int_equal(bus_missed_periods(kiln->rig->bus), 0);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 0);
  assert_int_equal(warnings(kiln, ""), 0);

  rig_forget(kiln->rig);
  rig_run(kiln->rig, 600);
  assert_in_range(sim_count(kiln->sim, "kiln", SIM_LOGGER_READS), 9, 10);
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 0);
}

static void the_interval_is_the_loggers_period(void **state) {
  (void)state;
  struct kiln *kiln = start("set kiln 180 7; logger kiln add now");
  rig_run(kiln->rig, 30);
  assert_int_equal(rig_latest(kiln->rig, KILN_LOGGED)->interval_us,
                   420 * SECOND_US);
  play(kiln, "logger kiln fill 4 2026-06-10T12:01 1");
  assert_int_equal(rig_latest(kiln->rig, KILN_LOGGED)->interval_us,
                   60 * SECOND_US);
  assert_int_equal(rig_logs(kiln->rig, "period is now 1 min and was 7"), 1);
}

static void a_full_logger_that_moves_in_mid_read_loses_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start(FULL);
  play(kiln, "after kiln 100 logger-reads logger kiln add;"
             "after kiln 400 logger-reads logger kiln add");
  assert_records(kiln, 502, FIRST, 10);
}

static void survives_a_bad_line_and_an_outage(void **state) {
  (void)state;
  struct kiln *kiln = start("logger kiln fill 300 2026-06-01T00:00 10");
  play(
      kiln,
      "fault kiln late 0.7 count 2 skip 40; fault kiln bad-crc count 2 skip 90;"
      "after kiln 200 logger-reads fault kiln dead");
  play(kiln, "logger kiln fill 20 2026-06-03T02:00 10; mend kiln");
  assert_records(kiln, 320, FIRST, 10);
  assert_int_equal(warnings(kiln, ""), 0);
}

static void a_clean_restart_repeats_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start(FULL);
  rig_run(kiln->rig, 20);
  kiln_restart(kiln, false, 5);
  run_until_sent(kiln, 137);
  kiln_restart(kiln, false, 5);
  rig_run(kiln->rig, 240);
  kiln_restart(kiln, false, 5);
  play(kiln, "logger kiln add");
  assert_records(kiln, 501, FIRST, 10);
}

static void a_kill_repeats_a_few_and_loses_none(void **state) {
  (void)state;
  struct kiln *kiln = start(FULL);
  run_until_sent(kiln, 137);
  double last = rig_latest(kiln->rig, KILN_LOGGED)->value;
  kiln_restart(kiln, true, 5);
  rig_forget(kiln->rig);
  rig_run(kiln->rig, 240);
  struct trail trail = kiln_trail(kiln, KILN_LOGGED);
  assert_true(trail.at[0].value <= last - 0.9 &&
              trail.at[0].value >= last - 2.1);
  for (size_t i = 0; i < trail.count; i++)
    assert_exactly(trail.at[i].value, (double)(1501 - trail.count + i) / 10);

  kiln_restart(kiln, true, 5);
  rig_forget(kiln->rig);
  rig_run(kiln->rig, 240);
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 0);
}

static void goes_on_after_an_erasure(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  rig_run(kiln->rig, 30);
  play(kiln, "logger kiln erase");
  play(kiln, "logger kiln fill 3 2026-06-01T00:50 10");
  assert_records(kiln, 8, FIRST, 10);
  assert_int_equal(warnings(kiln, ""), 0);
}

static void tells_of_an_overflow(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  rig_run(kiln->rig, 30);
  play(kiln, "logger kiln fill 500 2026-06-01T00:50 10; logger kiln add");
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 505);
  assert_int_equal(warnings(kiln, "may be lost"), 1);
}

static void sends_records_after_the_clock_was_set_back(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  rig_run(kiln->rig, 30);
  play(kiln, "logger kiln fill 2 2026-06-01T00:15 10");
  kiln_restart(kiln, false, 5);
  play(kiln, "logger kiln fill 3 2026-06-01T00:35 10");
  assert_records(kiln, 10, NULL, 0);
  assert_int_equal(kiln_trail(kiln, KILN_LOGGED).at[5].wall_us,
                   utc_seconds("2026-05-31T22:15") * SECOND_US);
  assert_int_equal(warnings(kiln, "went back to 2026-06-01 00:15"), 1);
  assert_int_equal(
      rig_notices(kiln->rig, SEVERITY_NONE, "caught up at 2026-06-01 00:45"),
      1);
}

static void future_records_wait_for_the_clocks_and_block_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  kiln_host_is_synchronised = true;
  play(kiln,
       "clock kiln 2036-06-10T12:00; logger kiln add now; logger kiln add");
  assert_records(kiln, 5, FIRST, 10);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_FAILURE, "far ahead"), 1);
  play(kiln, "clock kiln 2026-06-10T12:04; logger kiln add now");
  assert_int_equal(
      rig_logs(kiln->rig, "dated in the future; as on the wire: 2036"), 2);
  assert_int_equal(rig_logs(kiln->rig, "logged_measured 1006"), 1);
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 6);
  assert_exactly(rig_latest(kiln->rig, KILN_LOGGED)->value, 100.8);
  assert_int_equal(warnings(kiln, "went back"), 0);
}

static void a_host_without_the_time_loses_nothing(void **state) {
  (void)state;
  struct kiln *kiln = start_at("1970-01-01T00:00", "2026-06-10T12:00", true);
  play(kiln, FEW);
  assert_records(kiln, 0, NULL, 0);
  kiln->rig->link->wall_offset_us +=
      utc_seconds("2026-06-10T10:00") * SECOND_US;
  rig_run(kiln->rig, 240);
  assert_records(kiln, 5, FIRST, 10);
}

struct night {
  const char *utc, *local, *first;
  bool sync_clock, host_is_off;
};

/* A record every ten minutes, from two hours before the change. */
static void keeps_true_times_across_daylight_saving(void **state) {
  const struct night *night = *state;
  struct kiln *kiln = start_at(night->utc, night->local, night->sync_clock);
  simulator_apply(kiln->sim, "every 600 logger kiln add now");
  rig_run(kiln->rig, 3600);
  kiln_restart(kiln, false, night->host_is_off ? 4 * 3600 : 0);
  rig_run(kiln->rig, (night->host_is_off ? 2 : 6) * 3600 + 300);
  assert_records(kiln, 42, night->first, 10);
  assert_int_equal(rig_logs(kiln->rig, "clock set"), night->sync_clock);
  assert_int_equal(warnings(kiln, ""), 0);
}

static void tells_twins_of_the_repeated_hour_apart(void **state) {
  (void)state;
  static const int minutes[] = {180, 160, 140, 120, 160, 140, 120, 100};
  struct kiln *kiln = start_at("2026-10-25T00:25", "2026-10-25T02:25", false);
  for (size_t count = 3; count <= 8; count += 5) {
    for (size_t i = 0; i < count; i++) {
      int minute = minutes[8 - count + i];
      simulator_apply(kiln->sim,
                      "logger kiln record %zu 234 250 0 2026 10 25 %d %d", i,
                      minute / 60, minute % 60);
    }
    rig_run(kiln->rig, 60);
    kiln_restart(kiln, false, 7140);
    simulator_apply(kiln->sim, "clock kiln 2026-10-25T03:25");
  }
  struct trail trail = kiln_trail(kiln, KILN_LOGGED);
  assert_int_equal(trail.count, 8);
  for (size_t i = 0; i < trail.count; i++)
    assert_int_equal(trail.at[i].wall_us / SECOND_US,
                     utc_seconds("2026-10-24T23:40") + 1200 * (int64_t)i);
}

static void sends_nothing_at_a_doubtful_scale(void **state) {
  (void)state;
  struct kiln *kiln = start("set kiln 1 1; set kiln 201 0; " FEW);
  rig_run(kiln->rig, 30);
  play(kiln, "logger kiln add; set kiln 201 1; logger kiln add");
  assert_records(kiln, 5, FIRST, 10);
  assert_int_equal(rig_samples(kiln->rig, "kiln/gauge-logged_program"), 7);
  assert_int_equal(warnings(kiln, "dEC1"), 1);
  assert_int_equal(rig_logs(kiln->rig, "of unknown scale"), 2);

  play(kiln, "set kiln 201 2");
  play(kiln, "logger kiln add");
  assert_exactly(rig_latest(kiln->rig, KILN_LOGGED)->value, 1.008);
  assert_int_equal(warnings(kiln, "dEC1"), 1);
}

static void tells_once_of_a_logger_that_is_refused(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  play(kiln, "fault kiln exception 4 address 10000-10499");
  assert_int_equal(warnings(kiln, "cannot read its logger"), 1);
  play(kiln, "mend kiln");
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "read again"), 1);
  assert_records(kiln, 5, FIRST, 10);
}

static void survives_an_unusable_state_file(void **state) {
  struct kiln *kiln = start(FEW);
  scratch_write(KILN_STATE, *state);
  rig_run(kiln->rig, 240);
  kiln_restart(kiln, false, 5);
  rig_run(kiln->rig, 60);
  assert_records(kiln, 5, FIRST, 10);
  assert_int_equal(warnings(kiln, "state file is not usable"), 1);
  assert_string_equal(file_read(KILN_STATE ".rejected"), *state);
}

static void survives_a_full_disk(void **state) {
  (void)state;
  struct kiln *kiln = start(FEW);
  rig_run(kiln->rig, 120);
  const char *saved = file_read(KILN_STATE);
  simulator_apply(kiln->sim, "logger kiln fill 50 2026-06-01T00:50 10");
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){20, limit.rlim_max});
  rig_run(kiln->rig, 600);
  setrlimit(RLIMIT_FSIZE, &limit);
  assert_int_equal(warnings(kiln, "in memory only: cannot write /"), 1);
  assert_string_equal(file_read(KILN_STATE), saved);
  assert_false(file_exists(KILN_STATE ".new"));

  rig_run(kiln->rig, 180);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "saved again"), 1);
  kiln_restart(kiln, true, 5);
  rig_run(kiln->rig, 60);
  assert_records(kiln, 55, FIRST, 10);
}

#define NIGHT(name, ...)                                                       \
  TEST_WITH(name, keeps_true_times_across_daylight_saving,                     \
            (&(const struct night){__VA_ARGS__}))
#define SPRING "2026-03-28T23:00", "2026-03-29T00:00", "2026-03-28T23:10"
#define AUTUMN "2026-10-24T23:00", "2026-10-25T01:00", "2026-10-24T23:10"

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(sends_a_full_logger_in_idle_time),
      TEST(the_interval_is_the_loggers_period),
      TEST(a_full_logger_that_moves_in_mid_read_loses_nothing),
      TEST(survives_a_bad_line_and_an_outage),
      TEST(a_clean_restart_repeats_nothing),
      TEST(a_kill_repeats_a_few_and_loses_none),

      TEST(goes_on_after_an_erasure),
      TEST(tells_of_an_overflow),
      TEST(sends_records_after_the_clock_was_set_back),
      TEST(future_records_wait_for_the_clocks_and_block_nothing),
      TEST(a_host_without_the_time_loses_nothing),
      NIGHT("spring, SyncClock", SPRING, true, false),
      NIGHT("spring, SyncClock, host off", SPRING, true, true),
      NIGHT("spring, clock left alone", SPRING, false, false),
      NIGHT("autumn, SyncClock", AUTUMN, true, false),
      NIGHT("autumn, SyncClock, host off", AUTUMN, true, true),
      NIGHT("autumn, clock left alone", AUTUMN, false, false),
      TEST(tells_twins_of_the_repeated_hour_apart),
      TEST(sends_nothing_at_a_doubtful_scale),
      TEST(tells_once_of_a_logger_that_is_refused),
      TEST_WITH("a damaged state file", survives_an_unusable_state_file,
                "format: 1\nlogger: [\x01"),
      TEST_WITH("an empty state file", survives_an_unusable_state_file, ""),
      TEST_WITH("a newer state file", survives_an_unusable_state_file,
                "format: 3\nend: true\n"),
      TEST(survives_a_full_disk)};
  return RUN_TESTS(tests);
}
