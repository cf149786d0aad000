/* write_instrument in real collectd, judged by what the simulator received. */
#include "tests/support/support.h"

#define SOURCE "test/source/gauge"
#define ROUTE "test/write_instrument-r/*"

struct plant {
  struct sim *sim;
  struct collectd *collectd;
};

static char *route(const char *from, const char *point, const char *options) {
  return test_format("LoadPlugin write_instrument\n<Plugin write_instrument>\n"
                     "<Route \"r\">\nFrom \"%s\"\nInstrument \"it\"\nPoint "
                     "\"%s\"\n%s</Route>\n</Plugin>\n",
                     from, point, options);
}

static struct plant start(const char *model, const char *options,
                          const char *rest) {
  struct sim *sim = simulator_start(
      "line bus pty baudrate 115200; instrument it %s 1", model);
  struct collectd *collectd = collectd_start(test_format(
      "%s%s",
      collectd_one_bus(
          simulator_link(sim, "bus"),
          collectd_instrument("it", model, 1,
                              test_format("Writable true\n%s", options))),
      rest));
  collectd_await_value(collectd, "it/bool-up", 1);
  return (struct plant){sim, collectd};
}

static void put(struct plant plant, const char *value) {
  collectd_putval(plant.collectd, SOURCE, 60, value);
}

static void await_word(struct plant plant, unsigned address, int word) {
  WAIT_UNTIL(sim_get(plant.sim, "it", SIM_HOLDING, address) == word,
             "%d in register %u", word, address);
}

static void settle(struct plant plant) {
  collectd_await_more(plant.collectd, "it/bool-up", 4);
}

static int64_t writes(struct plant plant) {
  return sim_count(plant.sim, "it", SIM_WRITES);
}

static struct sim_request last_write(struct plant plant) {
  struct sim_request *journal = test_allocate(1000 * sizeof(*journal));
  for (size_t i = sim_journal(plant.sim, "it", journal, 1000); i-- > 0;)
    if (journal[i].write)
      return journal[i];
  test_fail("nothing was written");
}

static void feeds_a_recorder_in_either_precision(void **state) {
  (void)state;
  struct plant plant = start("ecograph-t", "", route(SOURCE, "universal6", ""));
  put(plant, "123.456");
  await_word(plant, 217, 0xE979);
  struct sim_request request = last_write(plant);
  assert_int_equal(request.function, 16);
  assert_int_equal(request.address, 215);
  assert_memory_equal(request.data, ((uint16_t[]){0x0080, 0x42F6, 0xE979}), 6);
  put(plant, "U");
  await_word(plant, 215, 0x00);
  collectd_await_notification(plant.collectd, SEEN_WARNING, ROUTE, "NaN");
  collectd_stop(plant.collectd);

  plant =
      start("ecograph-t", "Precision 64\n", route(SOURCE, "universal6", ""));
  put(plant, "123.456");
  await_word(plant, 5229, 0xBE77);
  assert_int_equal(last_write(plant).address, 5225);
  assert_int_equal(writes(plant), 1);
}

static void feeds_digital_inputs_singly_or_as_a_word(void **state) {
  (void)state;
  struct plant plant = start("ecograph-t", "", route(SOURCE, "digital4", ""));
  put(plant, "1");
  await_word(plant, 1240, 0x2C);
  assert_int_equal(last_write(plant).address, 1203);
  collectd_stop(plant.collectd);

  plant = start("ecograph-t", "", route(SOURCE, "digital_inputs", ""));
  put(plant, "8");
  await_word(plant, 1240, 8);
  assert_int_equal(last_write(plant).function, 16);
}

static void the_status_follows_our_own_source(void **state) {
  (void)state;
  struct plant plant =
      start("ecograph-t", "",
            route("test/instrument-it/gauge-math1", "universal1", ""));
  collectd_await_value(plant.collectd, "it/gauge-universal1", 101.5);
  simulator_apply(plant.sim, "set it 1500 status 0x43");
  await_word(plant, 200, 0x40);
  simulator_apply(plant.sim, "set it 1500 status 0x01");
  await_word(plant, 200, 0x00);
  simulator_apply(plant.sim, "set it 1500 status 0x80");
  await_word(plant, 200, 0x80);
}

static void a_source_that_goes_missing_turns_the_channel_invalid(void **state) {
  (void)state;
  struct plant plant = start("ecograph-t", "", route(SOURCE, "universal1", ""));
  collectd_putval(plant.collectd, SOURCE, 1, "7.5");
  collectd_await_notification(plant.collectd, SEEN_WARNING, ROUTE, "stale");
  assert_int_equal(last_write(plant).data[0], 0x00);
  assert_int_equal(writes(plant), 2);
}

static void
a_remote_setpoint_is_refreshed_and_then_left_to_lapse(void **state) {
  (void)state;
  struct plant plant = start("ht40b", "", route(SOURCE, "remote_setpoint", ""));
  simulator_apply(plant.sim, "set it 101 1; set it 254 2");
  collectd_putval(plant.collectd, SOURCE, 2, "80");
  await_word(plant, 21, 800);
  collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE, "stale");
  int64_t written = writes(plant);
  assert_true(written >= 3);
  assert_int_equal(last_write(plant).function, 6);
  assert_true(
      sim_await(plant.sim, "it", SIM_FEED_TIMEOUTS, 1, TEST_DEADLINE_S));
  assert_int_equal(writes(plant), written);
}

static void runs_a_cascade_and_limits_power(void **state) {
  (void)state;
  static const struct {
    const char *model, *point;
    unsigned address;
    int word;
  } rows[] = {{"ht40b", "cascade_setpoint", 1102, 63},
              {"ht40a", "power_limit", 1110, 63},
              {"ht40t", "remote_setpoint", 1100, 630}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct plant plant =
        start(rows[i].model, "", route(SOURCE, rows[i].point, ""));
    put(plant, "63");
    await_word(plant, rows[i].address, rows[i].word);
    collectd_stop(plant.collectd);
  }
}

static void collectdctl_sets_a_setting_in_engineering_units(void **state) {
  (void)state;
  struct plant plant =
      start("htceramic", "",
            route(SOURCE, "setpoint1", "Min 0\nMax 500\nMinInterval 0\n"));
  assert_status(RUN("collectdctl", "-s", collectd_socket(plant.collectd),
                    "putval", SOURCE, "interval=60", "N:20.7"),
                0);
  await_word(plant, 100, 207);
  collectd_await_log(plant.collectd, "changed from 25 °C to 20.7 °C");
  put(plant, "20.72");
  settle(plant);
  assert_int_equal(writes(plant), 1);
}

static void a_setting_waits_for_min_interval_and_the_newest_wins(void **state) {
  (void)state;
  struct plant plant =
      start("il-rg-1", "",
            route(SOURCE, "alarm1_limit",
                  "Min 0\nMax 1000\nMinInterval 4\nScale 10\nShift 5\n"));
  put(plant, "10");
  await_word(plant, 0x9C44, 105);
  int64_t first_us = last_write(plant).time_us;
  put(plant, "20");
  put(plant, "30");
  await_word(plant, 0x9C44, 305);
  assert_true(last_write(plant).time_us - first_us >= 4000000);
  assert_int_equal(writes(plant), 2);
}

static void a_value_out_of_bounds_is_refused_with_its_figure(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"501", "501 °C is above Max 500"},
      {"100.1", "100.1 °C is above 100, the limit now set in setpoint_high"},
      {"U", "NaN"},
  };
  struct plant plant =
      start("htceramic", "",
            route(SOURCE, "setpoint1", "Min 0\nMax 500\nMinInterval 0\n"));
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    put(plant, rows[i][0]);
    collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE,
                                rows[i][1]);
    put(plant, rows[i][0]);
    settle(plant);
    put(plant, "25");
    WAIT_UNTIL(collectd_count_notifications(plant.collectd, SEEN_OKAY, ROUTE,
                                            "") == i + 1,
               "the all-clear");
  }
  assert_int_equal(
      collectd_count_notifications(plant.collectd, SEEN_FAILURE, ROUTE, ""), 3);
  assert_int_equal(writes(plant), 0);
}

static void refusals_and_doubts_notify_once_and_recover_once(void **state) {
  (void)state;
  struct plant plant =
      start("apoelmos-ap21", "",
            route(SOURCE, "setpoint1", "Min 0\nMax 900\nMinInterval 0\n"));
  simulator_apply(plant.sim, "fault it exception 3 writes");
  put(plant, "550");
  collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE,
                              "value out of range");
  put(plant, "551");
  assert_true(sim_await(plant.sim, "it", SIM_WRITES, 2, TEST_DEADLINE_S));
  simulator_apply(plant.sim, "mend it; after it 1 writes fault it dead");
  put(plant, "552");
  collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE,
                              "outcome unknown");
  simulator_apply(plant.sim, "mend it");
  collectd_await_more(plant.collectd, "it/gauge-measured1", 2);
  put(plant, "550");
  collectd_await_notification(plant.collectd, SEEN_OKAY, ROUTE, "");
  assert_int_equal(sim_get(plant.sim, "it", SIM_HOLDING, 1), 0x4409);
  assert_int_equal(
      collectd_count_notifications(plant.collectd, SEEN_ANY, ROUTE, ""), 3);
  assert_int_equal(writes(plant), 4);
}

static void the_wrong_model_is_never_written(void **state) {
  (void)state;
  struct sim *sim = simulator_start("line bus pty; instrument it ht40t 1");
  struct plant plant = {
      sim, collectd_start(test_format(
               "%s%s",
               collectd_one_bus(
                   simulator_link(sim, "bus"),
                   collectd_instrument("it", "ht40b", 1, "Writable true\n")),
               route(SOURCE, "setpoint_low", "Min 0\nMax 100\n")))};
  put(plant, "10");
  collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE, "ht40t");
  assert_int_equal(writes(plant), 0);
}

static void a_queued_value_expires(void **state) {
  (void)state;
  struct plant plant =
      start("htceramic", "", route(SOURCE, "setpoint1", "Min 0\nMax 100\n"));
  simulator_apply(plant.sim, "fault it dead");
  collectd_await_value(plant.collectd, "it/bool-up", 0);
  collectd_putval(plant.collectd, SOURCE, 0.5, "80");
  collectd_await_notification(plant.collectd, SEEN_FAILURE, ROUTE, "80");
  collectd_await_more(plant.collectd, "it/bool-up", 8);
  simulator_apply(plant.sim, "mend it");
  collectd_await_value(plant.collectd, "it/bool-up", 1);
  collectd_await_more(plant.collectd, "it/bool-up", 8);
  assert_int_equal(writes(plant), 0);
}

static void a_counter_is_routed_as_its_rate(void **state) {
  (void)state;
  struct plant plant =
      start("ecograph-t", "",
            route("test/net/if_octets", "universal1", "DataSource \"TX\"\n"));
  long now = (long)collectd_await_more(plant.collectd, "it/bool-up", 1).time_s;
  for (long i = 0; i < 2; i++) {
    assert_status(RUN("collectdctl", "-s", collectd_socket(plant.collectd),
                      "putval", "test/net/if_octets", "interval=60",
                      test_format("%ld:%ld:%ld", now - 10 + 10 * i, 9999 * i,
                                  1000 + 75 * i)),
                  0);
    settle(plant);
  }
  collectd_await_value(plant.collectd, "it/gauge-universal1", 7.5);
  assert_int_equal(writes(plant), 1);
  assert_int_equal(
      collectd_count_notifications(plant.collectd, SEEN_ANY, "*", ""), 0);
}

static void remote_values_need_allow_remote(void **state) {
  (void)state;
  for (int allowed = 0; allowed <= 1; allowed++) {
    int port = loopback_port();
    struct plant plant =
        start("ecograph-t", "",
              test_format("LoadPlugin network\n<Plugin network>\nListen "
                          "\"127.0.0.1\" \"%d\"\n</Plugin>\n%s",
                          port,
                          route("far/source/gauge", "universal1",
                                allowed ? "AllowRemote true\n" : "")));
    struct collectd *far = collectd_start_with(
        (struct collectd_options){.folder = "far", .stock_only = true},
        test_format(
            "<LoadPlugin network>\nFlushInterval 0.2\n</LoadPlugin>\n<Plugin "
            "network>\nServer \"127.0.0.1\" \"%d\"\n</Plugin>\n",
            port));
    for (int i = 0; i < 2; i++) {
      collectd_putval(far, "far/source/gauge", 60, i ? "7.5" : "1");
      collectd_await_value(plant.collectd, "far/source/gauge", i ? 7.5 : 1);
    }
    if (allowed)
      await_word(plant, 201, 0x40F0);
    settle(plant);
    assert_int_equal(writes(plant) > 0, allowed);
    assert_int_equal(collectd_count_log(plant.collectd, "AllowRemote"),
                     !allowed);
    collectd_stop(far);
    collectd_stop(plant.collectd);
  }
}

static void a_read_test_writes_nothing(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus tcp 0; instrument it ecograph-t 1");
  struct collectd *collectd = collectd_start_with(
      (struct collectd_options){.mode = COLLECTD_READ_ONCE},
      test_format("%s%s",
                  collectd_one_bus(simulator_link(sim, "bus"),
                                   collectd_instrument("it", "ecograph-t", 1,
                                                       "Writable true\n")),
                  route("test/instrument-it/gauge-math1", "universal1", "")));
  assert_int_equal(collectd_values(collectd, "it/gauge-math1").count, 1);
  assert_int_equal(sim_count(sim, "it", SIM_WRITES), 0);
}

/* The write plugin comes first here, and last everywhere else. */
static void both_plugins_share_one_line_and_its_silence(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus pty; instrument master htceramic 2; instrument "
                      "it ht40b 1; set master 21 ramp 100 900 30");
  struct collectd *collectd = collectd_start(test_format(
      "%s%s",
      route("test/instrument-master/temperature-setpoint", "remote_setpoint",
            ""),
      collectd_one_bus(
          simulator_link(sim, "bus"),
          test_format(
              "%s%s",
              collectd_instrument("master", "htceramic", 2, "Interval 1\n"),
              collectd_instrument("it", "ht40b", 1, "Writable true\n")))));
  assert_true(sim_await(sim, "it", SIM_WRITES, 6, TEST_DEADLINE_S));
  collectd_await_more(collectd, "it/temperature-measured", 2);
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);
  assert_int_equal(sim_count(sim, "master", SIM_WRITES), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(feeds_a_recorder_in_either_precision),
      TEST(feeds_digital_inputs_singly_or_as_a_word),
      TEST(the_status_follows_our_own_source),
      TEST(a_source_that_goes_missing_turns_the_channel_invalid),
      TEST(a_remote_setpoint_is_refreshed_and_then_left_to_lapse),
      TEST(runs_a_cascade_and_limits_power),
      TEST(collectdctl_sets_a_setting_in_engineering_units),
      TEST(a_setting_waits_for_min_interval_and_the_newest_wins),
      TEST(a_value_out_of_bounds_is_refused_with_its_figure),
      TEST(refusals_and_doubts_notify_once_and_recover_once),
      TEST(the_wrong_model_is_never_written),
      TEST(a_queued_value_expires),
      TEST(a_counter_is_routed_as_its_rate),
      TEST(remote_values_need_allow_remote),
      TEST(a_read_test_writes_nothing),
      TEST(both_plugins_share_one_line_and_its_silence),
  };
  return RUN_TESTS(tests);
}
