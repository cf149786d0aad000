#include "tests/support/kiln.h"

#define ROUNDS_S 400

static struct kiln *start(const char *model, const char *statements) {
  struct kiln *kiln = kiln_new(model, "");
  kiln->settings.watch_settings = true;
  kiln->settings.collect_count = 0;
  kiln_start(kiln, "2026-06-10T10:00", NULL);
  simulator_apply(kiln->sim, "%s", statements);
  rig_run(kiln->rig, 60);
  return kiln;
}

static void play(struct kiln *kiln, const char *statements) {
  simulator_apply(kiln->sim, "%s", statements);
  rig_run(kiln->rig, ROUNDS_S);
}

static size_t changes(const struct kiln *kiln, const char *part) {
  return rig_notices(kiln->rig, SEVERITY_WARNING, part);
}

static void is_silent_and_harmless_on_every_model(void **state) {
  (void)state;
  static const char *const models[] = {"ht40a",
                                       "ht40b",
                                       "ht40t",
                                       "htceramic",
                                       "il-rg-1",
                                       "apoelmos-panelmeter",
                                       "apoelmos-counter",
                                       "apoelmos-integrator",
                                       "apoelmos-ap21",
                                       "apoelmos-ap21-program",
                                       "apoelmos-ap21-equitherm"};
  for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
    struct kiln *kiln = start(models[i], "");
    int64_t busy_us = kiln->rig->bus->line.busy_us;
    rig_run(kiln->rig, ROUNDS_S);
    assert_int_equal(changes(kiln, ""), 0);
    assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 0);
    assert_int_equal(sim_count(kiln->sim, "kiln", SIM_READ_CLEARS), 0);
    assert_int_equal(bus_missed_periods(kiln->rig->bus), 0);
    assert_true(kiln->rig->bus->line.busy_us - busy_us <
                ROUNDS_S * SECOND_US / 4);
  }
}

static void tells_each_change_once(void **state) {
  (void)state;
  struct kiln *kiln = start("htceramic", "");
  play(kiln, "set kiln 100 -125; set kiln 181 3; set kiln 4992 75");
  assert_int_equal(
      changes(kiln,
              "kiln: setting setpoint1 was changed from 25 °C to -12.5 °C"),
      1);
  assert_int_equal(
      changes(kiln, "datalog_mode was changed from program (1) to always (3)"),
      1);
  assert_int_equal(
      changes(kiln, "program20_step15_time was changed from 10 min to 75 min"),
      1);
  assert_int_equal(changes(kiln, ""), 3);
}

static void never_shows_a_password(void **state) {
  (void)state;
  struct kiln *kiln = start("htceramic", "");
  play(kiln, "set kiln 293 4711");
  assert_int_equal(changes(kiln, "setting password_service was changed"), 1);
  assert_int_equal(changes(kiln, "995") + changes(kiln, "4711"), 0);
  assert_int_equal(rig_logs(kiln->rig, "995") + rig_logs(kiln->rig, "4711"), 0);
}

static void a_new_scale_is_one_change(void **state) {
  (void)state;
  struct kiln *kiln = start("htceramic", "set kiln 1 1; set kiln 201 0");
  play(kiln, "after kiln 30 requests set kiln 201 2");
  assert_int_equal(changes(kiln, "decimals was changed from 0 to 2"), 1);
  assert_int_equal(changes(kiln, ""), 1);
  play(kiln, "set kiln 100 300");
  assert_int_equal(changes(kiln, "from 0.25 °C to 0.3 °C"), 1);
}

static void our_own_write_is_no_change(void **state) {
  (void)state;
  struct kiln *kiln = start("htceramic", "");
  struct write_order order = {.point = rig_point(kiln->instrument, "setpoint1"),
                              .value = 80};
  struct write_result result;
  struct error error;
  assert_true(device_write(kiln->device, &order, &result, &error));
  jobs_note_write(kiln->instrument, order.point);
  rig_run(kiln->rig, 2);
  play(kiln, "set kiln 100 900");
  assert_int_equal(changes(kiln, "from 80 °C to 90 °C"), 1);
  assert_int_equal(changes(kiln, ""), 1);
}

static void sees_a_change_made_during_an_outage(void **state) {
  (void)state;
  struct kiln *kiln = start("ht40a", "");
  play(kiln, "fault kiln dead");
  play(kiln, "set kiln 111 55; mend kiln");
  assert_int_equal(changes(kiln, "to 5.5 min"), 1);
  assert_int_equal(changes(kiln, ""), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(is_silent_and_harmless_on_every_model),
      TEST(tells_each_change_once),
      TEST(never_shows_a_password),
      TEST(a_new_scale_is_one_change),
      TEST(our_own_write_is_no_change),
      TEST(sees_a_change_made_during_an_outage)};
  return RUN_TESTS(tests);
}
