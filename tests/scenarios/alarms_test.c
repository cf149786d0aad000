/* Conditions in real collectd: with the threshold plugin, across restarts, and
 * under collectd -T. */
#include "tests/scenarios/scene.h"
#include "tests/stack/example.h"

#define ALARM1 "dev/bool-alarm1"
#define KILN "dev/temperature-measured"
#define CHANNEL "dev/gauge-universal1"

static const char *threshold(const char *type, const char *name,
                             const char *limits) {
  return test_format("LoadPlugin threshold\n<Plugin threshold>\n<Type \"%s\">\n"
                     "Instance \"%s\"\n%s\n</Type>\n</Plugin>\n",
                     type, name, limits);
}

static size_t count_okays(struct scene scene, const char *identifier) {
  return collectd_count_notifications(scene.collectd, SEEN_OKAY, identifier,
                                      "");
}

/* A threshold alarm stands, and then the value goes wrong. */
static const struct mishap {
  const char *name, *model, *options, *plugin;
  const char *type, *point, *limits;
  const char *alarm, *mishap, *repair;
  enum seen_severity severity;
  const char *words;
  int quality;
} mishaps[] = {
    {"a controller's own fault", "htceramic", "", "", "temperature", "measured",
     "FailureMax 1300", "set dev 20 13500", "set dev 10 1; set dev 20 230",
     "set dev 10 0", SEEN_FAILURE, "system_error", 2},
    {"a value beyond its type", "htceramic",
     "<Point \"measured\">\nType \"percent\"\n</Point>\n", "", "percent",
     "measured", "FailureMax 95", "set dev 20 980", "set dev 20 1030",
     "set dev 20 500", SEEN_WARNING,
     "103 is outside the range of the type percent, from 0 up to 100.1", 1},
    {"a recorder's error value", "ecograph-t", "", "", "gauge", "universal1",
     "FailureMax 1300", "set dev 200 channel 1350",
     "set dev 200 status 0x40; set dev 200 channel 0",
     "set dev 200 status 0x80", SEEN_WARNING, "error value", 1},
    {"an uncertain value within the limit", "ecograph-t", "", "", "gauge",
     "universal1", "FailureMax 1300", "set dev 200 channel 1350",
     "set dev 200 status 0x50; set dev 200 channel 20",
     "set dev 200 status 0x80", SEEN_WARNING, "uncertain", 1},
    {"an uncertain value under a lower limit", "ecograph-t", "", "", "gauge",
     "universal1", "FailureMin 10", "set dev 200 channel 5",
     "set dev 200 status 0x50; set dev 200 channel 20",
     "set dev 200 status 0x80", SEEN_WARNING, "uncertain", 1},
    {"an uncertain value outside an inverted band", "ecograph-t", "", "",
     "gauge", "universal1",
     "FailureMin 1\nFailureMax 9\nWarningMin 1\nWarningMax 9\nInvert true",
     "set dev 200 channel 5", "set dev 200 status 0x50; set dev 200 channel 20",
     "set dev 200 status 0x80", SEEN_WARNING, "uncertain", 1},
    {"NaN for a broken sensor", "htceramic", "", "InvalidValues \"nan\"\n",
     "temperature", "measured", "FailureMax 1300", "set dev 20 13500",
     "set dev 20 -22001", "set dev 20 230", SEEN_FAILURE, "-22001", 2},
};

static void keeps_a_threshold_alarm(void **state) {
  const struct mishap *row = *state;
  const char *series = test_format("dev/%s-%s", row->type, row->point);
  struct scene scene =
      SCENE(.model = row->model, .statements = row->alarm,
            .instrument = row->options, .plugin = row->plugin,
            .before = threshold(row->type, row->point, row->limits));
  collectd_await_notification(scene.collectd, SEEN_FAILURE, series, "failure");

  simulator_apply(scene.sim, "%s", row->mishap);
  collectd_await_notification(scene.collectd, row->severity, series,
                              row->words);
  collectd_await_value(scene.collectd,
                       test_format("dev/gauge-%s_quality", row->point),
                       row->quality);
  /* collectd forgets the alarm of a series that it has given up on. */
  collectd_await_notification(scene.collectd, SEEN_FAILURE, series,
                              "has not been updated");
  scene_pass_cycles(scene, 3);
  assert_int_equal(count_okays(scene, series), 0);

  simulator_apply(scene.sim, "%s", row->repair);
  collectd_await_notification(scene.collectd, SEEN_OKAY, series, "cleared");
  collectd_await_notification(scene.collectd, SEEN_OKAY, series, "Host test");
}

SCENARIO(an_uncertain_value_can_raise_a_threshold_alarm_but_not_lower_it) {
  struct scene scene =
      SCENE(.model = "ecograph-t",
            .before = test_format("Timeout 100\n%s",
                                  threshold("gauge", "universal1",
                                            "WarningMax 100\nFailureMax 200")));
  collectd_await_notification(scene.collectd, SEEN_OKAY, CHANNEL, "");
  simulator_apply(scene.sim, "set dev 200 status 0x50; set dev 200 channel 30");
  collectd_await_value(scene.collectd, CHANNEL, 30);
  simulator_apply(scene.sim, "set dev 200 channel 250");
  collectd_await_notification(scene.collectd, SEEN_FAILURE, CHANNEL,
                              "above the failure");
  simulator_apply(scene.sim, "set dev 200 channel 150");
  scene_pass_cycles(scene, 4);
  assert_int_equal(collectd_count_notifications(scene.collectd, SEEN_WARNING,
                                                CHANNEL, "threshold"),
                   0);
  collectd_await_value(scene.collectd, CHANNEL, 250);
}

SCENARIO(a_mended_sensor_is_no_okay_while_its_value_is_past_a_threshold) {
  struct scene scene =
      SCENE(.model = "htceramic", .statements = "set dev 20 -22001",
            .before = threshold("temperature", "measured", "FailureMax 1300"));
  collectd_await_notification(scene.collectd, SEEN_FAILURE, KILN, "-22001");
  simulator_apply(scene.sim, "set dev 20 13500");
  struct seen_notification seen = collectd_await_notification(
      scene.collectd, SEEN_FAILURE, KILN, "cleared");
  assert_contains(seen.message, "past a threshold");
  assert_int_equal(count_okays(scene, KILN), 0);
}

SCENARIO(uncertain_values_can_be_published_or_left_out_altogether) {
  const char *statements = "set dev 200 status 0x40; set dev 203 status 0x50";
  struct scene scene =
      SCENE(.model = "ecograph-t", .statements = statements,
            .instrument = "UncertainValues \"publish\"\n",
            .before = threshold("gauge", "universal1", "FailureMax 1300"));
  collectd_await_value(scene.collectd, CHANNEL, 21.5);

  scene = SCENE(.model = "ecograph-t", .statements = statements,
                .instrument = "UncertainValues \"omit\"\n",
                .collectd.folder = "second");
  collectd_await_value(scene.collectd, "dev/gauge-universal2_quality", 1);
  scene_pass_cycles(scene, 2);
  assert_never_published(scene.collectd, CHANNEL);
  assert_never_published(scene.collectd, "dev/gauge-universal2");
}

static const char *detector(struct sim *sim, const char *options) {
  return collectd_one_bus(
      test_format("%sTimeout 20\n", simulator_link(sim, "bus")),
      collectd_instrument("dev", "il-rg-1", 1, options));
}

static struct sim *leak(void) {
  return simulator_start(
      "line bus tcp 0; instrument dev il-rg-1 1; set dev input 0x7530 0x09");
}

SCENARIO(an_alarm_that_ends_while_collectd_is_killed_gets_one_okay) {
  struct sim *sim = leak();
  struct collectd *first = collectd_start(detector(sim, ""));
  collectd_await_notification(first, SEEN_FAILURE, ALARM1, "alarm 1");
  collectd_kill(first);

  simulator_apply(sim, "set dev input 0x7530 0x01");
  struct scene scene = {sim, collectd_start(detector(sim, ""))};
  collectd_await_notification(scene.collectd, SEEN_OKAY, ALARM1,
                              "cleared: refrigerant alarm 1");
  scene_pass_cycles(scene, 3);
  assert_int_equal(scene_notifications(scene), 1);
  collectd_stop(scene.collectd);

  scene.collectd = collectd_start(detector(sim, ""));
  scene_pass_cycles(scene, 3);
  assert_int_equal(scene_notifications(scene), 0);
}

SCENARIO(the_example_on_the_counts_holds_a_renamed_alarm_through_everything) {
  struct sim *sim = leak();
  const char *config = test_format(
      "%s%s", detector(sim, "<Point \"alarm1\">\nName \"cellar\"\n</Point>\n"),
      example_read("alerts/instrument-alarms.conf"));
  struct scene scene = {sim, collectd_start(config)};
  collectd_await_notification(scene.collectd, SEEN_FAILURE, "dev/count-alarms",
                              "threshold");
  simulator_apply(sim, "set dev input 0x7530 0");
  collectd_await_notification(scene.collectd, SEEN_FAILURE, "dev/count-faults",
                              "threshold");
  scene_pass_cycles(scene, 2);
  assert_int_equal(count_okays(scene, "dev/count-alarms"), 0);
  collectd_stop(scene.collectd);

  simulator_apply(sim, "fault bus closed");
  scene.collectd = collectd_start(config);
  collectd_await_value(scene.collectd, "dev/bool-up", 0);
  assert_always(scene.collectd, "dev/count-alarms", 1);
  assert_int_equal(count_okays(scene, "*"), 0);

  simulator_apply(sim, "set dev input 0x7530 0x01; mend bus");
  collectd_await_notification(scene.collectd, SEEN_OKAY, "dev/count-alarms",
                              "");
  collectd_await_notification(scene.collectd, SEEN_OKAY, "dev/bool-cellar", "");
}

SCENARIO(a_trial_beside_a_daemon_notifies_nobody_and_leaves_its_state) {
  struct sim *sim = simulator_start(
      "line bus pty; instrument dev il-rg-1 1; set dev input 0x7530 0x09");
  const char *config = test_format(
      "%s%s%s",
      collectd_one_bus(test_format("%sParity \"none\"\nTimeout 20\n",
                                   simulator_link(sim, "bus")),
                       collectd_instrument("dev", "il-rg-1", 1, "")),
      example_read("alerts/instrument-alarms.conf"),
      example_read("alerts/silent-instrument.conf"));
  struct collectd *daemon = collectd_start(config);
  collectd_await_notification(daemon, SEEN_FAILURE, ALARM1, "");
  const char *state_before =
      file_read(scratch_path("collectd/instrument-dev.state"));
  const char *copy = scratch_write("trial/instrument-dev.state", state_before);

  struct collectd *trial = collectd_start_with(
      (struct collectd_options){.mode = COLLECTD_READ_ONCE, .folder = "trial"},
      config);
  assert_contains(collectd_log(trial), "dev: not answering");
  assert_contains(collectd_log(trial), "dev: bool-up is 0");
  assert_contains(collectd_log(trial), "dev: count-alarms is 1");
  assert_int_equal(collectd_count_notifications(trial, SEEN_ANY, "*", ""), 0);
  assert_string_equal(file_read(copy), state_before);
}

int main(void) {
  static struct test_table table;
  for (size_t i = 0; i < ARRAY_SIZE(mishaps); i++)
    test_table_add(&table, "keeps a threshold alarm through", mishaps[i].name,
                   keeps_a_threshold_alarm, &mishaps[i]);
  const struct CMUnitTest tests[] = {
      TEST(an_uncertain_value_can_raise_a_threshold_alarm_but_not_lower_it),
      TEST(a_mended_sensor_is_no_okay_while_its_value_is_past_a_threshold),
      TEST(uncertain_values_can_be_published_or_left_out_altogether),
      TEST(an_alarm_that_ends_while_collectd_is_killed_gets_one_okay),
      TEST(the_example_on_the_counts_holds_a_renamed_alarm_through_everything),
      TEST(a_trial_beside_a_daemon_notifies_nobody_and_leaves_its_state)};
  return test_table_run(&table) + RUN_TESTS(tests);
}
