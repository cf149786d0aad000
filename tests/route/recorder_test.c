/* A recorder's channel never keeps an old value as valid. In simulated time. */
#include "tests/support/rig.h"

#define STATUS 200
#define VALID 0x80
#define UNCERTAIN 0x40
#define INVALID 0x00

/* universal1 of "rec" follows a series of "source", another recorder. */
static struct rig *set_up(const char *type, const char *name,
                          enum uncertain_values uncertain_values) {
  struct rig *rig = rig_new("tcp 0");
  simulator_apply(rig->sim, "instrument source ecograph-t 1");
  struct instrument_settings source = rig_settings("source", "ecograph-t", 1);
  source.interval_us = 10 * SECOND_US;
  source.uncertain_values = uncertain_values;
  rig_configure(rig, &source);
  rig_add(rig, "rec", "ecograph-t", 2);
  simulator_apply(rig->sim, "set rec 200 status 0");

  struct route_settings route = route_defaults;
  route.from = (struct route_origin){"test", "instrument", "source", "", ""};
  text_format(route.from.type, ROUTE_FIELD_SIZE, "%s", type);
  text_format(route.from.name, ROUTE_FIELD_SIZE, "%s", name);
  text_format(route.name, NAME_SIZE, "r");
  text_format(route.instrument, NAME_SIZE, "rec");
  text_format(route.point, NAME_SIZE, "universal1");
  struct error error;
  assert_true(route_table_add(rig->plant->routes, &route, &error));
  return rig;
}

static int status(const struct rig *rig) {
  return sim_get(rig->sim, "rec", SIM_HOLDING, STATUS);
}

/* The next sample is 5 s away. */
static struct rig *start(enum uncertain_values uncertain_values) {
  struct rig *rig = set_up("gauge", "math1", uncertain_values);
  rig_run(rig, 5);
  assert_int_equal(status(rig), VALID);
  rig_forget(rig);
  return rig;
}

static void a_mark_that_finds_it_busy_once_is_no_failure(void **state) {
  (void)state;
  struct rig *rig = start(UNCERTAIN_AUTO);
  simulator_apply(
      rig->sim,
      "fault rec exception 6 writes count 1; set source 1500 status 0x01");
  rig_run(rig, 6);
  assert_int_equal(status(rig), INVALID);
  assert_int_equal(sim_count(rig->sim, "rec", SIM_WRITES), 2);
  assert_int_equal(
      rig_notices(rig, SEVERITY_WARNING, "route r): marked invalid"), 1);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "route r"), 0);
}

static void the_mark_is_sent_until_it_is_taken(void **state) {
  struct rig *rig = start(UNCERTAIN_AUTO);
  simulator_apply(rig->sim, "fault rec %s writes; set source 1500 status 0x01",
                  (const char *)*state);
  rig_run(rig, 300);
  assert_int_equal(status(rig), VALID);
  assert_in_range(sim_count(rig->sim, "rec", SIM_WRITES), 40, 70);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "the invalid status"), 1);
  simulator_apply(rig->sim, "mend rec");
  rig_run(rig, 6);
  assert_int_equal(status(rig), INVALID);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, "route r"), 0);
}

static void a_value_that_finds_it_busy_is_sent_again(void **state) {
  (void)state;
  struct rig *rig = start(UNCERTAIN_AUTO);
  simulator_apply(
      rig->sim,
      "fault rec exception 6 writes count 2; set source 1500 channel 7.5");
  rig_run(rig, 9);
  assert_int_equal(sim_get(rig->sim, "rec", SIM_HOLDING, 201), 0x40F0);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, "route r"), 1);
}

static void a_value_that_it_refuses_takes_the_last_one_away(void **state) {
  (void)state;
  struct rig *rig = start(UNCERTAIN_AUTO);
  simulator_apply(rig->sim, "fault rec exception 3 writes count 1");
  rig_run(rig, 9);
  assert_int_equal(status(rig), INVALID);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "route r"), 1);
  rig_run(rig, 10);
  assert_int_equal(status(rig), VALID);
}

static void an_uncertain_value_that_is_left_out_ends_the_last(void **state) {
  (void)state;
  for (int omit = 0; omit <= 1; omit++) {
    struct rig *rig = start(omit ? UNCERTAIN_OMIT : UNCERTAIN_AUTO);
    simulator_apply(rig->sim, "set source 1500 status 0x43");
    rig_run(rig, 6);
    assert_int_equal(status(rig), omit ? INVALID : UNCERTAIN);
    rig_run(rig, 60);
    assert_int_equal(rig_notices(rig, SEVERITY_WARNING,
                                 "its source is uncertain, and has no value"),
                     omit);
    simulator_apply(rig->sim, "set source 1500 status 0x80");
    rig_run(rig, 10);
    assert_int_equal(status(rig), VALID);
  }
}

static void a_count_of_our_own_is_routed_as_its_rate(void **state) {
  (void)state;
  struct rig *rig = set_up("total_requests", "", UNCERTAIN_AUTO);
  rig->plant->routes->routes->source.kind = STORED_DERIVE;
  rig->plant->routes->routes->source.rate_max = 1000;
  rig_run(rig, 5);
  assert_int_equal(status(rig), INVALID);
  rig_run(rig, 10);
  rig_forget(rig);
  rig_run(rig, 10);
  double rate = (double)sim_count(rig->sim, "source", SIM_REQUESTS) / 10;
  assert_true(rate > 0);
  assert_float_equal(rig_latest(rig, "rec/gauge-universal1")->value, rate,
                     0.01);
}

static void nothing_follows_the_mark_of_a_stop(void **state) {
  (void)state;
  struct rig *rig = start(UNCERTAIN_AUTO);
  simulator_apply(rig->sim, "fault rec exception 6 writes count 1");
  route_leave(rig->plant->routes->routes);
  rig_run(rig, 0.5);
  assert_int_equal(status(rig), INVALID);
  rig_run(rig, 30);
  assert_int_equal(sim_count(rig->sim, "rec", SIM_WRITES), 2);
  assert_int_equal(rig_logs(rig, "marked invalid, since collectd stops"), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_mark_that_finds_it_busy_once_is_no_failure),
      TEST_WITH("the mark is sent while it is busy",
                the_mark_is_sent_until_it_is_taken, "exception 6"),
      TEST_WITH("the mark is sent while it is refused",
                the_mark_is_sent_until_it_is_taken, "exception 3"),
      TEST_WITH("the mark is sent while it fails",
                the_mark_is_sent_until_it_is_taken, "exception 4"),
      TEST(a_value_that_finds_it_busy_is_sent_again),
      TEST(a_value_that_it_refuses_takes_the_last_one_away),
      TEST(an_uncertain_value_that_is_left_out_ends_the_last),
      TEST(a_count_of_our_own_is_routed_as_its_rate),
      TEST(nothing_follows_the_mark_of_a_stop),
  };
  return RUN_TESTS(tests);
}
