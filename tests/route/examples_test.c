/* The examples that write, and writing to a server that is not ours. */
#include "tests/support/support.h"

#include <string.h>

static char *replace(const char *text, const char *old, const char *new) {
  const char *at = strstr(text, old);
  if (!at)
    test_fail("no %s in the example", old);
  return test_format("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static char *example(const char *name, struct sim *sim) {
  return replace(file_read(test_format("%s/conf.d/%s", TEST_SOURCE_DIR, name)),
                 "Device \"/dev/ttyUSB0\"", simulator_link(sim, "serial"));
}

static void the_recorder_shows_the_kiln(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line serial pty; instrument kiln htceramic 1; set kiln "
                      "20 8505; set kiln 25 1;"
                      "line tcp tcp 0; instrument rec ecograph-t 1");
  struct collectd *collectd = collectd_start(
      replace(example("recorder-feed.conf", sim),
              "Host \"192.0.2.10\"\n    Port 502", simulator_link(sim, "tcp")));
  collectd_await_value(
      collectd, "workshop/instrument-feed_recorder/gauge-universal5", 850.5);
  collectd_await_value(collectd,
                       "workshop/instrument-feed_recorder/bool-digital1", 1);
  simulator_apply(sim, "set kiln 20 -22001");
  collectd_await_value(
      collectd, "workshop/instrument-feed_recorder/gauge-universal5_quality",
      2);
  assert_int_equal(sim_count(sim, "kiln", SIM_WRITES), 0);
}

static void the_zones_follow_the_master(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line serial pty; instrument master htceramic 1; set master 21 9000");
  for (int zone = 2; zone <= 3; zone++)
    simulator_apply(
        sim,
        "instrument zone%d ht40b %d; set zone%d 101 1; set zone%d 252 13000",
        zone, zone, zone, zone);
  struct collectd *collectd = collectd_start(example("multi-zone.conf", sim));
  collectd_await_value(collectd,
                       "workshop/instrument-zone2/temperature-setpoint", 900);
  collectd_await_value(collectd,
                       "workshop/instrument-zone3/temperature-setpoint", 895);

  simulator_apply(sim, "set master 21 -22000");
  collectd_await_notification(collectd, SEEN_FAILURE,
                              "workshop/write_instrument-zone2/*", "absent");
  assert_true(sim_await(sim, "zone2", SIM_FEED_TIMEOUTS, 1, TEST_DEADLINE_S));
  assert_int_equal(sim_get(sim, "zone2", SIM_HOLDING, 1100), 9000);
  assert_int_equal(sim_count(sim, "serial", SIM_GAP_VIOLATIONS), 0);
}

static void mbpoll_reads_what_we_wrote_to_pymodbus(void **state) {
  (void)state;
  const char *port = test_format("%d", loopback_port());
  process_await_output(
      START(
          "/usr/bin/python3",
          test_format("%s/tests/scenarios/pymodbus_server.py", TEST_SOURCE_DIR),
          "tcp", port),
      "ready");
  struct collectd *collectd = collectd_start(test_format(
      "%sLoadPlugin write_instrument\n<Plugin write_instrument>\n<Route "
      "\"r\">\n"
      "From \"test/source/gauge\"\nInstrument \"rec\"\nPoint "
      "\"universal6\"\n</Route>\n</Plugin>\n",
      collectd_one_bus(
          test_format("Host \"127.0.0.1\"\nPort %s\nTimeout 10\n", port),
          collectd_instrument("rec", "ecograph-t", 1,
                              "Writable true\nCollect \"universal6\"\n"))));
  collectd_await_value(collectd, "rec/bool-up", 1);
  collectd_putval(collectd, "test/source/gauge", 600, "123.456");
  collectd_await_value(collectd, "rec/gauge-universal6", 123.456);

  const char *out = RUN("mbpoll", "-1", "-0", "-t", "4:hex", "-r", "215", "-c",
                        "3", "-o", "10", "-p", port, "127.0.0.1")
                        .out;
  assert_contains(out, "[215]: \t0x0080\n[216]: \t0x42F6\n[217]: \t0xE979");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_recorder_shows_the_kiln),
      TEST(the_zones_follow_the_master),
      TEST(mbpoll_reads_what_we_wrote_to_pymodbus),
  };
  return RUN_TESTS(tests);
}
