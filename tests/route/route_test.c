/* When routes write, in simulated time. */
#include "route/route_table.h"
#include "tests/support/rig.h"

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
  assert_true(route_table_add(rig->plant->routes, &settings, &error));
  rig_run(rig, 3);
  rig_forget(rig);
  return (struct bench){rig, rig->plant->routes->routes};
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
              &(struct offer){.value = 50,
                              .wall_us = wall_us - 3600 * SECOND_US,
                              .life_us = 20 * SECOND_US});
  rig_run(bench.rig, 1);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "3600 s old"), 1);
  offer(bench, 60, 0);
  route_offer(bench.route, &(struct offer){.value = 50,
                                           .wall_us = wall_us,
                                           .life_us = 20 * SECOND_US});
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

static void a_feed_that_never_starts_is_marked_invalid(void **state) {
  (void)state;
  struct bench bench = set_up("ecograph-t", "universal1");
  simulator_apply(bench.rig->sim, "set it 200 0x80");
  rig_run(bench.rig, 50);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  rig_run(bench.rig, 600);
  assert_int_equal(
      rig_notices(bench.rig, SEVERITY_WARNING, "no value in the first minute"),
      1);
  assert_int_equal(count(bench, SIM_WRITES), 1);
  assert_int_equal(word(bench, 200), 0x00);
  offer(bench, 7.5, 1);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_NONE, "route r"), 1);
}

static void a_controller_whose_feed_never_starts_is_left_alone(void **state) {
  (void)state;
  struct bench bench = set_up("ht40b", "remote_setpoint");
  rig_run(bench.rig, 600);
  assert_int_equal(
      rig_notices(bench.rig, SEVERITY_FAILURE, "no value in the first minute"),
      1);
  assert_int_equal(count(bench, SIM_WRITES), 0);
}

static void
a_refusal_is_news_for_another_reason_or_after_a_break(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  offer(bench, 91, 10);
  offer(bench, 100.5, 10);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, ""), 1);
  offer(bench, -1, 3600);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "-1 °C is below"),
                   1);
  offer(bench, -2, 10);
  offer(bench, -3, 10);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "-2 °C is below"),
                   1);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, ""), 3);
}

static void a_long_min_interval_keeps_no_old_value(void **state) {
  (void)state;
  struct bench bench = set_up("htceramic", "setpoint1");
  bench.route->settings.min_interval_us = 3600 * SECOND_US;
  offer(bench, 30, 10);
  offer(bench, 80, 4000);
  assert_int_equal(word(bench, 100), 300);
  assert_int_equal(rig_notices(bench.rig, SEVERITY_FAILURE, "80 expired"), 1);
}

/* As from the network plugin. Returns its time. */
static int64_t offer_unrated(struct bench bench, double value, double seconds) {
  int64_t wall_us = line_wall_us(&bench.rig->bus->line);
  route_offer(bench.route, &(struct offer){.value = value,
                                           .wall_us = wall_us,
                                           .life_us = 20 * SECOND_US,
                                           .unrated = true});
  rig_run(bench.rig, seconds);
  return wall_us;
}

static void a_remote_value_waits_for_its_quality(void **state) {
  (void)state;
  struct bench bench = set_up("ht40b", "remote_setpoint");
  rate(bench, QUALITY_UNCERTAIN, offer_unrated(bench, 60, 0.1));
  /* The next rating is late, so the last one stands in for it. */
  int64_t wall_us = offer_unrated(bench, 61, 5);
  assert_int_equal(count(bench, SIM_WRITES), 0);
  rate(bench, QUALITY_GOOD, wall_us);
  assert_int_equal(word(bench, 1100), 610);

  /* A source with no quality series is only delayed. */
  rate(bench, QUALITY_UNCERTAIN, offer_unrated(bench, 62, 0.1));
  rig_run(bench.rig, 30);
  assert_int_equal(word(bench, 1100), 610);
  offer_unrated(bench, 63, 1);
  assert_int_equal(word(bench, 1100), 630);
}

static void a_later_good_rating_revives_no_value(void **state) {
  (void)state;
  for (int first = QUALITY_UNCERTAIN; first <= QUALITY_BAD; first++) {
    struct bench bench = set_up("ecograph-t", "universal1");
    int64_t wall_us = offer_unrated(bench, 7.5, 1);
    rate(bench, (enum quality)first,
         wall_us + (first == QUALITY_BAD) * SECOND_US);
    rate(bench, QUALITY_GOOD, wall_us + 2 * SECOND_US);
    assert_int_equal(word(bench, 200), first == QUALITY_BAD ? 0x00 : 0x40);
  }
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
      TEST(a_feed_that_never_starts_is_marked_invalid),
      TEST(a_controller_whose_feed_never_starts_is_left_alone),
      TEST(a_refusal_is_news_for_another_reason_or_after_a_break),
      TEST(a_long_min_interval_keeps_no_old_value),
      TEST(a_remote_value_waits_for_its_quality),
      TEST(a_later_good_rating_revives_no_value),
  };
  return RUN_TESTS(tests);
}
