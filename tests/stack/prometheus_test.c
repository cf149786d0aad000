/* conf.d/prometheus, with a real Prometheus that scrapes real collectd. */
#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/stack/servers.h"
#include "tests/stack/showroom.h"
#include "tests/support/support.h"

#include <time.h>

/* Returns Prometheus's port. rules_test.yml has the timing of the alerts. */
static int start_stack(const char *instruments) {
  struct server prometheus = server_start_prometheus();
  collectd_start(test_format("%s%s", instruments, prometheus.writer));
  return prometheus.port;
}

static const char *firing(const char *alert, const char *instrument) {
  return test_format("ALERTS{alertname=\"Instrument%s\", instance=\"test\", "
                     "instrument=\"%s\", alertstate=\"firing\"}",
                     alert, instrument);
}

static void await_end(int port, const char *expression) {
  WAIT_UNTIL(!database_has(port, expression), "the end of %s", expression);
}

/* Waits for an evaluation that began after this call. */
static void assert_still_firing(int port, const char *alert) {
  database_await(port, test_format("timestamp(%s) > %lld", alert,
                                   (long long)time(NULL) + 1));
}

static void promtool_accepts_the_configuration(void **state) {
  (void)state;
  assert_status(RUN("promtool", "check", "config",
                    (EXAMPLES "/prometheus/prometheus.yml")),
                0);
}

static void promtool_passes_the_rules(void **state) {
  (void)state;
  assert_status(RUN("promtool", "test", "rules",
                    (TEST_SOURCE_DIR "/tests/stack/rules_test.yml"),
                    (TEST_SOURCE_DIR "/tests/stack/rules_days_test.yml")),
                0);
}

static void each_trouble_raises_its_alert(void **state) {
  (void)state;
  struct sim *sim = showroom_start();
  simulator_apply(
      sim, "set ht40t 10 1; set ht40a 20 -22000; set htceramic 21 -22000;"
           "line slow rtu-over-tcp 0 baudrate 1200;"
           "instrument crowded ecograph-t 1;"
           "line other tcp 0; instrument mistaken ht40b 1");
  const char *slow = collectd_bus(
      "slow",
      test_format("%sFraming \"rtu\"\nTimeout 5", simulator_link(sim, "slow")),
      collectd_instrument("crowded", "ecograph-t", 1,
                          "Collect \"universal?\"\nInterval 0.1"));
  const char *other =
      collectd_bus("other", simulator_link(sim, "other"),
                   collectd_instrument("mistaken", "ht40t", 1, ""));
  int port = start_stack(
      test_format("%s%s", showroom_config(sim),
                  collectd_plugin(test_format("%s%s", slow, other))));
  database_await(port, firing("SensorFault", "ht40b"));
  database_await(port, firing("Fault", "ht40b"));
  database_await(port, firing("ValueDoubtful", "ht40a"));
  database_await(port, firing("SystemError", "ht40t"));
  database_await(port, firing("Misconfigured", "mistaken"));
  database_await(port, firing("Down", "absent"));
  database_await(port, firing("BusOverloaded", "bus_slow"));
  await_end(port, "ALERTS{instrument=~\"apoelmos.*|ecograph-t|htceramic|"
                  "il-rg-1\"}");
}

static void alarms_outlast_their_sensors(void **state) {
  (void)state;
  struct sim *sim = showroom_start();
  simulator_apply(sim, "set htceramic 20 13100; set ht40a 20 13100;"
                       "set il-rg-1 input 0x7530 0x09 900");
  int port = start_stack(showroom_config(sim));
  const char *const *alerts =
      WORDS(firing("OverTemperature", "htceramic"),
            firing("OverTemperature", "ht40a"), firing("GasAlarm", "il-rg-1"),
            firing("RefrigerantHigh", "il-rg-1"), firing("Alarm", "il-rg-1"));
  for (const char *const *alert = alerts; *alert; alert++)
    database_await(port, *alert);

  simulator_apply(sim, "set htceramic 20 -22001; fault to_ht40a closed;"
                       "set il-rg-1 input 0x7530 0 0");
  await_end(port, "collectd_instrument_temperature > 1300 or "
                  "collectd_instrument_gauge{type=\"refrigerant\"}");
  for (const char *const *alert = alerts; *alert; alert++)
    assert_still_firing(port, *alert);

  simulator_apply(sim, "set htceramic 20 9000; set ht40a 20 9000;"
                       "mend to_ht40a; set il-rg-1 input 0x7530 1 50");
  for (const char *const *alert = alerts; *alert; alert++)
    await_end(port, *alert);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(promtool_accepts_the_configuration),
      TEST(promtool_passes_the_rules),
      TEST(each_trouble_raises_its_alert),
      TEST(alarms_outlast_their_sensors),
  };
  return RUN_TESTS(tests);
}
