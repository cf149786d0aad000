/* When routes write, in simulated time. */
#include "bus/routing.h"
#include "tests/bus/rig.h"

#include <math.h>

struct bench {
  struct rig *rig;
  struct route *route;
};

static struct bench set_up(const char *model, const char *point) {
  struct rig *rig = rig_new("pty");
  rig_add(rig, "it", model, 1);
  struct route_settings settings = route_defaults;
  text_format(settings.name, NAME_SIZE, "r");
  text_format(settings.instrument, NAME_SIZE, "it");
  text_format(settings.point, NAME_SIZE, "%s", point);
  settings.min = 0;
  settings.max = 90;
  struct error error;
  assert_true(routing_add(rig->plant->routing, &settings, &error));
  rig_run(rig, 3);
  rig_forget(rig);
  return (struct bench){rig, rig->plant->routing->routes};
}

/* A value of a series with a 10 s interval, and then `seconds` of the bus. */
static void offer(struct bench bench, double value, double seconds) {
  route_offer(bench.route,
              &(struct offer){.value = value,
                              .wall_us = line_wall_us(&bench.rig->bus->line),
                              .life_us = 20 * SECOND_US});
  rig_run(bench.rig, seconds);
}

static int word(struct bench bench, unsigned address) {
  return sim_get(bench.rig->sim, "it", SIM_HOLDING, address);
}

static int64_t count(struct bench bench, enum sim_counter counter) {
  return sim_count(bench.rig->sim, "it", counter);
}

static void a_setting_is_written_once_a_minute_at_most(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  offer(bench, 25, 5);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  offer(bench, 30, 5);
  offer(bench, 31, 5);
  offer(bench, 32, 49);
  assert_int_equal(word(bench, 100), 300);
  rig_run(bench.rig, 600);
  assert_int_equal(word(bench, 100), 320);
  assert_int_equal(count(bench, SIM_WRITES), 2);
  assert_int_equal(rig_logs(bench.rig, "changed from 25 °C to 30 °C"), 1);
  assert_int_equal(rig_logs(bench.rig, "changed from 30 °C to 32 °C"), 1);
  assert_int_equal(rig_logs(bench.rig, ""), 2);
}

static void a_refused_value_cancels_the_one_that_waits(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  offer(bench, 30, 5);
  offer(bench, 40, 5);
  offer(bench, 91, 1);
  assert_int_equal(
      rig_notices(bench.rig, SEVERITY_FAILURE, "91 °C is above Max 90"), 1);
  rig_run(bench.rig, 120);
  assert_int_equal(word(bench, 100), 300);
}

static void a_setting_that_never_takes_is_not_hammered(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  simulator_apply(bench.rig->sim, "fault it ignore-write");
  for (int i = 0; i < 17; i++)
    offer(bench, 30, 10);
  assert_int_equal(count(bench, SIM_WRITES), 3);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "kept 25"), 1);
}

static void last_nights_setpoint_expires(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  simulator_apply(bench.rig->sim, "fault it dead");
  rig_run(bench.rig, 10);
  offer(bench, 80, 3600);
  simulator_apply(bench.rig->sim, "mend it");
  rig_run(bench.rig, 120);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  assert_int_equal(
      rig_notices(bench.rig, SEVERITY_FAILURE, "80 °C was not written"), 1);
  offer(bench, 70, 2);
  assert_int_equal(word(bench, 100), 700);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_NONE, "route r"), 1);
}

static void a_short_outage_only_delays_a_setting(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  simulator_apply(bench.rig->sim, "fault it dead count 3");
  offer(bench, 80, 15);
  assert_int_equal(word(bench, 100), 800);
  assert_int_equal(count(bench, SIM_WRITES), 1);
}

static void old_and_overtaken_values_are_not_written(void **state) {
  (void)state;
  struct bench bench = set_up("ht40b", "remote_setpoint");
  int64_t wall_us = line_wall_us(&bench.rig->bus->line);
  route_offer(bench.route,
              &(struct offer){50, QUALITY_GOOD, wall_us - 3600 * SECOND_US,
                              20 * SECOND_US});
  rig_run(bench.rig, 1);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "3600 s old"), 1);
  offer(bench, 60, 0);
  route_offer(bench.route,
              &(struct offer){50, QUALITY_GOOD, wall_us, 20 * SECOND_US});
  rig_run(bench.rig, 5);
  assert_int_equal(word(bench, 1100), 600);
}

static void
a_remote_setpoint_is_refreshed_until_its_source_is_stale(void **state) {
  (void)state;
  for (int timeout_s = 1; timeout_s <= 5; timeout_s += 4) {
    struct bench bench = set_up("ht40b", "remote_setpoint");
    simulator_apply(bench.rig->sim, "set it 101 1; set it 254 %d", timeout_s);
    for (int i = 0; i < 6; i++)
      offer(bench, 60, 10);
    rig_run(bench.rig, 9);
    assert_int_equal(count(bench, SIM_FEED_TIMEOUTS), 0);
    assert_int_equal(word(bench, 21), 600);
    assert_int_equal(rig_logs(bench.rig, ""), 0);

    rig_run(bench.rig, 2);
    int64_t written = count(bench, SIM_WRITES);
    rig_run(bench.rig, 100);
    assert_int_equal(count(bench, SIM_WRITES), written);
    assert_int_equal(count(bench, SIM_FEED_TIMEOUTS), 1);
    assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "stale"), 1);
    offer(bench, 61, 1);
    assert_int_equal(word(bench, 21), 610);
    assert_int_equal(rig_notices(bench.rig, SEVERITY_NONE, "route r"), 1);
  }
}

static void a_feed_outlives_a_passing_refusal(void **state) {
  (void)state;
  struct bench bench = set_up("ht40b", "remote_setpoint");
  simulator_apply(bench.rig->sim, "set it 101 1");
  offer(bench, 60, 1);
  simulator_apply(bench.rig->sim, "fault it garbled-request writes count 1");
  rig_run(bench.rig, 15);
  assert_int_equal(count(bench, SIM_FEED_TIMEOUTS), 0);
}

static void a_bad_value_ends_a_feed_at_once(void **state) {
  (void)state;
  static const double values[] = {NAN, 95, -1};
  for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
    struct bench bench = set_up("ht40b", "remote_setpoint");
    offer(bench, 60, 1);
    offer(bench, values[i], 60);
    assert_int_equal(count(bench, SIM_WRITES), 1);
    assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "refused"), 1);
  }
}

static void rate(struct bench bench, enum quality quality, int64_t wall_us) {
  route_rate(bench.route, &(struct offer){.quality = quality,
                                          .wall_us = wall_us,
                                          .life_us = 20 * SECOND_US});
  rig_run(bench.rig, 1);
}

static void the_status_goes_with_a_recorders_value(void **state) {
  (void)state;
  struct bench bench = set_up("ecograph-t", "universal1");
  int64_t wall_us = line_wall_us(&bench.rig->bus->line);
  offer(bench, 7.5, 1);
  assert_int_equal(word(bench, 200), 0x80);
  assert_int_equal(word(bench, 201), 0x40F0);
  rate(bench, QUALITY_UNCERTAIN, wall_us);
  assert_int_equal(word(bench, 200), 0x40);
  for (int i = 1; i <= 5; i++)
    rate(bench, QUALITY_BAD, wall_us + i * SECOND_US);
  assert_int_equal(word(bench, 200), 0x00);
  assert_int_equal(count(bench, SIM_WRITES), 3);

  offer(bench, 7.5, 19);
  assert_int_equal(word(bench, 200), 0x80);
  rig_run(bench.rig, 2);
  assert_int_equal(word(bench, 200), 0x00);
  assert_int_equal(count(bench, SIM_WRITES), 5);
}

static void a_lost_invalid_mark_is_sent_again(void **state) {
  (void)state;
  struct bench bench = set_up("ecograph-t", "universal1");
  offer(bench, 7.5, 1);
  simulator_apply(bench.rig->sim, "fault it dead writes count 1");
  offer(bench, NAN, 10);
  assert_int_equal(word(bench, 200), 0x00);
}

static void a_feed_that_never_starts_is_logged_once(void **state) {
  (void)state;
  struct bench bench = set_up("ecograph-t", "universal1");
  rig_run(bench.rig, 600);
  assert_int_equal(rig_logs(bench.rig, "route r has had no value"), 1);
  assert_int_equal(count(bench, SIM_WRITES), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_setting_is_written_once_a_minute_at_most),
      TEST(a_refused_value_cancels_the_one_that_waits),
      TEST(a_setting_that_never_takes_is_not_hammered),
      TEST(last_nights_setpoint_expires),
      TEST(a_short_outage_only_delays_a_setting),
      TEST(old_and_overtaken_values_are_not_written),
      TEST(a_remote_setpoint_is_refreshed_until_its_source_is_stale),
      TEST(a_feed_outlives_a_passing_refusal),
      TEST(a_bad_value_ends_a_feed_at_once),
      TEST(the_status_goes_with_a_recorders_value),
      TEST(a_lost_invalid_mark_is_sent_again),
      TEST(a_feed_that_never_starts_is_logged_once),
  };
  return RUN_TESTS(tests);
}
