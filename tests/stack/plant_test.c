/* conf.d/plant, end to end on loopback: a line's collectd, the encrypted
 * network plugin, a central collectd without our plugins, and VictoriaMetrics.
 */
#include "tests/stack/centre.h"
#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/stack/showroom.h"
#include "tests/support/support.h"

#include <time.h>

static struct collectd *start_line(const char *folder, const char *network,
                                   const char *instruments) {
  return collectd_start_with((struct collectd_options){.folder = folder},
                             test_format("%s%s", network, instruments));
}

static const char *one_kiln(struct sim *sim, const char *name) {
  return collectd_one_bus(simulator_link(sim, "bus"),
                          collectd_instrument(name, "ht40a", 1, ""));
}

static void a_total_reaches_the_centre_with_every_digit(void **state) {
  (void)state;
  struct centre centre = centre_start("");
  struct sim *sim = showroom_start();
  simulator_apply(sim, "set ecograph-t 5800 channel 123456789.015625");
  start_line("line", centre_line_config(centre), showroom_config(sim));
  collectd_await_value(centre.collectd, "ecograph-t/gauge-universal1_total",
                       123456789.015625);
}

static void the_logger_reaches_the_central_database(void **state) {
  (void)state;
  struct centre centre = centre_start("");
  struct sim *sim = showroom_start();
  time_t first_s = (time(NULL) / 60 - 600) * 60;
  char first[32], now[32];
  strftime(first, sizeof first, "%FT%R", gmtime(&first_s));
  strftime(now, sizeof now, "%FT%T", gmtime(&(time_t){time(NULL)}));
  simulator_apply(sim, "clock htceramic %s; logger htceramic fill 20 %s 1", now,
                  first);
  start_line("line", centre_line_config(centre), showroom_config(sim));

  const char *records = "collectd_instrument_temperature{instrument="
                        "\"htceramic\", type=\"logged_measured\"}[1d]";
  database_await(centre.database_port,
                 test_format("count_over_time(%s) == 20 and "
                             "tfirst_over_time(%s) == %lld and "
                             "first_over_time(%s) == 100.1",
                             records, records, (long long)first_s, records));
}

static void notifications_and_silence_reach_the_centre(void **state) {
  (void)state;
  struct centre centre = centre_start("");
  struct sim *sim = simulator_start("line bus tcp 0; instrument kiln ht40a 1");
  struct collectd *line = start_line(
      "line", test_format("Interval 2\n%s", centre_line_config(centre)),
      one_kiln(sim, "Pec č.1"));
  database_await(centre.database_port,
                 "collectd_instrument_temperature{instance=\"test\", "
                 "instrument=\"Pec_č.1\", type=\"measured\"} == 23.4");

  const char *measured = "Pec č.1/temperature-measured";
  simulator_apply(sim, "set kiln 20 -22001");
  collectd_await_notification(centre.collectd, SEEN_FAILURE, measured,
                              "the sensor has failed (-22001)");
  database_await(centre.database_port,
                 "collectd_instrument_gauge{type=\"measured_quality\"} == 2");
  simulator_apply(sim, "set kiln 20 234");
  collectd_await_notification(centre.collectd, SEEN_OKAY, measured, "cleared");

  collectd_stop(line);
  collectd_await_notification(centre.collectd, SEEN_FAILURE, "Pec č.1/bool-up",
                              "has not been updated");
}

static void the_centre_takes_nothing_without_the_password(void **state) {
  (void)state;
  struct centre centre = centre_start("");
  struct sim *sim = simulator_start("line bus tcp 0; instrument kiln ht40a 1");
  const char *good = centre_line_config(centre);
  const char *const *wrong =
      WORDS(example_adapt(good, "change-this-password", "mistyped"),
            example_adapt(good, "\"Encrypt\"", "\"None\""));
  for (; *wrong; wrong++) {
    struct collectd *line = start_line("line", *wrong, one_kiln(sim, "wrong"));
    collectd_await_more(line, "wrong/temperature-measured", 5);
    collectd_stop(line);
  }
  start_line("line", good, one_kiln(sim, "right"));
  collectd_await_value(centre.collectd, "right/temperature-measured", 23.4);
  assert_int_equal(collectd_values(centre.collectd, "wrong/*").count, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_total_reaches_the_centre_with_every_digit),
      TEST(the_logger_reaches_the_central_database),
      TEST(notifications_and_silence_reach_the_centre),
      TEST(the_centre_takes_nothing_without_the_password),
  };
  return RUN_TESTS(tests);
}
