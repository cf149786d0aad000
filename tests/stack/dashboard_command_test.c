/* `instrumentctl dashboard`, and the examples for the writers. One collectd
 * writes to real Prometheus, VictoriaMetrics, InfluxDB and Graphite, and each
 * dashboard must show the same. */
#include "tests/stack/centre.h"
#include "tests/stack/dashboards.h"
#include "tests/stack/example.h"
#include "tests/stack/servers.h"
#include "tests/support/support.h"
#include "tools/instrumentctl/dashboard/backend.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Dots, spaces, UTF-8, regular expressions, globs and Grafana's templates. */
#define KILN "Pec č.1 (a+b)*"
#define TWIN "Pec š.1 (a+b)*" /* a careless pattern for the kiln matches it */
#define GAS "$datasource [[datasource]] #A"
#define LEAK "leak{1,2}|^$"
#define ROOM "{{instance}} t?[x]"

static const char profile[] =
    "format: 1\n"
    "description: A user's own\n"
    "points:\n"
    "  - {name: air, address: 0, scale: 0.1, unit: °F, type: temperature,"
    " quality: true}\n"
    "  - {name: hours, address: 1, unit: s, type: duration}\n"
    "  - {name: mode, address: 2, codes: {0: manual, 1: auto}}\n"
    "  - {name: flood, address: 3, type: bool, alarm: {meaning: wet}}\n";

static struct sim *start_plant(void) {
  struct sim *sim = simulator_start(
      "line bus tcp 0 pacing off; instrument kiln htceramic 1;"
      "instrument twin plain 2; instrument gas il-rg-1 3; instrument own plain "
      "4;"
      "set twin 0 999; set own 0 1015 7200 1 0;"
      "line old tcp 0 pacing off; instrument meter plain 1; set meter 0 230;"
      "set meter 1 time 10 30000; set gas input 0x7530 1 120");
  char first[32], now[32];
  strftime(first, sizeof first, "%FT%R", gmtime(&(time_t){time(NULL) - 180}));
  strftime(now, sizeof now, "%FT%T", gmtime(&(time_t){time(NULL)}));
  simulator_apply(sim,
                  "clock kiln %s; logger kiln fill 3 %s 1; set kiln 44 1 30; "
                  "set kiln 21 -22000",
                  now, first);
  return sim;
}

static const char *configure_plant(struct sim *sim) {
  scratch_write("profiles/own.yaml", profile);
  const char *instruments = test_format(
      "%s%s%s%s",
      collectd_instrument(KILN, "htceramic", 1,
                          "Collect \"measured\" \"setpoint\" \"state\" "
                          "\"step_remaining\" \"consumption\"\n"
                          "Datalog true\nTimeZone \"UTC\""),
      collectd_instrument(TWIN, "own", 2,
                          "Collect \"air\"\nAlarms false\n"
                          "<Point \"air\">\nName \"measured\"\n</Point>"),
      collectd_instrument(GAS, "il-rg-1", 3,
                          "Collect \"refrigerant\"\n"
                          "<Point \"alarm1\">\nName \"" LEAK "\"\n</Point>"),
      collectd_instrument("own", "own", 4,
                          "<Point \"air\">\nName \"" ROOM "\"\n</Point>"));
  const char *stock =
      test_format("<Data \"mains\">\nRegisterBase 0\nType voltage\n</Data>\n"
                  "<Data \"pulses\">\nRegisterBase 1\nType derive\nInstance "
                  "\"L1 'in'\"\n</Data>\n"
                  "<Host \"hall.example\">\n%s<Slave 1>\nInstance \"meter\"\n"
                  "Collect \"mains\"\nCollect \"pulses\"\n</Slave>\n</Host>\n",
                  example_adapt(simulator_link(sim, "old"), "Host", "Address"));
  return test_format(
      "Interval 1\n%s",
      collectd_plugin(
          test_format("Socket \"%s\"\nProfileDir \"%s\"\n%s%s",
                      scratch_path("control"), scratch_path("profiles"), stock,
                      collectd_bus("bus",
                                   test_format("%sTimeout 2\nGap 0.001",
                                               simulator_link(sim, "bus")),
                                   instruments))));
}

#define DASHBOARD(...)                                                         \
  RUN((INSTRUMENTCTL), "dashboard", "--socket", scratch_path("control"),       \
      __VA_ARGS__)

static struct dashboard *open_printed(struct ending ending, int port) {
  assert_status(ending, 0);
  assert_string_equal(ending.err, "");
  return dashboard_open(ending.out, port);
}

enum {
  PROMETHEUS,
  INFLUXDB,
  GRAPHITE,
  VICTORIA,
  INFLUXDB_UDP,
  GRAPHITE_OWN,
  WAYS
};

struct stack {
  struct sim *sim;
  struct collectd *collectd;
  struct dashboard *ways[WAYS];
  size_t count; /* of those that are looked at */
};

static struct stack start_stack(void) {
  struct stack stack = {.sim = start_plant(), .count = WAYS};
  const char *udp_writer;
  struct server prometheus = server_start_prometheus();
  struct server influxdb = server_start_influxdb(&udp_writer);
  struct server graphite =
      server_start_graphite("[own]\npattern = ^my\\.\nretentions = 2s:2h\n"
                            "[all]\npattern = .*\nretentions = 1s:1h,1m:2d\n");
  struct centre centre = centre_start("");
  const char *own_writer =
      example_adapt(example_adapt(graphite.writer, "StoreRates false",
                                  "Prefix \"my.\"\nSeparateInstances true"),
                    "Node \"graphite\"", "Node \"own\"");
  stack.collectd = collectd_start(
      test_format("%s%s%s%s%s%s%s", configure_plant(stack.sim),
                  prometheus.writer, influxdb.writer, udp_writer,
                  graphite.writer, own_writer, centre_line_config(centre)));

  struct dashboard **ways = stack.ways;
  ways[PROMETHEUS] =
      open_printed(DASHBOARD("--backend", "prometheus"), prometheus.port);
  ways[INFLUXDB] =
      open_printed(DASHBOARD("--backend", "influxdb"), influxdb.port);
  ways[GRAPHITE] =
      open_printed(DASHBOARD("--backend", "graphite"), graphite.port);
  ways[VICTORIA] =
      open_printed(DASHBOARD("--backend", "prometheus", "--via-graphite"),
                   centre.database_port);
  ways[INFLUXDB_UDP] =
      open_printed(DASHBOARD("--backend", "influxdb", "--udp"), influxdb.port);
  ways[INFLUXDB_UDP]->asking.database = "udp";
  ways[GRAPHITE_OWN] =
      open_printed(DASHBOARD("--backend", "graphite", "--prefix", "my.",
                             "--separate-instances", "--store-rates"),
                   graphite.port);
  return stack;
}

static void all_show(const struct stack *stack, const char *panel,
                     const char *shown) {
  for (size_t i = 0; i < stack->count; i++)
    dashboard_await(stack->ways[i], panel, shown);
}

static void all_show_line(const struct stack *stack, const char *panel,
                          const char *line) {
  for (size_t i = 0; i < stack->count; i++)
    dashboard_await_line(stack->ways[i], panel, line);
}

#define OF_KILN KILN " (htceramic)/"
#define OF_GAS GAS " (il-rg-1)/"

/* It counts 10 a second, from 30000. */
static bool shows_rate(const struct dashboard *dashboard) {
  const char *shown = strchr(
      dashboard_show(dashboard, "meter (stock)/L1 _in_, per second"), '=');
  double highest = shown ? strtod(shown + 1, NULL) : 0;
  return highest > 5 && highest < 1000;
}

static void see_good_health(const struct stack *stack) {
  for (size_t i = PROMETHEUS + 1; i < stack->count; i++)
    dashboard_await_line(stack->ways[i], OF_KILN "temperature",
                         "logged_measured = 100.3 in 3 dots");
  all_show(stack, "Link", "up green");
  all_show(stack, "Faults", "none green");

  all_show(stack, OF_KILN "measured (°C)", "measured = 23.4");
  all_show(stack, OF_KILN "setpoint (°C)", "setpoint = off gray");
  all_show(stack, OF_KILN "state", "state = idle");
  all_show(stack, OF_KILN "step_remaining", "step_remaining = idle gray");
  all_show(stack, OF_GAS "refrigerant (ppm)", "refrigerant = 120");
  all_show(stack, "own (own)/" ROOM " (°F)", ROOM " = 101.5");
  all_show(stack, "own (own)/hours (s)", "hours = 7200");
  all_show(stack, "own (own)/States", "mode = auto");
  all_show(stack, "meter (stock)/voltage", "voltage = 230");
  all_show_line(stack, OF_KILN "temperature", "measured = 23.4");
  for (size_t i = 0; i < stack->count; i++)
    WAIT_UNTIL(shows_rate(stack->ways[i]), "the counter's rate in way %zu", i);
  simulator_apply(stack->sim, "set kiln 21 250");
  /* A stock value has a quality only once it has been in trouble, and a scrape
   * cannot date the logger's records. */
  const char *const *excused = WORDS("logged_measured", "logged_setpoint",
                                     "logged_program", "meter (stock)/Quality");
  dashboard_await_data(stack->ways[PROMETHEUS], excused);
  for (size_t i = PROMETHEUS + 1; i < stack->count; i++)
    dashboard_await_data(stack->ways[i], WORDS("meter (stock)/Quality"));
}

static void see_a_missing_sensor(const struct stack *stack) {
  all_show(stack, "Alarms", "none green");
  simulator_apply(stack->sim, "set kiln 20 -22000");
  for (size_t i = 0; i < stack->count; i++)
    dashboard_await(stack->ways[i], "Faults",
                    i == INFLUXDB ? KILN ": measured_quality = absent orange"
                                  : KILN ": measured = absent orange");
  simulator_apply(stack->sim, "set kiln 20 234");
}

static void see_alarms(const struct stack *stack) {
  simulator_apply(stack->sim,
                  "set gas input 0x7530 0x09 900; set own 3 1; set kiln 40 1");
  all_show(stack, "Alarms",
           GAS " = 1 red\n" GAS ": " LEAK
               " = alarm red\nown = 1 red\nown: flood = alarm red");
  all_show(stack, "Faults", "none green");
  all_show(stack, OF_GAS "refrigerant (ppm)", "refrigerant = 900");
  all_show(stack, OF_GAS "Alarms", "any = clear alarm\n" LEAK " = clear alarm");
  all_show(stack, OF_KILN "step_remaining", "step_remaining = 5400");
}

static void see_failed_sensors(const struct stack *stack) {
  simulator_apply(stack->sim,
                  "set gas input 0x7530 0 0; set own 3 0; set kiln 20 -22001");
  all_show(stack, OF_KILN "measured (°C)", "measured = failed red");
  all_show(stack, OF_GAS "refrigerant (ppm)", "refrigerant = failed red");
  all_show_line(stack, "Faults", KILN " = 1 red");
  dashboard_await_line(stack->ways[PROMETHEUS], "Faults",
                       KILN ": measured = failed red");
  dashboard_await_line(stack->ways[GRAPHITE], "Faults",
                       KILN ": measured = failed red");
  dashboard_await_line(stack->ways[INFLUXDB], "Faults",
                       KILN ": measured_quality = failed red");
  all_show_line(stack, "Alarms", GAS " = 1 red");
  all_show(stack, OF_GAS "refrigerant", "refrigerant = 900");
  for (size_t i = 0; i < stack->count; i++)
    assert_lacks(dashboard_show(stack->ways[i], "Faults"), "green");
}

static void see_silence(const struct stack *stack) {
  simulator_apply(stack->sim, "fault old closed");
  all_show(stack, "Link", "meter = down red");
  collectd_stop(stack->collectd);
  for (size_t i = 0; i < stack->count; i++) {
    dashboard_await(stack->ways[i], "Link",
                    KILN " = silent red\n" TWIN " = silent red\n" GAS
                         " = silent red\nown = silent red\nmeter = silent red");
    dashboard_await(stack->ways[i], "Alarms", GAS " = 1 red");
    dashboard_await(stack->ways[i], "own (own)/hours (s)", "no value orange");
  }
}

static void every_database_shows_the_same(void **state) {
  (void)state;
  struct stack stack = start_stack();
  see_good_health(&stack);
  stack.count = VICTORIA;
  see_a_missing_sensor(&stack);
  stack.count = VICTORIA + 1; /* The others differ only in their names. */
  see_alarms(&stack);
  see_failed_sensors(&stack);
  stack.count = VICTORIA; /* It takes a minute: see dashboard_past_test. */
  see_silence(&stack);
}

static void start_with(const char *instruments) {
  collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus(
          "bus", test_format("Host \"127.0.0.1\"\nPort %d\n", loopback_port()),
          instruments))));
}

static void assert_refused(struct ending ending, int status, const char *part) {
  assert_status(ending, status);
  assert_string_equal(ending.out, "");
  assert_contains(ending.err, part);
}

static void mistakes_are_named(void **state) {
  (void)state;
  assert_refused(DASHBOARD("--backend", "graphite"), 1, "there is no socket");
  start_with(collectd_instrument("kiln", "ht40a", 1, ""));
  assert_refused(DASHBOARD("--instrument", "kiln"), 2, "give --backend");
  assert_refused(DASHBOARD("--backend", "grafite"), 2, "graphite");
  assert_refused(DASHBOARD("--backend", "influxdb", "--prefix", "a."), 2,
                 "--prefix is for --backend graphite");
  assert_refused(DASHBOARD("--backend", "influxdb", "--instrument", "klin"), 2,
                 "kiln");
}

static void names_that_graphite_cannot_keep_are_refused(void **state) {
  (void)state;
  start_with(test_format("%s%s%s", collectd_instrument("a.b", "ht40a", 1, ""),
                         collectd_instrument("a b", "ht40a", 2, ""),
                         collectd_instrument("c;d", "ht40a", 3, "")));
  assert_refused(DASHBOARD("--backend", "graphite"), 2,
                 "\"a.b\" and \"a b\" would be stored as one series, "
                 "test.instrument-a_b.bool-up");
  assert_refused(DASHBOARD("--backend", "graphite", "--instrument", "c;d"), 2,
                 "begins a tag");
  assert_status(DASHBOARD("--backend", "influxdb"), 0);
}

static void one_instrument_gets_a_page_of_its_own(void **state) {
  (void)state;
  start_with(test_format("%s%s", collectd_instrument("kiln", "ht40a", 1, ""),
                         collectd_instrument("dryer", "ht40a", 2, "")));
  struct ending one =
      DASHBOARD("--backend", "influxdb", "--instrument", "dryer");
  assert_lacks(one.out, "'kiln'");
  assert_contains(one.out, "\"dryer on test (influxdb)\"");
  const json_t *all = open_printed(DASHBOARD("--backend", "influxdb"), 0)->json;
  assert_false(json_equal(json_object_get(all, "uid"),
                          json_object_get(open_printed(one, 0)->json, "uid")));
}

static void a_rescaled_point_loses_its_unit(void **state) {
  (void)state;
  start_with(collectd_instrument(
      "kiln", "ht40a", 1,
      "<Point \"measured\">\nScale 1.8\nShift 32\n</Point>\n<Point "
      "\"output1\">\nScale 0.1\n</Point>"));
  const char *json = DASHBOARD("--backend", "prometheus").out;
  assert_lacks(json, "measured (°C)");
  assert_contains(json, "setpoint (°C)");
  assert_contains(json, "output1 (%)");
}

static bool can_be_green(const struct dashboard *dashboard, size_t panel) {
  json_t *targets = json_object_get(
      json_array_get(json_object_get(dashboard->json, "panels"), panel),
      "targets");
  json_t *last = json_array_get(targets, json_array_size(targets) - 1);
  return last &&
         strstr(json_string_value(json_object_get(last, "expr")), "vector(0)");
}

static void without_its_count_of_alarms_there_is_no_all_clear(void **state) {
  (void)state;
  start_with(collectd_instrument(
      "kiln", "ht40a", 1,
      "<Point \"state\">\nName \"alarms\"\nType \"count\"\n</Point>"));
  struct dashboard *dashboard =
      open_printed(DASHBOARD("--backend", "prometheus"), 0);
  assert_false(can_be_green(dashboard, 0));
  assert_true(can_be_green(dashboard, 1));
}

static void a_label_shows_control_characters_as_text(void **state) {
  (void)state;
  struct page page;
  page_init(&page, &backend_graphite, (struct writer){0});
  const char *label =
      test_format("%s", page_label(&page, "\x01\x01\x01\x01\"\xFF"));
  struct error error;
  free(page_finish(&page, (struct page_heading){"", "", "", ""}, &error));
  assert_string_equal(label, "∖x01∖x01∖x01∖x01”∖xFF");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(mistakes_are_named),
      TEST(names_that_graphite_cannot_keep_are_refused),
      TEST(one_instrument_gets_a_page_of_its_own),
      TEST(a_rescaled_point_loses_its_unit),
      TEST(without_its_count_of_alarms_there_is_no_all_clear),
      TEST(a_label_shows_control_characters_as_text),
      TEST(every_database_shows_the_same),
  };
  return RUN_TESTS(tests);
}
