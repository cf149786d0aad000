/* What the six dashboards of conf.d/grafana show of a running plant, on
 * Prometheus and on the central VictoriaMetrics at once. */
#include "tests/stack/centre.h"
#include "tests/stack/dashboards.h"
#include "tests/stack/servers.h"
#include "tests/stack/showroom.h"
#include "tests/support/support.h"

#define METERS                                                                 \
  "apoelmos-ap21|apoelmos-ap21-equitherm|apoelmos-ap21-program|"               \
  "apoelmos-counter|apoelmos-integrator|apoelmos-panelmeter"
#define KILNS "ht40a|ht40b|ht40t|htceramic"
#define EVERYTHING "absent|" METERS "|cellar|ecograph-t|" KILNS "|il-rg-1|tank"

enum page { OVERVIEW, KILN, RECORDER, REFRIGERANT, METER, BUSES, PAGES };
enum { PROMETHEUS, VICTORIA, DATABASES };

struct stack {
  struct sim *sim;
  struct collectd *collectd;
  struct dashboard *pages[DATABASES][PAGES];
};

/* No point of these two has its default name. */
static const char *add_renamed(struct sim *sim) {
  simulator_apply(
      sim, "line more tcp 0 pacing off; instrument cellar il-rg-1 1;"
           "instrument tank apoelmos-panelmeter 2;"
           "set cellar input 0x7530 1 40; set il-rg-1 input 0x7530 1 120;"
           "set tank input 0x100 float32 101.5");
  const char *instruments = test_format(
      "%s%s",
      collectd_instrument("cellar", "il-rg-1", 1,
                          "Collect \"refrigerant\"\n"
                          "<Point \"refrigerant\">\nName \"r134a\"\n</Point>\n"
                          "<Point \"alarm1\">\nName \"leak\"\n</Point>"),
      collectd_instrument("tank", "apoelmos-panelmeter", 2,
                          "Collect \"measured1\"\n<Point \"measured1\">\n"
                          "Name \"level\"\nType \"pressure\"\n</Point>"));
  return collectd_plugin(collectd_bus(
      "more", test_format("%sTimeout 2", simulator_link(sim, "more")),
      instruments));
}

static struct stack start_stack(void) {
  static const struct {
    const char *name, *instruments;
  } pages[PAGES] = {
      {"overview", EVERYTHING},         {"kiln", "absent|" KILNS},
      {"recorder", "ecograph-t"},       {"refrigerant", "cellar|il-rg-1"},
      {"panel-meters", METERS "|tank"}, {"bus-health", EVERYTHING},
  };
  struct stack stack = {.sim = showroom_start()};
  struct server prometheus = server_start_prometheus();
  struct centre centre = centre_start("");
  stack.collectd = collectd_start(test_format(
      "%s%s%s%s", showroom_config(stack.sim), add_renamed(stack.sim),
      prometheus.writer, centre_line_config(centre)));
  const int ports[DATABASES] = {prometheus.port, centre.database_port};
  for (size_t i = 0; i < DATABASES; i++)
    for (size_t j = 0; j < PAGES; j++)
      stack.pages[i][j] =
          dashboard_open_shipped(pages[j].name, ports[i], pages[j].instruments);
  return stack;
}

static void choose(const struct stack *stack, enum page page,
                   const char *instrument) {
  for (size_t i = 0; i < DATABASES; i++)
    dashboard_choose(stack->pages[i][page], instrument);
}

static void shows(const struct stack *stack, enum page page, const char *panel,
                  const char *shown) {
  for (size_t i = 0; i < DATABASES; i++)
    dashboard_await(stack->pages[i][page], panel, shown);
}

static void has(const struct stack *stack, enum page page, const char *panel,
                const char *line) {
  for (size_t i = 0; i < DATABASES; i++)
    dashboard_await_line(stack->pages[i][page], panel, line);
}

static void is_all_clear(const struct stack *stack, enum page page) {
  shows(stack, page, "Alarms", "none green");
  shows(stack, page, "Faults", "none green");
  shows(stack, page, "Link", "up green");
}

static void see_that_every_panel_has_data(const struct stack *stack) {
  const char *const *instruments[PAGES] = {
      WORDS(EVERYTHING),
      WORDS("htceramic"),
      WORDS("ecograph-t"),
      WORDS("cellar|il-rg-1"),
      WORDS("apoelmos-ap21", "apoelmos-counter"),
      WORDS(EVERYTHING)};
  for (size_t i = 0; i < DATABASES; i++)
    for (size_t j = 0; j < PAGES; j++)
      dashboard_await_some_data(stack->pages[i][j], instruments[j]);
}

static void see_a_kiln(const struct stack *stack) {
  simulator_apply(stack->sim, "set htceramic 21 -22000; set htceramic 44 1 30");
  is_all_clear(stack, KILN);
  shows(stack, KILN, "Measured", "measured = 23.4");
  shows(stack, KILN, "Setpoint", "setpoint = off gray");
  shows(stack, KILN, "Step ends in", "step_remaining = idle gray");
  is_all_clear(stack, KILN);

  simulator_apply(
      stack->sim,
      "set htceramic 20 13500; set htceramic 25 1; set htceramic 40 1");
  shows(stack, KILN, "Step ends in", "step_remaining = 5400");
  shows(stack, KILN, "Alarms",
        "htceramic = 1 red\nhtceramic: alarm = alarm red");
  has(stack, KILN, "Programme and step", "state = idle running");
  has(stack, OVERVIEW, "Instruments", "htceramic (test) = alarm red");
}

static void see_kilns_in_trouble(const struct stack *stack) {
  choose(stack, KILN, "ht40b");
  has(stack, KILN, "Faults", "ht40b: measured = failed red");
  shows(stack, KILN, "Measured", "measured = failed red");
  shows(stack, KILN, "Alarms", "none known gray");
  has(stack, OVERVIEW, "Instruments", "ht40b (test) = fault red");

  choose(stack, KILN, "ht40a");
  simulator_apply(stack->sim, "set ht40a 10 1");
  has(stack, KILN, "Faults", "ht40a: system_error = fault red");

  choose(stack, KILN, "absent");
  shows(stack, KILN, "Link", "absent = down red");
  shows(stack, KILN, "Faults", "none known gray");
  shows(stack, KILN, "Measured", "no value orange");
}

static void see_a_recorder(const struct stack *stack) {
  is_all_clear(stack, RECORDER);
  has(stack, OVERVIEW, "Instruments", "ecograph-t (test) = fine green");
  simulator_apply(
      stack->sim,
      "set ecograph-t 224 channel 9.5; set ecograph-t 227 status 0x04;"
      "set ecograph-t 230 channel 101.5; set ecograph-t 200 status 0x0180");
  has(stack, RECORDER, "Channels now",
      "universal9 = 9.5\nuniversal10 = failed red\nuniversal11 = 101.5");
  shows(stack, RECORDER, "Alarms", "ecograph-t = 1 red");
  has(stack, OVERVIEW, "Alarms", "ecograph-t (test) = 1 red");
  has(stack, OVERVIEW, "Points in trouble",
      "ecograph-t universal1_limits = alarm red");
}

#define GAS_ALARMS "cellar (test) = 1 red\nil-rg-1 (test) = 2 red"

static void see_detectors(const struct stack *stack) {
  is_all_clear(stack, REFRIGERANT);
  shows(stack, REFRIGERANT, "Concentration now",
        "cellar (test) = 40\nil-rg-1 (test) = 120");
  simulator_apply(
      stack->sim,
      "set il-rg-1 input 0x7530 0x19 250; set cellar input 0x7530 0x09 200");
  shows(stack, REFRIGERANT, "Alarms",
        GAS_ALARMS "\nil-rg-1: alarm1 = alarm red\nil-rg-1: "
                   "alarm2 = alarm red");

  simulator_apply(stack->sim,
                  "set cellar input 0x7530 0 0; fault to_il-rg-1 closed");
  shows(stack, REFRIGERANT, "Concentration now",
        "cellar (test) = failed red\nil-rg-1 (test) = no value orange");
  shows(stack, REFRIGERANT, "Link", "il-rg-1 (test) = down red");
  has(stack, REFRIGERANT, "Alarms", GAS_ALARMS);
}

/* dashboard_past_test has this for VictoriaMetrics, where it takes a minute. */
static void see_the_host_stop(const struct stack *stack) {
  struct dashboard *const *pages = stack->pages[PROMETHEUS];
  collectd_stop(stack->collectd);
  dashboard_await(pages[REFRIGERANT], "Link",
                  "cellar (test) = silent red\nil-rg-1 (test) = silent red");
  dashboard_await(pages[REFRIGERANT], "Alarms", GAS_ALARMS);
  dashboard_await(pages[OVERVIEW], "Link",
                  "many instruments (test) = silent red");
  dashboard_await_line(pages[OVERVIEW], "Instruments",
                       "tank (test) = silent red");
  dashboard_await(pages[METER], "Measured now", "level = no value orange");
  for (size_t i = 0; i < PAGES; i++)
    for (const char *const *panel = WORDS("Alarms", "Faults", "Link"); *panel;
         panel++)
      assert_lacks(dashboard_show(pages[i], *panel), "green");
  assert_lacks(dashboard_show(pages[OVERVIEW], "Instruments"), "green");
  assert_lacks(dashboard_show(pages[BUSES], "Load now"), "green");
}

static void the_pages_show_what_is_wrong(void **state) {
  (void)state;
  struct stack stack = start_stack();
  see_that_every_panel_has_data(&stack);
  see_a_kiln(&stack);
  see_kilns_in_trouble(&stack);
  see_a_recorder(&stack);
  see_detectors(&stack);
  choose(&stack, METER, "tank");
  shows(&stack, METER, "Measured now", "level = 101.5");
  is_all_clear(&stack, METER);
  see_the_host_stop(&stack);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(the_pages_show_what_is_wrong)};
  return RUN_TESTS(tests);
}
