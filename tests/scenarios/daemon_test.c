/* What the host does to the daemon, and what the daemon must not do to it. */
#include "tests/scenarios/scene.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>

#define LIGHT "dev/gauge-light"
/* Each stuck wait below would last the longest Timeout, 60 s, or for ever. */
#define STOP_WITHIN_S 20

static void works_with_1100_descriptors_open(void **state) {
  struct scene scene = SCENE(.model = "il-rg-1", .line = *state,
                             .collectd.open_descriptors = 1100);
  pid_t pid = process_id(collectd_process(scene.collectd));
  assert_true(file_exists(test_format("/proc/%d/fd/1099", pid)));
  collectd_await_value(scene.collectd, LIGHT, 410);
}

static void assert_stops_at_once(struct collectd *collectd) {
  double start_s = test_now_s();
  collectd_stop(collectd);
  assert_true(test_now_s() - start_s < STOP_WITHIN_S);
  assert_int_equal(collectd_count_notifications(collectd, SEEN_ANY, "*", ""),
                   0);
}

static void stops_during_a_timeout(void **state) {
  struct scene scene = SCENE(.model = "il-rg-1", .line = *state,
                             .statements = "fault dev dead", .timeout_s = 60);
  assert_true(sim_await(scene.sim, "bus", SIM_REQUESTS, 1, TEST_DEADLINE_S));
  assert_stops_at_once(scene.collectd);
}

static const char *stuck_bus(const char *host, int port) {
  return collectd_bus(
      "stuck", test_format("Host \"%s\"\nPort %d\nTimeout 60", host, port),
      collectd_instrument("stuck", "il-rg-1", 1, ""));
}

static void await_connecting(int port) {
  const char *syn_sent = test_format(":%04X 02 ", (unsigned)port);
  WAIT_UNTIL(file_contains("/proc/net/tcp", syn_sent), "a connect to hang");
}

SCENARIO(stops_during_a_connect) {
  int port = loopback_stuck_port();
  struct collectd *collectd =
      collectd_start(collectd_plugin(stuck_bus("127.0.0.1", port)));
  await_connecting(port);
  assert_stops_at_once(collectd);
}

SCENARIO(stops_during_a_name_lookup) {
  const char *resolver = TEST_BUILD_DIR "/tests/modules/.libs/stuck_lookup.so";
  assert_true(file_exists(resolver));
  struct collectd *collectd = collectd_start_with(
      (struct collectd_options){.preload = resolver},
      collectd_plugin(stuck_bus("localhost", loopback_port())));
  process_await_output(collectd_process(collectd), "stuck looking up");
  assert_stops_at_once(collectd);
}

/* With one read thread, which the witness and uptime plugins need too. */
SCENARIO(a_stuck_bus_holds_up_nothing_else) {
  int port = loopback_stuck_port();
  struct scene scene =
      SCENE(.model = "il-rg-1", .before = "ReadThreads 1\nLoadPlugin uptime",
            .plugin = stuck_bus("127.0.0.1", port));
  await_connecting(port);
  collectd_await_more(scene.collectd, LIGHT, 5);
  collectd_await_more(scene.collectd, "test/uptime/uptime", 5);
  assert_never_published(scene.collectd, "stuck/*");
}

static const char *find_faketime(void) {
  glob_t found;
  if (glob("/usr/lib/*/faketime/libfaketimeMT.so.1", 0, NULL, &found) != 0)
    test_fail("libfaketime is not installed");
  const char *path = test_format("%s", found.gl_pathv[0]);
  globfree(&found);
  return path;
}

static void set_clock(int offset_s) {
  const char *next = scratch_write("clock.new", test_format("%+d\n", offset_s));
  assert_int_equal(rename(next, scratch_path("clock")), 0);
}

static double newest_time_s(struct collectd *collectd) {
  collectd_await_more(collectd, LIGHT, 1);
  struct seen_values values = collectd_values(collectd, LIGHT);
  return values.at[values.count - 1].time_s;
}

SCENARIO(polling_carries_on_when_the_clock_steps) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  skip(); /* libfaketime deadlocks in the allocator of a sanitizer. */
#endif
  set_clock(0);
  struct scene scene =
      SCENE(.model = "il-rg-1", .collectd.preload = find_faketime(),
            .collectd.environment =
                WORDS(test_format("FAKETIME_TIMESTAMP_FILE=%s",
                                  scratch_path("clock")),
                      "FAKETIME_NO_CACHE=1", "FAKETIME_DONT_FAKE_MONOTONIC=1"));
  double start_s = newest_time_s(scene.collectd);
  const int offsets_s[] = {3600, -3600, 0};
  for (size_t i = 0; i < ARRAY_SIZE(offsets_s); i++) {
    set_clock(offsets_s[i]);
    WAIT_UNTIL(fabs(newest_time_s(scene.collectd) - start_s - offsets_s[i]) <
                   600,
               "values with the new time");
    collectd_await_more(scene.collectd, LIGHT, 3);
  }
  assert_true(
      collectd_await_more(scene.collectd, "bus_bus/derive-missed_periods", 0)
          .value < 1000);
  assert_always(scene.collectd, "dev/errors-*", 0);
  assert_int_equal(scene_notifications(scene), 0);
}

SCENARIO(an_overloaded_bus_says_so_once_and_slows_evenly) {
  struct sim *sim = simulator_start(
      "line bus pty; instrument a ht40a 1; instrument b ht40a 2");
  struct collectd *collectd = collectd_start(collectd_one_bus(
      test_format("%sTimeout 10", simulator_link(sim, "bus")),
      test_format("%s%s", collectd_instrument("a", "ht40a", 1, "Interval 0.1"),
                  collectd_instrument("b", "ht40a", 2, "Interval 0.1"))));
  const char *warning = collectd_await_log(collectd, "overloaded");
  assert_contains(warning, "Interval");
  assert_contains(warning, "RRD file gets no more rows");
  assert_contains(warning, "rrdtool tune FILE --heartbeat");
  collectd_await_above(collectd, "bus_bus/percent-load", 80);
  collectd_await_above(collectd, "bus_bus/derive-missed_periods", 0);
  collectd_await_more(collectd, "bus_bus/percent-load", 3);
  collectd_stop(collectd);

  assert_int_equal(collectd_count_log(collectd, "overloaded"), 1);
  struct seen_values a = collectd_values(collectd, "a/temperature-measured");
  struct seen_values b = collectd_values(collectd, "b/temperature-measured");
  assert_in_range(a.count + 2, b.count, b.count + 4);
  assert_true(a.at[a.count - 1].interval_s > 0.2);
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("many_descriptors_tcp", works_with_1100_descriptors_open,
                "tcp 0"),
      TEST_WITH("many_descriptors_serial", works_with_1100_descriptors_open,
                "pty"),
      TEST_WITH("stops_during_a_tcp_timeout", stops_during_a_timeout, "tcp 0"),
      TEST_WITH("stops_during_a_serial_timeout", stops_during_a_timeout, "pty"),
      TEST(stops_during_a_connect),
      TEST(stops_during_a_name_lookup),
      TEST(a_stuck_bus_holds_up_nothing_else),
      TEST(polling_carries_on_when_the_clock_steps),
      TEST(an_overloaded_bus_says_so_once_and_slows_evenly),
  };
  return RUN_TESTS(tests);
}
