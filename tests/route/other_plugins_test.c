/* Feeds in real collectd, beside handlers and writers that hang, filter chains,
 * and a stop. */
#include "tests/support/support.h"

#include <unistd.h>

#define ROUTE "test/write_instrument-r/*"
#define SETPOINT "test/instrument-master/temperature-setpoint"
#define NAMED_WRITERS                                                          \
  "<Chain \"PostCache\">\n<Target \"write\">\nPlugin "                         \
  "\"witness\"\n</Target>\n</Chain>\n"

static struct sim *start_sim(const char *model) {
  return simulator_start("line bus tcp 0 pacing off; instrument master "
                         "htceramic 1; instrument it %s 2",
                         model);
}

/* Included, because the harness knows only its own plugins' folders. */
static const char *load_laggard(void) {
  return test_format(
      "Include \"%s\"\n",
      scratch_write("laggard.conf",
                    "PluginDir \"" TEST_BUILD_DIR
                    "/tests/modules/.libs\"\nLoadPlugin laggard\n"));
}

/* A value lasts 50 intervals, which no load on the machine uses up. */
static struct collectd *start(struct sim *sim, const char *model,
                              const char *from, const char *point,
                              const char *rest) {
  const char *instruments =
      test_format("%s%s", collectd_instrument("master", "htceramic", 1, ""),
                  collectd_instrument("it", model, 2, "Writable true\n"));
  return collectd_start(test_format(
      "Timeout 50\n%s%s%sLoadPlugin write_instrument\n<Plugin "
      "write_instrument>\n"
      "<Route \"r\">\nFrom \"%s\"\nInstrument \"it\"\nPoint "
      "\"%s\"\n</Route>\n</Plugin>\n",
      load_laggard(), rest,
      collectd_one_bus(simulator_link(sim, "bus"), instruments), from, point));
}

static void await_word(struct sim *sim, unsigned address, int word) {
  WAIT_UNTIL(sim_get(sim, "it", SIM_HOLDING, address) == word,
             "%d in register %u", word, address);
}

static void lead_to(struct sim *sim, int word) {
  simulator_apply(sim, "set master 21 %d", word);
  await_word(sim, 1100, word);
}

static struct collectd *start_zone(struct sim *sim, const char *rest) {
  simulator_apply(sim, "set it 101 1");
  struct collectd *collectd =
      start(sim, "ht40b", SETPOINT, "remote_setpoint", rest);
  lead_to(sim, 300);
  return collectd;
}

/* Returns the file whose removal ends it. */
static const char *hang(const char *what) {
  return scratch_write(test_format("collectd/hang_%s", what), "");
}

static void switch_setpoint_off(struct sim *sim) {
  simulator_apply(sim, "set master 21 -22000; forget");
  assert_true(sim_await(sim, "master", SIM_REQUESTS, 8, TEST_DEADLINE_S));
}

static void what_hangs_holds_up_no_feed_and_loses_nothing(void **state) {
  struct sim *sim = start_sim("ht40b");
  struct collectd *collectd = start_zone(sim, "");
  const char *path = hang(*state);
  for (int word = 310; word <= 330; word += 10) {
    switch_setpoint_off(sim);
    lead_to(sim, word);
  }
  assert_int_equal(unlink(path), 0);
  WAIT_UNTIL(collectd_count_notifications(collectd, SEEN_OKAY, ROUTE, "") >= 1,
             "an all-clear");
  collectd_stop(collectd);
  /* On a slow machine the queue has merged some, and says so. */
  if (collectd_count_log(collectd, "merged") == 0)
    assert_int_equal(
        collectd_count_notifications(collectd, SEEN_ANY, ROUTE, ""), 6);
  assert_int_equal(
      collectd_await_notification(collectd, SEEN_ANY, ROUTE, "").severity,
      SEEN_OKAY);
  assert_int_equal(collectd_count_log(collectd, "writing works again"), 3);
}

static void an_all_clear_that_a_stop_cuts_off_comes_after_it(void **state) {
  (void)state;
  struct sim *sim = start_sim("ht40b");
  struct collectd *collectd = start_zone(sim, "");
  const char *path = hang("notification");
  switch_setpoint_off(sim);
  collectd_await_notification(collectd, SEEN_FAILURE, ROUTE, "absent");
  lead_to(sim, 310);
  collectd_await_log(collectd, "writing works again");
  collectd_stop(collectd);
  assert_int_equal(collectd_count_notifications(collectd, SEEN_OKAY, ROUTE, ""),
                   0);
  assert_int_equal(collectd_count_log(collectd, "stopping with 2 notif"), 1);

  assert_int_equal(unlink(path), 0);
  collectd = start_zone(sim, "");
  collectd_await_notification(collectd, SEEN_OKAY, ROUTE, "works again");
  collectd_stop(collectd);
  collectd = start_zone(sim, "");
  lead_to(sim, 320);
  collectd_stop(collectd);
  assert_int_equal(collectd_count_notifications(collectd, SEEN_ANY, "*", ""),
                   0);
}

static void a_chain_that_names_its_writers_stops_none_of_ours(void **state) {
  (void)state;
  struct sim *sim = start_sim("ht40b");
  struct collectd *collectd = start_zone(sim, NAMED_WRITERS);
  lead_to(sim, 310);
  collectd_stop(collectd);
  assert_int_equal(collectd_count_log(collectd, "chain"), 0);
}

static void a_chain_that_keeps_a_source_from_us_is_named(void **state) {
  (void)state;
  struct sim *sim = start_sim("ecograph-t");
  struct collectd *collectd =
      start(sim, "ecograph-t", "test/uptime/uptime", "universal1",
            "LoadPlugin uptime\n" NAMED_WRITERS);
  assert_contains(
      collectd_await_log(collectd,
                         "route r: collectd does not pass test/uptime/uptime"),
      "a filter chain that names its writers must name write_instrument too");
  assert_int_equal(sim_count(sim, "it", SIM_WRITES), 0);
}

static void a_stop_marks_a_channel_invalid(void **state) {
  (void)state;
  struct sim *sim = start_sim("ecograph-t");
  struct collectd *collectd =
      start(sim, "ecograph-t", SETPOINT, "universal1", "");
  await_word(sim, 201, 0x41C8);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 200), 0x80);
  collectd_stop(collectd);
  assert_int_equal(sim_get(sim, "it", SIM_HOLDING, 200), 0x00);
  assert_int_equal(collectd_count_notifications(collectd, SEEN_ANY, "*", ""),
                   0);
}

static void a_stop_does_not_wait_for_a_dead_recorder(void **state) {
  (void)state;
  struct sim *sim = start_sim("ecograph-t");
  struct collectd *collectd =
      start(sim, "ecograph-t", SETPOINT, "universal1", "");
  await_word(sim, 201, 0x41C8);
  simulator_apply(sim, "fault it dead");
  collectd_stop(collectd);
  assert_int_equal(collectd_count_log(collectd, "could not be marked invalid"),
                   1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("a notification handler hangs",
                what_hangs_holds_up_no_feed_and_loses_nothing, "notification"),
      TEST_WITH("a log handler hangs",
                what_hangs_holds_up_no_feed_and_loses_nothing, "log"),
      TEST_WITH("a writer hangs", what_hangs_holds_up_no_feed_and_loses_nothing,
                "write"),
      TEST(an_all_clear_that_a_stop_cuts_off_comes_after_it),
      TEST(a_chain_that_names_its_writers_stops_none_of_ours),
      TEST(a_chain_that_keeps_a_source_from_us_is_named),
      TEST(a_stop_marks_a_channel_invalid),
      TEST(a_stop_does_not_wait_for_a_dead_recorder),
  };
  return RUN_TESTS(tests);
}
