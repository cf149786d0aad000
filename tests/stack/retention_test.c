/* The examples in conf.d/retention: a firing of five years ago, through the
 * real collectd into real stores, can still be read. */
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define ROW_S 600
#define ROWS 12
#define FIVE_YEARS_S (1826L * 24 * 3600)

static long firing_start_s(void) {
  return (time(NULL) - FIVE_YEARS_S) / ROW_S * ROW_S;
}

/* It rises by 100 °C a row. */
static long temperature_of(long row) { return 100 * row; }

/* Each value is for the step that it ends. */
static void put_firing(struct collectd *collectd, const char *name,
                       long start_s, long step_s) {
  char *values = "";
  for (long at_s = 0; at_s <= (long)ROWS * ROW_S; at_s += step_s)
    values = test_format("%s %ld:%ld", values, start_s + at_s,
                         temperature_of((at_s + ROW_S - 1) / ROW_S));
  assert_status(
      RUN("sh", "-c",
          test_format("collectdctl -s %s putval test/instrument-kiln/%s "
                      "interval=%ld %s",
                      collectd_socket(collectd), name, step_s, values)),
      0);
}

static long size_of(const char *path) {
  struct stat status;
  assert_int_equal(stat(path, &status), 0);
  return (long)status.st_size;
}

static void rrd_files_keep_a_firing(void **state) {
  long step_s = strtol(*state, NULL, 10), start_s = firing_start_s();
  /* One write thread keeps the burst in order. */
  struct collectd *collectd = collectd_start(
      test_format("WriteThreads 1\n%s",
                  example_adapt(example_read("retention/rrdtool.conf"),
                                "/var/lib/collectd/rrd", scratch_path("rrd"))));
  put_firing(collectd, "temperature-measured", start_s, step_s);
  collectd_putval(collectd, "test/instrument-kiln/temperature-measured",
                  (double)step_s, "20");
  collectd_await_value(collectd, "kiln/temperature-measured", 20);
  collectd_stop(collectd);

  const char *path =
      scratch_path("rrd/test/instrument-kiln/temperature-measured.rrd");
  assert_true(strtol(RUN("rrdtool", "last", path).out, NULL, 10) >=
              start_s + FIVE_YEARS_S);
  const char *rows = RUN("rrdtool", "fetch", path, "AVERAGE", "-s",
                         test_format("%ld", start_s), "-e",
                         test_format("%ld", start_s + (long)ROWS * ROW_S))
                         .out;
  for (long row = 1; row <= ROWS; row++)
    assert_contains(rows, test_format("%ld: %.10e", start_s + row * ROW_S,
                                      (double)temperature_of(row)));
  assert_in_range(size_of(path), 12600000, 12700000);
}

/* It listens on loopback only. */
static int start_carbon(void) {
  int port = loopback_port();
  const char *folder = scratch_path("carbon");
  scratch_write("carbon/storage-schemas.conf",
                example_read("retention/storage-schemas.conf"));
  scratch_write("carbon/storage-aggregation.conf",
                example_read("retention/storage-aggregation.conf"));
  const char *config = test_format(
      "[cache]\nSTORAGE_DIR = %s\nCONF_DIR = %s\nLOG_DIR = %s\nPID_DIR = %s\n"
      "LOCAL_DATA_DIR = %s\nUSER =\nENABLE_TAGS = False\n"
      "MAX_CREATES_PER_MINUTE = inf\nCARBON_METRIC_INTERVAL = 0\n"
      "LINE_RECEIVER_INTERFACE = 127.0.0.1\nLINE_RECEIVER_PORT = %d\n"
      "PICKLE_RECEIVER_PORT = 0\n"
      "CACHE_QUERY_INTERFACE = 127.0.0.1\nCACHE_QUERY_PORT = %d\n",
      folder, folder, folder, folder, folder, port, loopback_port());
  START("carbon-cache", "--nodaemon", "--config",
        scratch_write("carbon/carbon.conf", config), "start");
  loopback_await(port);
  return port;
}

static const char *whisper_path(const char *name) {
  return scratch_path(test_format("carbon/test/instrument-kiln/%s.wsp", name));
}

/* From before the first month, so from the ten-minute points. */
static bool whisper_has(const char *name, long time_s, long value) {
  long coarse_s = time(NULL) - 31L * 24 * 3600;
  const char *rows =
      RUN("whisper-fetch",
          test_format("--from=%ld",
                      time_s < coarse_s ? time_s - ROW_S : coarse_s),
          test_format("--until=%ld", time_s + 1), whisper_path(name))
          .out;
  return strstr(rows, test_format("%ld\t%ld.000000", time_s, value));
}

static void graphite_keeps_a_firing_and_its_alarms(void **state) {
  (void)state;
  long start_s = firing_start_s(), recent_s = start_s + FIVE_YEARS_S - ROW_S;
  struct collectd *collectd = collectd_start(test_format(
      "<LoadPlugin write_graphite>\nFlushInterval 0.2\n</LoadPlugin>\n"
      "<Plugin write_graphite>\n<Node \"g\">\nHost \"127.0.0.1\"\nPort \"%d\"\n"
      "</Node>\n</Plugin>\n",
      start_carbon()));
  put_firing(collectd, "temperature-logged_measured", start_s, ROW_S);
  static const char *const names[] = {"temperature-logged_measured",
                                      "bool-alarm", "bool-up"};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++)
    assert_status(RUN("collectdctl", "-s", collectd_socket(collectd), "putval",
                      test_format("test/instrument-kiln/%s", names[i]),
                      "interval=10", test_format("%ld:0", recent_s),
                      test_format("%ld:1", recent_s + 10)),
                  0);

  WAIT_UNTIL(
      whisper_has(names[0], start_s + (long)ROWS * ROW_S, temperature_of(ROWS)),
      "the old firing");
  WAIT_UNTIL(whisper_has(names[0], recent_s, 1), "a lone record");
  WAIT_UNTIL(whisper_has(names[1], recent_s, 1), "a short alarm");
  WAIT_UNTIL(whisper_has(names[2], recent_s, 0), "a short outage");
  assert_in_range(size_of(whisper_path(names[0])), 6200000, 6300000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("RRD, live values", rrd_files_keep_a_firing, "10"),
      TEST_WITH("RRD, logger records", rrd_files_keep_a_firing, "600"),
      TEST(graphite_keeps_a_firing_and_its_alarms)};
  return RUN_TESTS(tests);
}
