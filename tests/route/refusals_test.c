/* Routes that stop collectd at start. */
#include "tests/support/support.h"

#define BOUNDS "Min 0\nMax 100\n"
#define ROUTE(name, from, instrument, point, options)                          \
  "<Route \"" name "\">\nFrom \"" from "\"\nInstrument \"" instrument          \
  "\"\nPoint \"" point "\"\n" options "</Route>\n"
#define TO(instrument, point, options)                                         \
  ROUTE("r", "a/b/gauge", instrument, point, options)
#define ALSO(instrument, point) ROUTE("s", "a/c/gauge", instrument, point, "")

static const char *const mistakes[][2] = {
    {TO("locked", "setpoint1", BOUNDS), "does not have Writable true"},
    {TO("kiln", "setpoint1", ""), "needs Min and Max"},
    {TO("kiln", "setpoint1", "Min 0\n"), "needs Min and Max"},
    {TO("kiln", "setpoint1", "Min 9\nMax 1\n"), "Min is above Max"},
    {TO("kiln", "start", BOUNDS), "start is a command"},
    {TO("kiln", "password_service", BOUNDS), "is a password"},
    {TO("kiln", "measured", BOUNDS), "is read-only"},
    {TO("kiln", "clock_day", BOUNDS), "clock field"},
    {TO("gas", "baudrate", BOUNDS), "communication setting"},
    {TO("kiln", "setpont1", BOUNDS), "did you mean \"setpoint1\""},
    {TO("klin", "setpoint1", BOUNDS), "did you mean \"kiln\""},
    {TO("rec", "universal1", "MinIntervall 5\n"),
     "did you mean \"MinInterval\""},
    {TO("rec", "universal1", "DataSource \"valu\"\n"),
     "did you mean \"value\""},
    {TO("rec", "universal1", "") TO("rec", "universal2", ""), "duplicate name"},
    {TO("rec", "universal1", "") ALSO("rec", "universal1"), "cannot share"},
    {TO("rec", "universal1", "") ALSO("rec", "universal1_64"), "cannot share"},
    {TO("rec", "digital2_input", "") ALSO("rec", "digital_inputs"),
     "cannot share"},
    {ROUTE("r", "test/instrument-rec/temperature-oven", "rec", "universal1",
           ""),
     "would feed itself"},
    {ROUTE("r", "test/instrument-rec/bool-digital1", "rec", "digital_inputs",
           ""),
     "would feed itself"},
    {ROUTE("r", "test/instrument-rec/gauge-universal2", "rec", "universal3", "")
         ROUTE("s", "test/instrument-rec/gauge-universal3", "rec", "universal2",
               ""),
     "by way of the route \"s\""},
    {ROUTE("r", "test/instrument-kiln/temperature-setpoint", "kiln",
           "setpoint1", BOUNDS),
     "setpoint1 would feed itself"},
    {ROUTE("r", "test/instrument-zone/temperature-setpoint", "zone",
           "remote_setpoint", ""),
     "remote_setpoint would feed itself"},
    {ROUTE("r", "test/instrument-zone/percent-output1", "zone", "power_limit",
           ""),
     "power_limit would feed itself"},
    {ROUTE("q", "a/b/gauge", "zone", "remote_offset", BOUNDS) ROUTE(
         "r", "test/instrument-zone/temperature-setpoint", "kiln", "setpoint1",
         BOUNDS) ROUTE("s", "test/instrument-kiln/temperature-setpoint", "zone",
                       "remote_setpoint", ""),
     "by way of the route \"s\""},
    {ROUTE("r", "test/instrument-kiln/gauge-measured", "rec", "universal1", ""),
     "did you mean \"temperature-measured\""},
    {ROUTE("r", "test/instrument-kiln/temperature-mesured", "rec", "universal1",
           ""),
     "did you mean \"temperature-measured\""},
    {ROUTE("r", "test/instrument-kiln/temperature-setpoint1", "rec",
           "universal1", ""),
     "not collected"},
    {ROUTE("r", "a/*/gauge", "rec", "universal1", ""), "one exact identifier"},
    {ROUTE("r", "b/gauge", "rec", "universal1", ""), "one exact identifier"},
    {ROUTE("r", "a/b/gaueg", "rec", "universal1", ""), "no type \"gaueg\""},
    {ROUTE("r", "a/load/load", "rec", "universal1", ""), "DataSource"},
};

static void each_mistake_is_named_in_either_order(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus tcp 0; instrument kiln htceramic 1");
  const char *instruments = collectd_one_bus(
      simulator_link(sim, "bus"),
      test_format(
          "%s%s%s%s%s",
          collectd_instrument("zone", "ht40b", 5, "Writable true\n"),
          collectd_instrument("kiln", "htceramic", 1, "Writable true\n"),
          collectd_instrument("locked", "htceramic", 2, ""),
          collectd_instrument("gas", "il-rg-1", 3, "Writable true\n"),
          collectd_instrument("rec", "ecograph-t", 4,
                              "Writable true\n<Point \"universal1\">\nName "
                              "\"oven\"\nType \"temperature\"\n</Point>\n")));
  for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
    const char *routes = test_format(
        "LoadPlugin write_instrument\n<Plugin write_instrument>\n%s</Plugin>\n",
        mistakes[i][0]);
    for (int order = 0; order < 2; order++) {
      const char *log = collectd_refusal(test_format(
          "%s%s", order ? routes : instruments, order ? instruments : routes));
      assert_contains(log, "<Route \"");
      assert_contains(log, mistakes[i][1]);
    }
  }
  assert_int_equal(sim_count(sim, "bus", SIM_REQUESTS), 0);
}

static void a_stock_block_of_the_same_unit_closes_a_loop(void **state) {
  (void)state;
  struct sim *sim = simulator_start("line bus tcp 0; instrument zone ht40b 5");
  const char *blocks = test_format(
      "%s<Data \"v\">\nRegisterBase 21\nType gauge\n</Data>\n<Host "
      "\"h\">\nAddress \"127.0.0.1\"\nPort %d\n<Slave 5>\nCollect "
      "\"v\"\n</Slave>\n</Host>\n",
      collectd_bus("bus", simulator_link(sim, "bus"),
                   collectd_instrument("zone", "ht40b", 5, "Writable true\n")),
      sim_port(sim, "bus"));
  assert_contains(
      collectd_refusal(test_format(
          "%sLoadPlugin write_instrument\n<Plugin "
          "write_instrument>\n%s</Plugin>\n",
          collectd_plugin(blocks),
          ROUTE("r", "h/modbus-slave_5/gauge", "zone", "remote_setpoint", ""))),
      "remote_setpoint would feed itself");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(each_mistake_is_named_in_either_order),
      TEST(a_stock_block_of_the_same_unit_closes_a_loop),
  };
  return RUN_TESTS(tests);
}
