/* An HtCeramic leads Ht40Bs on one line at 9600 baud, in simulated time. The
 * zones have their factory rtI of 5 s. */
#include "tests/support/rig.h"

#include <string.h>

#define ZONES_MAX 20
#define JOURNAL_SIZE 1000

struct furnace {
  struct rig *rig;
  int zones;
  int64_t fed_us[ZONES_MAX];
};

static void add_unit(struct rig *rig, const char *name, const char *model,
                     int address, int interval_s) {
  simulator_apply(rig->sim, "instrument %s %s %d", name, model, address);
  struct instrument_settings settings = rig_settings(name, model, address);
  settings.interval_us = interval_s * SECOND_US;
  settings.device.writable = true;
  rig_configure(rig, &settings);
}

static void add_zone(struct rig *rig, int number) {
  const char *name = test_format("z%d", number);
  add_unit(rig, name, "ht40b", 2 + number, 10);
  simulator_apply(rig->sim, "set %s 101 1; set %s 252 13000", name, name);
  struct route_settings settings = route_defaults;
  settings.from = (struct route_origin){"test", "instrument", "master",
                                        "temperature", "setpoint"};
  text_format(settings.name, NAME_SIZE, "%s", name);
  text_format(settings.instrument, NAME_SIZE, "%s", name);
  text_format(settings.point, NAME_SIZE, "remote_setpoint");
  struct error error;
  assert_true(route_table_add(rig->plant->routes, &settings, &error));
}

/* As conf.d/multi-zone.conf. */
static struct furnace build(int zones, double timeout_s) {
  struct rig *rig = rig_new("pty");
  rig->settings.timeout_us = (int64_t)(timeout_s * 1e6);
  add_unit(rig, "master", "htceramic", 1, 2);
  simulator_apply(rig->sim, "set master 21 ramp 200 9000 3600");
  for (int i = 0; i < zones; i++)
    add_zone(rig, i);
  return (struct furnace){.rig = rig, .zones = zones};
}

static void fit_process_inputs(const struct furnace *furnace) {
  simulator_apply(furnace->rig->sim, "set master 1 1; set master 201 0");
  for (int i = 0; i < furnace->zones; i++)
    simulator_apply(furnace->rig->sim, "set z%d 1 1; set z%d 201 0", i, i);
}

/* Runs it, and returns the longest time that one of the first `zones` went
 * unfed, from its first write on. */
static double fire(struct furnace *furnace, int zones, int seconds) {
  static struct sim_request journal[JOURNAL_SIZE];
  struct rig *rig = furnace->rig;
  int64_t longest_us = 0;
  for (int run_s = 0; run_s < seconds; run_s += 10) {
    simulator_apply(rig->sim, "forget");
    rig_run(rig, 10);
    for (int zone = 0; zone < zones; zone++) {
      int64_t *fed_us = &furnace->fed_us[zone];
      size_t count = sim_journal(rig->sim, test_format("z%d", zone), journal,
                                 JOURNAL_SIZE);
      for (size_t i = 0; i <= count; i++) {
        int64_t at_us = i < count ? journal[i].time_us : rig->link->now_us;
        if (*fed_us && at_us - *fed_us > longest_us)
          longest_us = at_us - *fed_us;
        if (i < count && journal[i].write)
          *fed_us = at_us;
      }
      assert_true(run_s == 0 || *fed_us != 0);
    }
  }
  return (double)longest_us / 1e6;
}

static void assert_followed(const struct furnace *furnace, int zone) {
  struct sim *sim = furnace->rig->sim;
  int behind = sim_get(sim, "master", SIM_HOLDING, 21) -
               sim_get(sim, test_format("z%d", zone), SIM_HOLDING, 21);
  /* The ramp takes 8 s for 2 °C. */
  assert_in_range(behind, 0, 20);
}

/* collectd takes a series for missing after two of its intervals. */
static void assert_never_missing(const struct rig *rig) {
  const struct event *last = NULL;
  for (const struct event *each = rig->events;
       each < rig->events + rig->event_count; each++) {
    if (each->kind != EVENT_SAMPLE ||
        strcmp(each->name, "master/temperature-setpoint") != 0)
      continue;
    if (last)
      assert_in_range(each->wall_us - last->wall_us, 0, 2 * last->interval_us);
    last = each;
  }
  assert_non_null(last);
}

static void ten_zones_with_thermocouples_fit(void **state) {
  (void)state;
  struct furnace furnace = build(10, 0.5);
  assert_true(fire(&furnace, 10, 300) < 4);
  assert_followed(&furnace, 9);
  assert_int_equal(rig_logs(furnace.rig, ""), 0);
  assert_never_missing(furnace.rig);
  assert_in_range(100 * furnace.rig->bus->demand, 75, 85);
}

static void ten_zones_with_process_inputs_slow_the_polls_down(void **state) {
  (void)state;
  struct furnace furnace = build(10, 0.5);
  fit_process_inputs(&furnace);
  assert_true(fire(&furnace, 10, 30) < 4);
  assert_int_equal(
      rig_logs(furnace.rig,
               "need 1.07 s of bus time each second (0.66 s of it for feeds)"),
      1);
  assert_int_equal(rig_logs(furnace.rig, ""), 1);
  rig_forget(furnace.rig);
  assert_true(fire(&furnace, 10, 300) < 4);
  assert_followed(&furnace, 9);
  assert_never_missing(furnace.rig);
  assert_int_equal(rig_logs(furnace.rig, ""), 0);
}

/* The first writes, and the model checks ahead of them, take several requests.
 */
static void the_start_lets_no_feed_wait_however_slow_the_replies(void **state) {
  (void)state;
  for (int milliseconds = 1; milliseconds <= 10; milliseconds++) {
    struct furnace furnace = build(10, 0.5);
    fit_process_inputs(&furnace);
    simulator_apply(furnace.rig->sim, "fault bus slow 0 %g; seed %d",
                    milliseconds / 1000.0, milliseconds - 1);
    assert_true(fire(&furnace, 10, 40) < 4);
    assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, ""), 0);
  }
}

static void a_feed_follows_a_moved_decimal_point_at_once(void **state) {
  (void)state;
  struct furnace furnace = build(1, 0.5);
  fit_process_inputs(&furnace);
  simulator_apply(furnace.rig->sim, "set master 21 500");
  fire(&furnace, 1, 10);
  assert_int_equal(sim_get(furnace.rig->sim, "z0", SIM_HOLDING, 1100), 500);
  simulator_apply(furnace.rig->sim, "after z0 1 writes set z0 201 1; forget");
  assert_true(fire(&furnace, 1, 10) < 4);
  struct sim_request journal[100];
  size_t count = sim_journal(furnace.rig->sim, "z0", journal, 100), writes = 0;
  for (size_t i = 0; i < count; i++)
    if (journal[i].write)
      assert_int_equal(journal[i].data[0], writes++ == 0 ? 500 : 5000);
  assert_true(writes >= 5);
}

static void an_unchanged_value_waits_for_its_refresh(void **state) {
  (void)state;
  struct furnace furnace = build(1, 0.5);
  simulator_apply(furnace.rig->sim, "set master 21 500; set z0 254 90");
  rig_run(furnace.rig, 100);
  assert_int_equal(sim_count(furnace.rig->sim, "z0", SIM_WRITES), 4);
  simulator_apply(furnace.rig->sim, "set master 21 510");
  rig_run(furnace.rig, 2.5);
  assert_int_equal(sim_get(furnace.rig->sim, "z0", SIM_HOLDING, 21), 510);
}

/* 20 x 0.22 s in two thirds of 5 s. */
static void feeds_that_cannot_fit_are_named_before_the_firing(void **state) {
  (void)state;
  struct furnace furnace = build(20, 0.5);
  fit_process_inputs(&furnace);
  simulator_apply(furnace.rig->sim, "set master 21 -22000");
  rig_run(furnace.rig, 20);
  assert_int_equal(
      rig_logs(furnace.rig, "overloaded by its feeds: 20 of them need 1.3"), 1);
  assert_int_equal(sim_count(furnace.rig->sim, "bus", SIM_WRITES), 0);
}

/* The warning comes while there is still a margin. */
static void more_zones_are_fed_at_the_cost_of_the_polls(void **state) {
  (void)state;
  static const struct {
    int zones;
    bool process_inputs, warned;
  } rows[] = {{19, false, false}, {13, true, false}, {16, true, true}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct furnace furnace = build(rows[i].zones, 0.5);
    if (rows[i].process_inputs)
      fit_process_inputs(&furnace);
    rig_run(furnace.rig, 30);
    assert_true(fire(&furnace, rows[i].zones, 90) < 4.5);
    assert_int_equal(rig_logs(furnace.rig, "overloaded by its feeds"),
                     rows[i].warned);
    assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, ""), 0);
  }
}

static void a_neighbour_that_is_switched_off_lets_no_feed_lapse(void **state) {
  (void)state;
  for (int tenths = 0; tenths < 100; tenths += 13) {
    struct furnace furnace = build(2, 2);
    add_unit(furnace.rig, "off", "htceramic", 30, 3);
    fire(&furnace, 2, 20);
    simulator_apply(furnace.rig->sim, "at %g fault off dead", tenths / 10.0);
    assert_true(fire(&furnace, 2, 120) < 4.5);
    assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, "off: not"), 1);
    assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, ""), 1);
  }
}

static void a_zone_that_is_switched_off_lets_no_other_lapse(void **state) {
  (void)state;
  static const struct {
    int zones;
    double timeout_s;
  } rows[] = {{3, 2}, {10, 0.5}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    int live = rows[i].zones - 1;
    struct furnace furnace = build(rows[i].zones, rows[i].timeout_s);
    fire(&furnace, live, 20);
    simulator_apply(furnace.rig->sim, "fault z%d dead", live);
    assert_true(fire(&furnace, live, 120) < 4.5);
    assert_int_equal(
        rig_notices(furnace.rig, SEVERITY_FAILURE, ""),
        rig_notices(furnace.rig, SEVERITY_FAILURE, test_format("z%d: ", live)));
    simulator_apply(furnace.rig->sim, "mend z%d", live);
    assert_true(fire(&furnace, live, 40) < 4.5);
    assert_followed(&furnace, live);
    assert_int_equal(
        rig_notices(furnace.rig, SEVERITY_NONE, "writing works again"), 1);
  }
}

static void a_lapse_that_cannot_be_avoided_is_one_condition(void **state) {
  (void)state;
  struct furnace furnace = build(1, 6);
  add_unit(furnace.rig, "off", "htceramic", 30, 10);
  fire(&furnace, 1, 20);
  simulator_apply(furnace.rig->sim, "fault off dead");
  assert_true(fire(&furnace, 1, 300) > 6);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, "route z0"), 1);
  assert_int_equal(
      rig_notices(furnace.rig, SEVERITY_FAILURE, "remote_timeout is 5 s"), 1);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_NONE, ""), 0);
  simulator_apply(furnace.rig->sim, "mend off");
  fire(&furnace, 1, 60);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_NONE, "on time again"), 1);
}

static void the_feed_stops_when_the_master_does(void **state) {
  (void)state;
  struct furnace furnace = build(2, 0.5);
  fire(&furnace, 2, 20);
  simulator_apply(furnace.rig->sim, "fault master dead");
  rig_run(furnace.rig, 5);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, "stale"), 2);
  rig_forget(furnace.rig);
  rig_run(furnace.rig, 60);
  assert_int_equal(sim_count(furnace.rig->sim, "bus", SIM_WRITES), 0);
  simulator_apply(furnace.rig->sim, "mend master");
  rig_run(furnace.rig, 40);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_NONE, "route"), 2);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_FAILURE, "route"), 0);
}

static void a_zone_that_ignores_its_feed_is_a_warning(void **state) {
  (void)state;
  struct furnace furnace = build(3, 0.5);
  simulator_apply(furnace.rig->sim, "set z1 101 0");
  rig_run(furnace.rig, 5);
  assert_int_equal(
      rig_notices(
          furnace.rig, SEVERITY_WARNING,
          "z1: remote_setpoint (route z1): the instrument ignores the feed, "
          "since its setpoint_source (L-r) is local; set it to remote"),
      1);
  simulator_apply(furnace.rig->sim, "set z1 101 1; set z2 101 2");
  rig_run(furnace.rig, 35);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_NONE, "z1: "), 1);
  assert_int_equal(rig_notices(furnace.rig, SEVERITY_WARNING, "is cascade"), 1);
  assert_int_equal(rig_logs(furnace.rig, ""), 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(ten_zones_with_thermocouples_fit),
      TEST(ten_zones_with_process_inputs_slow_the_polls_down),
      TEST(the_start_lets_no_feed_wait_however_slow_the_replies),
      TEST(a_feed_follows_a_moved_decimal_point_at_once),
      TEST(an_unchanged_value_waits_for_its_refresh),
      TEST(feeds_that_cannot_fit_are_named_before_the_firing),
      TEST(more_zones_are_fed_at_the_cost_of_the_polls),
      TEST(a_neighbour_that_is_switched_off_lets_no_feed_lapse),
      TEST(a_zone_that_is_switched_off_lets_no_other_lapse),
      TEST(a_lapse_that_cannot_be_avoided_is_one_condition),
      TEST(the_feed_stops_when_the_master_does),
      TEST(a_zone_that_ignores_its_feed_is_a_warning),
  };
  return RUN_TESTS(tests);
}
