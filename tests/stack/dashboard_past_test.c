/* What the dashboards show of things that take hours. The values are put into
 * real databases with their past times. */
#include "tests/stack/centre.h"
#include "tests/stack/dashboards.h"
#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/stack/sample_page.h"
#include "tests/stack/servers.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define HOUR 3600
#define DAY 86400

enum protocol { TAGGED_GRAPHITE, GRAPHITE, INFLUXDB };

struct past {
  enum protocol protocol;
  FILE *file;
  long long now_s;
};

static struct past begin_past(enum protocol protocol) {
  struct past past = {protocol, fopen(scratch_path("past"), "w"), time(NULL)};
  assert_non_null(past.file);
  return past;
}

static void put(const struct past *past, const char *instrument,
                const char *type, const char *name, double value, int ago_s) {
  long long at_s = past->now_s - ago_s;
  if (past->protocol == TAGGED_GRAPHITE)
    fprintf(past->file,
            "x;host=test;plugin=instrument;plugin_instance=%s;type=%s;type_"
            "instance=%s %g %lld\n",
            instrument, type, name, value, at_s);
  else if (past->protocol == GRAPHITE)
    fprintf(past->file, "test.instrument-%s.%s-%s %g %lld\n", instrument, type,
            name, value, at_s);
  else
    fprintf(past->file,
            "instrument_value,host=test,instance=%s,type=%s,type_instance=%s "
            "value=%g %lld\n",
            instrument, type, name, value, at_s);
}

/* Each 10 s, from the first time up to the second. */
static void put_detector(const struct past *past, const char *name, bool alarm,
                         int from_s, int to_s) {
  for (int ago_s = from_s; ago_s >= to_s; ago_s -= 10) {
    put(past, name, "bool", "up", 1, ago_s);
    put(past, name, "count", "model_il-rg-1", 1, ago_s);
    put(past, name, "count", "faults", 0, ago_s);
    put(past, name, "count", "alarms", alarm, ago_s);
    put(past, name, "bool", "alarm1", alarm, ago_s);
    put(past, name, "gauge", "refrigerant", alarm ? 900 : 120, ago_s);
  }
}

/* "brief" had an alarm of 40 s. The others' hosts stopped during one. */
static void put_detectors(const struct past *past) {
  put_detector(past, "brief", false, 5 * HOUR + 600, 5 * HOUR + 10);
  put_detector(past, "brief", true, 5 * HOUR, 5 * HOUR - 30);
  put_detector(past, "brief", false, 5 * HOUR - 40, 5 * HOUR - 600);
  put_detector(past, "gone", true, 20 * HOUR + 600, 20 * HOUR);
  put_detector(past, "late", true, 600, 70);
}

static void send_past(const struct past *past, int port) {
  assert_int_equal(fclose(past->file), 0);
  assert_status(
      past->protocol == INFLUXDB
          ? RUN(DATABASE_CURL, "--fail", "--data-binary", "@past",
                test_format("http://127.0.0.1:%d/write?db=collectd&precision=s",
                            port))
          : RUN("socat", "-u", "OPEN:past",
                test_format("TCP:127.0.0.1:%d", port)),
      0);
}

static void look_at(struct dashboard *dashboard, int range_s) {
  dashboard->asking.range_s = range_s;
  dashboard->asking.step_s = range_s / 600 > 10 ? range_s / 600 : 10;
}

static void see_generated_pages(const struct backend *backend, int port) {
  for (const char *const *name = WORDS("gone", "late"); *name; name++) {
    struct dashboard *page = dashboard_open(sample_page(backend, *name), port);
    for (const int *range_s = (const int[]){300, 3 * DAY, 0}; *range_s;
         range_s++) {
      /* Grafana gives these panels a range of their own. Without it, Graphite
       * would show silence only after two of its long steps. */
      if (backend == &backend_graphite && *range_s > DAY && **name == 'l')
        continue;
      look_at(page, *range_s);
      dashboard_await(page, "Alarms", test_format("%s = 1 red", *name));
      dashboard_await(page, "Link", test_format("%s = silent red", *name));
      dashboard_await(page, "Faults", "none known gray");
      dashboard_await(page, test_format("%s (sample)/refrigerant (ppm)", *name),
                      "no value orange");
    }
  }
  struct dashboard *page = dashboard_open(sample_page(backend, "brief"), port);
  look_at(page, DAY);
  dashboard_await(page, "brief (sample)/refrigerant", "refrigerant = 900");
  dashboard_await(page, "brief (sample)/Alarms",
                  "any = clear alarm\nalarm1 = clear alarm");

  page = dashboard_open(sample_page(backend, "unheard"), port);
  assert_contains(dashboard_show(page, "Link"), "silent red");
  assert_string_equal(dashboard_show(page, "Alarms"), "none known gray");
}

static void graphite_keeps_alarms_and_peaks(void **state) {
  (void)state;
  struct server server = server_start_graphite(
      "[all]\npattern = .*\nretentions = 10s:2d,5m:30d\n");
  struct past past = begin_past(GRAPHITE);
  put_detectors(&past);
  send_past(&past, server.input_port);
  see_generated_pages(&backend_graphite, server.port);
}

static void influxdb_keeps_alarms_and_peaks(void **state) {
  (void)state;
  const char *unused;
  struct server server = server_start_influxdb(&unused);
  struct past past = begin_past(INFLUXDB);
  put_detectors(&past);
  send_past(&past, server.port);
  see_generated_pages(&backend_influxdb, server.port);
}

static void see_shipped_pages(int port) {
  struct dashboard *page =
      dashboard_open_shipped("refrigerant", port, "brief|gone|late");
  dashboard_await(page, "Link",
                  "brief (test) = silent red\ngone (test) = silent red\nlate "
                  "(test) = silent red");
  dashboard_await(page, "Alarms", "gone (test) = 1 red\nlate (test) = 1 red");
  dashboard_await_line(page, "Concentration now",
                       "late (test) = no value orange");
  look_at(page, DAY);
  dashboard_await_line(page, "Concentration",
                       "brief (test): refrigerant = 900");
  dashboard_await_line(page, "Alarms over time", "brief (test) = clear alarm");
  dashboard_await_line(page, "Alarms over time",
                       "brief (test): alarm1 = clear alarm");

  page = dashboard_open_shipped("kiln", port, "logger|outage");
  look_at(page, 3 * HOUR);
  for (const char *const *name = WORDS("logger", "outage"); *name; name++) {
    dashboard_choose(page, *name);
    dashboard_await(page, "Measured against setpoint",
                    "logged_measured = 1005 in 6 dots");
  }
}

static void victoria_metrics_keeps_alarms_peaks_and_records(void **state) {
  (void)state;
  struct centre centre = centre_start("");
  struct past past = begin_past(TAGGED_GRAPHITE);
  put_detectors(&past);
  /* Of one kiln there is nothing but records. The other was down meanwhile. */
  for (int i = 0; i < 6; i++) {
    put(&past, "logger", "temperature", "logged_measured", 1000 + i,
        2 * HOUR - 600 * i);
    put(&past, "outage", "temperature", "logged_measured", 1000 + i,
        2 * HOUR - 600 * i);
  }
  for (int ago_s = 2 * HOUR; ago_s > HOUR; ago_s -= 10)
    put(&past, "outage", "bool", "up", 0, ago_s);
  send_past(&past, centre.graphite_port);
  see_generated_pages(&backend_prometheus, centre.database_port);
  see_shipped_pages(centre.database_port);
}

static void without_data_nothing_is_green(void **state) {
  (void)state;
  int port = server_start_prometheus().port;
  for (const char *const *name =
           WORDS("bus-health", "kiln", "overview", "panel-meters", "recorder",
                 "refrigerant");
       *name; name++) {
    struct dashboard *page = dashboard_open(
        example_read(test_format("grafana/dashboards/%s.json", *name)), port);
    assert_string_equal(dashboard_show(page, "Link"), "silent red");
    assert_string_equal(dashboard_show(page, "Faults"), "none known gray");
    assert_string_equal(dashboard_show(page, "Alarms"), "none known gray");
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(graphite_keeps_alarms_and_peaks),
      TEST(influxdb_keeps_alarms_and_peaks),
      TEST(victoria_metrics_keeps_alarms_peaks_and_records),
      TEST(without_data_nothing_is_green),
  };
  return RUN_TESTS(tests);
}
