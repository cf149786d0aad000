/* The options, and the jobs in the real collectd. */
#include "tests/support/support.h"

#include <time.h>

static const char *refusal(const char *model, const char *options) {
  return collectd_refusal(collectd_one_bus(
      test_format("Host \"127.0.0.1\"\nPort %d\n", loopback_port()),
      collectd_instrument("kiln", model, 1, options)));
}

static void refuses_options_that_do_not_fit(void **state) {
  (void)state;
  static const char *const rows[][3] = {
      {"ht40t", "Datalog true\n", "Datalog: the model ht40t has no logger"},
      {"htceramic", "DatalogWriter \"csv\"\n",
       "DatalogWriter needs Datalog true"},
      {"ht40a", "SyncClock true\nWritable true\n",
       "SyncClock: the model ht40a has no clock"},
      {"ht40t", "SyncClock true\n", "needs Writable true"},
      {"ecograph-t", "WatchSettings true\n", "has no settings"},
      {"ht40t", "TimeZone \"Europe/Prag\"\n", "did you mean \"Europe/Prague\""},
      {"htceramic",
       "Datalog true\n<Point \"measured\">\nName "
       "\"logged_measured\"\n</Point>\n",
       "duplicate identifier"},
      {"htceramic",
       "<Point \"step\">\nName \"consumption_total\"\nType "
       "\"derive\"\n</Point>\n",
       "duplicate identifier"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    assert_contains(refusal(rows[i][0], rows[i][1]), rows[i][2]);
}

static const char *config(struct sim *sim, const char *instruments) {
  return collectd_one_bus(test_format("%sGap 0\n", simulator_link(sim, "bus")),
                          instruments);
}

/* Kathmandu is 5:45 ahead all year. */
static void assert_kathmandu_time(int year, int month, int day, int hour,
                                  int minute) {
  struct tm shown = {.tm_year = year - 1900,
                     .tm_mon = month - 1,
                     .tm_mday = day,
                     .tm_hour = hour,
                     .tm_min = minute};
  assert_in_range(time(NULL) + 20700 - timegm(&shown) + 60, 0, 240);
}

static void sets_the_clocks_of_all_three_families(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus pty pacing off gap 0; instrument a htceramic 1; instrument b "
      "ht40t 2;"
      "instrument c apoelmos-ap21-program 3; clock a 2020-01-31T10:00;"
      "clock b 2020-01-31T10:00; clock c 2020-01-31T10:00");
  const char *options =
      "SyncClock true\nWritable true\nTimeZone \"Asia/Kathmandu\"\n";
  struct collectd *collectd = collectd_start(config(
      sim, test_format(
               "%s%s%s", collectd_instrument("a", "htceramic", 1, options),
               collectd_instrument("b", "ht40t", 2, options),
               collectd_instrument("c", "apoelmos-ap21-program", 3, options))));
  WAIT_UNTIL(collectd_count_log(collectd, "clock set from 2020-01-31 10:0") ==
                 3,
             "three clocks");
  int a[5], b[5], c[4];
  for (unsigned i = 0; i < 5; i++) {
    a[i] = sim_get(sim, "a", SIM_HOLDING, 500 + i);
    b[i] = sim_get(sim, "b", SIM_HOLDING, 500 + i);
  }
  for (unsigned i = 0; i < 4; i++)
    c[i] = sim_get(sim, "c", SIM_INPUT, 0x10F + i);
  assert_kathmandu_time(a[0], a[1], a[2], a[3], a[4]);
  assert_kathmandu_time(2000 + b[0], b[1], b[2], b[3], b[4]);
  assert_kathmandu_time(2000 + c[3], c[2] >> 8, c[2] & 0xFF, c[1] & 0xFF,
                        c[0] >> 8);
  assert_int_equal(sim_count(sim, "bus", SIM_IMPOSSIBLE_DATES), 0);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_ANY, "*", "clock"), 0);
}

static void a_test_run_writes_nothing(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus pty pacing off; instrument kiln htceramic 1;"
                      "clock kiln 2020-01-31T10:00; logger kiln add now");
  struct collectd *collectd = collectd_start_with(
      (struct collectd_options){.mode = COLLECTD_READ_ONCE},
      config(sim, collectd_instrument(
                      "kiln", "htceramic", 1,
                      "SyncClock true\nWritable true\nDatalog true\n")));
  assert_true(sim_count(sim, "kiln", SIM_REQUESTS) > 0);
  assert_int_equal(sim_count(sim, "kiln", SIM_WRITES), 0);
  assert_int_equal(sim_count(sim, "kiln", SIM_LOGGER_READS), 0);
  assert_false(file_exists(
      test_format("%s/instrument-kiln.state", collectd_folder(collectd))));
}

static void tells_a_panel_change_from_a_routes_write(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus pty pacing off; instrument kiln ht40a 1");
  struct collectd *collectd = collectd_start(test_format(
      "%sLoadPlugin write_instrument\n<Plugin write_instrument>\n<Route "
      "\"r\">\n"
      "From \"test/manual/gauge\"\nInstrument \"kiln\"\nPoint \"setpoint1\"\n"
      "Min 0\nMax 90\n</Route>\n</Plugin>\n",
      config(sim, collectd_instrument("kiln", "ht40a", 1,
                                      "WatchSettings true\nWritable true\n"))));
  simulator_await_requests(sim, "kiln", 40);
  collectd_putval(collectd, "test/manual/gauge", 60, "80");
  WAIT_UNTIL(sim_get(sim, "kiln", SIM_HOLDING, 100) == 800, "the route");
  simulator_await_requests(sim, "kiln", 40);
  simulator_apply(sim, "set kiln 100 900");
  collectd_await_notification(collectd, SEEN_WARNING,
                              "kiln/temperature-setpoint1",
                              "from 80 °C to 90 °C");
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_ANY, "*", "was changed"), 1);
}

static void the_energy_total_outlives_a_restart(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus pty pacing off; instrument kiln htceramic 1; set kiln 50 9999");
  const char *text =
      config(sim, collectd_instrument("kiln", "htceramic", 1, ""));
  struct collectd *collectd = collectd_start(text);
  collectd_await_value(collectd, "kiln/derive-consumption_total", 9999);
  collectd_stop(collectd);
  simulator_apply(sim, "set kiln 50 3");
  collectd_await_value(collectd_start(text), "kiln/derive-consumption_total",
                       10003);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(refuses_options_that_do_not_fit),
      TEST(sets_the_clocks_of_all_three_families),
      TEST(a_test_run_writes_nothing),
      TEST(tells_a_panel_change_from_a_routes_write),
      TEST(the_energy_total_outlives_a_restart)};
  return RUN_TESTS(tests);
}
