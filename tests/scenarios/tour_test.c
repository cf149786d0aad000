/* One collectd through most of what both plugins do, on all three kinds of
 * link. CI runs it under valgrind as well. */
#include "tests/scenarios/scene.h"

static const char *bus_of(struct sim *sim, const char *line,
                          const char *options, const char *instruments) {
  return collectd_bus(
      line, test_format("%sTimeout 10\n%s", simulator_link(sim, line), options),
      instruments);
}

static struct collectd *start(struct sim *sim) {
  const char *buses = test_format(
      "Socket \"%s\"\n%s%s%s", scratch_path("socket"),
      bus_of(sim, "serial", "",
             collectd_instrument("kiln", "htceramic", 12,
                                 "Datalog true\nTimeZone \"UTC\"")),
      bus_of(sim, "ethernet", "",
             collectd_instrument("rec", "ecograph-t", 1, "Writable true")),
      bus_of(sim, "server", "Framing \"rtu\"",
             test_format(
                 "%s%s",
                 collectd_instrument("gas", "il-rg-1", 1, "WatchSettings true"),
                 collectd_instrument("tank", "apoelmos-ap21", 2, ""))));
  return collectd_start(test_format(
      "Interval 1\n%sLoadPlugin write_instrument\n<Plugin write_instrument>\n"
      "<Route \"r\">\nFrom \"test/instrument-kiln/temperature-measured\"\n"
      "Instrument \"rec\"\nPoint \"universal5\"\n</Route>\n</Plugin>",
      collectd_plugin(buses)));
}

SCENARIO(a_plant_with_every_vendor) {
  struct sim *sim =
      simulator_start("line serial pty %s; instrument kiln htceramic 12;"
                      "logger kiln fill 2 2025-01-01T00:00 10;"
                      "line ethernet tcp 0; instrument rec ecograph-t 1;"
                      "line server rtu-over-tcp 0; instrument gas il-rg-1 1;"
                      "instrument tank apoelmos-ap21 2",
                      scratch_path("adapter"));
  struct collectd *collectd = start(sim);
  collectd_await_value(collectd, "gas/gauge-refrigerant", 120);
  collectd_await_value(collectd, "tank/gauge-measured1", 21.5);
  collectd_await_value(collectd, "rec/gauge-universal5", 23.4);
  collectd_await_value(collectd, "kiln/temperature-logged_measured", 100.2);
  collectd_await_above(collectd, "rec/response_time", 0);
  collectd_await_above(collectd, "rec/total_requests", 5);

  simulator_apply(sim, "set kiln 20 -22001");
  collectd_await_notification(collectd, SEEN_FAILURE,
                              "kiln/temperature-measured", "-22001");
  collectd_await_value(collectd, "rec/gauge-universal5_quality", 2);

  simulator_apply(sim, "replug serial; replug ethernet; set kiln 20 9001;"
                       "fault gas bad-crc count 1");
  collectd_await_value(collectd, "rec/gauge-universal5", 900.1);
  collectd_await_above(collectd, "gas/errors-crc", 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(a_plant_with_every_vendor)};
  return RUN_TESTS(tests);
}
