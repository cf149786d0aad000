/* A gas detector with AlarmInterval 1 among 8 kilns with Interval 60, on one
 * line at 9600 baud, in simulated time. */
#include "tests/support/rig.h"

#define KILNS 8

static struct rig *build(bool process_inputs) {
  struct rig *rig = rig_new("pty");
  for (int address = 1; address <= KILNS + 1; address++) {
    bool gas = address > KILNS;
    const char *name = gas ? "gas" : test_format("k%d", address);
    struct instrument_settings settings =
        rig_settings(name, gas ? "il-rg-1" : "htceramic", address);
    settings.interval_us = 60 * SECOND_US;
    settings.alarm_interval_us = gas ? SECOND_US : 0;
    simulator_apply(rig->sim, "instrument %s %s %d", name, settings.model,
                    address);
    if (!gas && process_inputs)
      simulator_apply(rig->sim, "set %s 1 1", name);
    rig_configure(rig, &settings);
  }
  return rig;
}

/* The longest that an alarm can have waited: from one request for the status
 * word to the end of the reply to the next, which takes 21 ms. */
static double longest_wait_s(struct rig *rig, double seconds) {
  static struct sim_request journal[1000];
  rig_forget(rig);
  rig_run(rig, seconds);
  size_t count = sim_journal(rig->sim, "gas", journal, ARRAY_SIZE(journal));
  assert_true(count >= (size_t)seconds - 1);
  int64_t longest_us = 0;
  for (size_t i = 1; i < count; i++)
    if (journal[i].time_us - journal[i - 1].time_us > longest_us)
      longest_us = journal[i].time_us - journal[i - 1].time_us;
  return (double)longest_us / 1e6 + 0.021;
}

static void an_alarm_waits_for_one_request_of_a_kiln_at_most(void **state) {
  (void)state;
  for (int process_inputs = 0; process_inputs <= 1; process_inputs++) {
    struct rig *rig = build(process_inputs);
    assert_true(longest_wait_s(rig, 200) < 1.2);
    assert_int_equal(rig_samples(rig, "gas/gauge-refrigerant"), 4);
    assert_int_equal(rig_samples(rig, "k8/temperature-measured"), 4);
  }
}

static void it_is_notified_while_all_kilns_are_due(void **state) {
  (void)state;
  for (int tenths = 0; tenths < 25; tenths += 2) {
    struct rig *rig = build(true);
    rig_run(rig, 59);
    rig_forget(rig);
    int64_t raised_us = line_wall_us(&rig->bus->line) + tenths * SECOND_US / 10;
    simulator_apply(rig->sim, "at %g set gas input 0x7530 9", tenths / 10.0);
    rig_run(rig, 5);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "alarm 1"), 1);
    for (size_t i = 0; i < rig->event_count; i++)
      if (rig->events[i].kind == EVENT_NOTICE)
        assert_in_range(rig->events[i].wall_us - raised_us, 0, 1200000);
  }
}

/* The first time-out comes unforeseen, and the line is then held for another.
 */
static void dead_neighbours_delay_it_only_when_they_fall_silent(void **state) {
  (void)state;
  struct rig *rig = build(false);
  rig_run(rig, 30);
  simulator_apply(rig->sim, "fault k3 dead; fault k4 dead; fault k5 dead");
  assert_true(longest_wait_s(rig, 60) < 2.2);
  assert_true(longest_wait_s(rig, 600) < 1.2);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "not answering"), 3);
}

static void alarm_polls_that_fill_the_line_starve_no_other(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  for (int address = 1; address <= 4; address++) {
    const char *name = test_format("k%d", address);
    struct instrument_settings settings =
        rig_settings(name, "htceramic", address);
    settings.interval_us = 10 * SECOND_US;
    settings.alarm_interval_us = SECOND_US / 5;
    simulator_apply(rig->sim, "instrument %s htceramic %d", name, address);
    rig_configure(rig, &settings);
  }
  rig_run(rig, 60);
  rig_forget(rig);
  rig_run(rig, 600);
  int64_t interval_us = rig_latest(rig, "k4/temperature-measured")->interval_us;
  /* Never missing: that is two intervals. */
  assert_true(interval_us < 25 * SECOND_US);
  assert_true((int64_t)rig_samples(rig, "k4/temperature-measured") >
              600 * SECOND_US / (2 * interval_us));
}

/* The poll would end with a reading that is older than the alarm poll's. */
static void a_poll_that_is_under_way_clears_no_newer_alarm(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  struct instrument_settings settings = rig_settings("k", "htceramic", 1);
  settings.alarm_interval_us = 530 * MILLISECOND_US;
  simulator_apply(rig->sim, "instrument k htceramic 1; set k 1 1");
  rig_configure(rig, &settings);
  rig_run(rig, 5);
  for (int round = 0; round < 60; round++) {
    rig_forget(rig);
    simulator_apply(rig->sim, "after k %d requests set k 25 1", 1 + round % 7);
    rig_run(rig, 3);
    assert_int_equal(rig_logs(rig, ""), 1);
    simulator_apply(rig->sim, "set k 25 0");
    rig_run(rig, 2);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(an_alarm_waits_for_one_request_of_a_kiln_at_most),
      TEST(it_is_notified_while_all_kilns_are_due),
      TEST(dead_neighbours_delay_it_only_when_they_fall_silent),
      TEST(alarm_polls_that_fill_the_line_starve_no_other),
      TEST(a_poll_that_is_under_way_clears_no_newer_alarm),
  };
  return RUN_TESTS(tests);
}
