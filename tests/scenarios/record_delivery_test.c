/* A logger's way through the real collectd, into real stores. */
#include "tests/support/support.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#define LOGGED "kiln/temperature-logged_measured"
#define STEP_S 600

struct scene {
  struct sim *sim;
  time_t first_s; /* of record 1 */
  const char *config;
};

static struct scene set_scene_with(int records, const char *options,
                                   const char *more_config) {
  struct scene scene = {.first_s = (time(NULL) / STEP_S - 600) * STEP_S};
  char start[32];
  strftime(start, sizeof(start), "%Y-%m-%dT%H:%M",
           gmtime_r(&scene.first_s, &(struct tm){0}));
  scene.sim =
      simulator_start("line bus tcp 0 pacing off; instrument kiln htceramic 1;"
                      "logger kiln fill %d %s 10",
                      records, start);
  scene.config = test_format(
      "%s%s",
      collectd_one_bus(
          test_format("%sGap 0\n", simulator_link(scene.sim, "bus")),
          collectd_instrument(
              "kiln", "htceramic", 1,
              test_format(
                  "Datalog true\nTimeZone \"UTC\"\nCollect \"measured\"\n%s",
                  options))),
      more_config);
  return scene;
}

static struct scene set_scene(int records, const char *more_config) {
  return set_scene_with(records, "", more_config);
}

static const char *graphite_writer(int port) {
  return test_format(
      "LoadPlugin write_graphite\n<Plugin write_graphite>\n<Node \"metrics\">\n"
      "Host \"127.0.0.1\"\nPort \"%d\"\n</Node>\n</Plugin>\n",
      port);
}

static const char *rrd_writer(void) {
  return test_format("LoadPlugin rrdtool\n<Plugin rrdtool>\nDataDir \"%s\"\n"
                     "CacheTimeout 3000000\n</Plugin>\n",
                     scratch_path("rrd"));
}

static size_t assert_in_order(struct collectd *collectd, const char *identifier,
                              size_t before) {
  struct seen_values seen = collectd_values(collectd, identifier);
  for (size_t i = 0; i < seen.count; i++)
    assert_int_equal(lround(seen.at[i].value * 10), 1001 + before + i);
  return before + seen.count;
}

/* Records 2 to 501 must each be a row. An RRD's first value only opens it. */
static void assert_rrd_is_whole(const struct scene *scene, const char *name,
                                int base) {
  const char *path =
      scratch_path(test_format("rrd/test/instrument-kiln/%s.rrd", name));
  const char *rows =
      RUN("rrdtool", "fetch", path, "AVERAGE", "-r", "600", "-s",
          test_format("%ld", (long)scene->first_s), "-e",
          test_format("%ld", (long)scene->first_s + 500 * STEP_S))
          .out;
  for (long record = 2; record <= 501; record++)
    assert_contains(rows,
                    test_format("%ld: %.10e",
                                (long)scene->first_s + (record - 1) * STEP_S,
                                (double)(base + record) / 10));
}

static int start_victoria_metrics(int graphite_port) {
  int port = loopback_port();
  START("victoria-metrics",
        test_format("-storageDataPath=%s", scratch_path("metrics")),
        test_format("-httpListenAddr=127.0.0.1:%d", port),
        test_format("-graphiteListenAddr=127.0.0.1:%d", graphite_port));
  loopback_await(port);
  loopback_await(graphite_port);
  return port;
}

static const char *export_records(int port) {
  const char *match =
      "match[]={__name__=\"test.instrument-kiln.temperature-logged_measured\"}";
  RUN("curl", "-s", "--noproxy", "*",
      test_format("http://127.0.0.1:%d/internal/force_flush", port));
  return RUN("curl", "-s", "--noproxy", "*",
             test_format("http://127.0.0.1:%d/api/v1/export/csv", port), "-d",
             "format=__timestamp__:unix_s,__value__", "-d", match)
      .out;
}

static bool victoria_metrics_has(const struct scene *scene, int port,
                                 long records) {
  const char *rows = export_records(port);
  for (long record = 1; record <= records; record++)
    if (!strstr(rows, test_format("%ld,%g\n",
                                  (long)scene->first_s + (record - 1) * STEP_S,
                                  (double)(1000 + record) / 10)))
      return false;
  return true;
}

/* librrd moves a file's row pointer before its time, in place. A kill between
 * the two shifts every older row, whoever sent the value. So this stops the
 * daemon where it is, and lets it go on if it has an RRD file mapped. */
static bool freeze_outside_librrd(struct collectd *collectd) {
  pid_t pid = process_id(collectd_process(collectd));
  assert_int_equal(kill(pid, SIGSTOP), 0);
  assert_int_equal(waitid(P_PID, (id_t)pid, &(siginfo_t){0}, WSTOPPED), 0);
  const char *maps = file_read(test_format("/proc/%d/maps", pid));
  assert_contains(maps, "librrd");
  if (!strstr(maps, ".rrd\n"))
    return true;
  assert_int_equal(kill(pid, SIGCONT), 0);
  return false;
}

static void
all_records_reach_both_stores_despite_a_stop_and_a_kill(void **state) {
  (void)state;
  int graphite_port = loopback_port(),
      port = start_victoria_metrics(graphite_port);
  struct scene scene = set_scene(
      1, test_format("%s%s", rrd_writer(), graphite_writer(graphite_port)));
  struct collectd *collectd = collectd_start(scene.config);
  collectd_await_value(collectd, LOGGED, 100.1);
  collectd_stop(collectd);
  for (int i = 0; i < 500; i++)
    simulator_apply(scene.sim, "logger kiln add");

  collectd = collectd_start(scene.config);
  collectd_await_above(collectd, LOGGED, 105);
  collectd_stop(collectd);
  size_t sent = assert_in_order(collectd, LOGGED, 1);

  collectd = collectd_start(scene.config);
  collectd_await_above(collectd, LOGGED, (double)(1050 + sent) / 10);
  WAIT_UNTIL(freeze_outside_librrd(collectd), "librrd to finish an update");
  collectd_kill(collectd);
  assert_in_range(assert_in_order(collectd, LOGGED, sent), sent + 50, 500);

  collectd = collectd_start(scene.config);
  collectd_await_value(collectd, LOGGED, 150.1);
  collectd_stop(collectd);
  assert_rrd_is_whole(&scene, "temperature-logged_measured", 1000);
  assert_rrd_is_whole(&scene, "temperature-logged_setpoint", 2000);
  WAIT_UNTIL(victoria_metrics_has(&scene, port, 501),
             "all records in VictoriaMetrics");
}

static void a_late_database_gets_every_record_once(void **state) {
  (void)state;
  int graphite_port = loopback_port();
  struct scene scene =
      set_scene_with(30, "DatalogWriter \"write_graphite/metrics\"\n",
                     graphite_writer(graphite_port));
  struct collectd *collectd = collectd_start(scene.config);
  collectd_await_notification(collectd, SEEN_WARNING, "kiln/*datalog",
                              "write_graphite/metrics does not take");
  collectd_stop(collectd);
  assert_int_equal(collectd_values(collectd, LOGGED).count, 0);

  collectd = collectd_start(scene.config);
  collectd_await_notification(collectd, SEEN_WARNING, "kiln/*datalog",
                              "does not take");
  int port = start_victoria_metrics(graphite_port);
  collectd_await_value(collectd, LOGGED, 103);
  collectd_await_notification(collectd, SEEN_OKAY, "kiln/*datalog",
                              "taken again");
  collectd_stop(collectd);
  assert_int_equal(assert_in_order(collectd, LOGGED, 0), 30);
  assert_int_equal(collectd_count_log(collectd, "too old"), 0);
  WAIT_UNTIL(victoria_metrics_has(&scene, port, 30), "all records");
  size_t lines = 0;
  for (const char *at = export_records(port); *at; at++)
    lines += *at == '\n';
  assert_int_equal(lines, 30);
}

static void the_named_writer_needs_no_place_in_a_chain(void **state) {
  (void)state;
  struct scene scene =
      set_scene_with(3, "DatalogWriter \"witness\"\n",
                     "<Chain \"PostCache\">\nTarget \"stop\"\n</Chain>\n");
  struct collectd *collectd = collectd_start(scene.config);
  collectd_await_value(collectd, LOGGED, 100.3);
  assert_int_equal(assert_in_order(collectd, LOGGED, 0), 3);
}

static void a_name_that_no_writer_has_is_refused(void **state) {
  (void)state;
  const char *log =
      collectd_refusal(set_scene_with(1, "DatalogWriter \"write_graphite\"\n",
                                      graphite_writer(loopback_port()))
                           .config);
  assert_contains(
      log, "no writer has the name \"write_graphite\"; this collectd has \"");
  assert_contains(log, "\"write_graphite/metrics\"");
}

/* It fails for each value that is not its newest. */
static void rrdtool_does_not_stall_on_a_clock_that_was_set_back(void **state) {
  (void)state;
  struct scene scene =
      set_scene_with(2, "DatalogWriter \"rrdtool\"\n", rrd_writer());
  simulator_apply(
      scene.sim, "logger kiln fill 2 2026-01-01T00:00 10; logger kiln add now");
  struct collectd *collectd = collectd_start(scene.config);
  collectd_await_value(collectd, LOGGED, 100.5);
  assert_int_equal(assert_in_order(collectd, LOGGED, 0), 5);
}

static void a_full_write_queue_drops_no_record(void **state) {
  (void)state;
  struct collectd *collectd = collectd_start(
      set_scene(25, "WriteQueueLimitHigh 1\nWriteQueueLimitLow 0\n").config);
  collectd_await_value(collectd, LOGGED, 102.5);
  collectd_await_log(collectd, "Dropping");
  assert_int_equal(assert_in_order(collectd, LOGGED, 0), 25);
}

static void a_cooling_kiln_is_no_restart_to_check_uptime(void **state) {
  (void)state;
  struct scene scene = set_scene(3, "LoadPlugin check_uptime\n");
  for (int i = 0; i < 3; i++)
    simulator_apply(scene.sim, "logger kiln record %d %d 0 0 2026 1 1 0 %d", i,
                    900 + i, 30 - 10 * i);
  struct collectd *collectd = collectd_start(scene.config);
  collectd_await_value(collectd, LOGGED, 90);
  collectd_stop(collectd);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_ANY, "*", "restarted"), 0);
}

static void records_wait_for_the_kernels_word_on_the_time(void **state) {
  (void)state;
  struct scene scene = set_scene(2, "");
  simulator_apply(scene.sim, "clock kiln 2098-01-01T00:00");
  struct collectd *collectd = collectd_start_with(
      (struct collectd_options){.preload = TEST_BUILD_DIR
                                "/tests/modules/.libs/time_service.so"},
      scene.config);
  collectd_await_notification(collectd, SEEN_WARNING, "kiln/*clock",
                              "is in doubt: the instrument shows 2098-01-01");
  collectd_await_more(collectd, "kiln/temperature-measured", 8);
  assert_int_equal(collectd_values(collectd, LOGGED).count, 0);
  scratch_write("collectd/synchronised", "");
  collectd_await_value(collectd, LOGGED, 100.2);
  collectd_await_notification(collectd, SEEN_OKAY, "kiln/*clock",
                              "right again");
}

static const char *chain(const char *name, const char *target,
                         const char *rest) {
  return test_format(
      "LoadPlugin match_regex\nLoadPlugin target_set\n<Chain \"%s\">\n<Rule>\n"
      "<Match \"regex\">\nTypeInstance "
      "\"^logged_setpoint$\"\n</Match>\n%s</Rule>\n%s</Chain>\n",
      name, target, rest);
}

static void run_through(const char *config, const char *identifier) {
  struct collectd *collectd = collectd_start(set_scene(4, config).config);
  collectd_await_value(collectd, LOGGED, 100.4);
  collectd_stop(collectd);
  assert_int_equal(assert_in_order(collectd, LOGGED, 0), 4);
  assert_int_equal(collectd_values(collectd, "kiln/*logged_setpoint").count, 0);
  if (identifier)
    assert_int_equal(collectd_values(collectd, identifier).count, 4);
}

static void a_dropped_series_holds_up_no_other(void **state) {
  (void)state;
  run_through(chain("PreCache", "Target \"stop\"\n", ""), NULL);
}

static void a_renamed_series_arrives(void **state) {
  (void)state;
  run_through(chain("PreCache",
                    "<Target \"set\">\nTypeInstance \"wanted\"\n</Target>\n",
                    ""),
              "kiln/temperature-wanted");
}

static void a_chain_may_name_its_writers(void **state) {
  (void)state;
  run_through(chain("PostCache", "Target \"stop\"\n",
                    "<Target \"write\">\nPlugin \"witness\"\n</Target>\n"),
              NULL);
}

/* Included, because the harness knows only its own plugins' folders. */
static const char *load_module(const char *name) {
  return test_format(
      "Include \"%s\"\n",
      scratch_write(
          "module.conf",
          test_format("PluginDir \"%s/tests/modules/.libs\"\nLoadPlugin %s\n",
                      TEST_BUILD_DIR, name)));
}

static void
a_writer_that_hangs_holds_up_neither_polls_nor_the_stop(void **state) {
  (void)state;
  struct collectd *collectd =
      collectd_start(set_scene_with(3, "DatalogWriter \"stuck_writer\"\n",
                                    load_module("stuck_writer"))
                         .config);
  collectd_await_log(collectd, "stuck_writer: hangs");
  collectd_await_more(collectd, "kiln/temperature-measured", 5);
  collectd_stop(collectd);
  assert_int_equal(collectd_values(collectd, LOGGED).count, 0);
  assert_false(
      file_contains(scratch_path("collectd/instrument-kiln.state"), "logger:"));
}

static void a_slow_writer_gets_each_record_in_turn(void **state) {
  const char *config = set_scene(3, "").config;
  struct collectd *collectd = collectd_start(
      *state ? test_format("%s%s", load_module("slow_writers"), config)
             : test_format("%s%s", config, load_module("slow_writers")));
  collectd_await_log(collectd, "slow_writers: 100.3");
  collectd_stop(collectd);
  const char *log = collectd_log(collectd);
  assert_int_equal(collectd_count_log(collectd, "slow_writers: "), 6);
  assert_int_equal(collectd_count_log(collectd, "overtaken"), 0);
  assert_contains(strstr(log, "slow_writers: 100.2"), "slow_writers: 100.3");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(all_records_reach_both_stores_despite_a_stop_and_a_kill),
      TEST_WITH("a slow writer loaded first",
                a_slow_writer_gets_each_record_in_turn, "first"),
      TEST_WITH("a slow writer loaded last",
                a_slow_writer_gets_each_record_in_turn, NULL),
      TEST(a_late_database_gets_every_record_once),
      TEST(the_named_writer_needs_no_place_in_a_chain),
      TEST(a_name_that_no_writer_has_is_refused),
      TEST(rrdtool_does_not_stall_on_a_clock_that_was_set_back),
      TEST(a_full_write_queue_drops_no_record),
      TEST(a_cooling_kiln_is_no_restart_to_check_uptime),
      TEST(records_wait_for_the_kernels_word_on_the_time),
      TEST(a_writer_that_hangs_holds_up_neither_polls_nor_the_stop),
      TEST(a_dropped_series_holds_up_no_other),
      TEST(a_renamed_series_arrives),
      TEST(a_chain_may_name_its_writers)};
  return RUN_TESTS(tests);
}
