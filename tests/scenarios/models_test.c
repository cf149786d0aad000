/* Every model, with nothing but Model and Address. The values are those that
 * docs/simulator.md gives for the wire, scaled as the manuals say. */
#include "tests/scenarios/scene.h"

struct expected {
  const char *series;
  double value;
};

struct model {
  const char *name, *statements;
  struct expected values[32];
};

#define HT_VALUES                                                              \
  {"temperature-measured", 23.4}, {"gauge-measured_quality", 0},               \
      {"temperature-setpoint", 25}, {"temperature-ambient", 21.5},             \
      {"percent-output1", 42}, {"gauge-output2", 1}, {"bool-alarm", 0}, {      \
    "bool-system_error", 0                                                     \
  }
#define APOELMOS_VALUES                                                        \
  {"gauge-measured1", 21.5}, {"gauge-measured1_quality", 0},                   \
      {"bool-relay1", 1}, {"bool-relay2", 0}, {"bool-relay3", 1},              \
      {"bool-relay4", 0}, {                                                    \
    "percent-bargraph1", 11                                                    \
  }
#define AP21_VALUES                                                            \
  APOELMOS_VALUES, {"gauge-measured4", 24.5}, {"gauge-setpoint", 110},         \
      {"gauge-output1", 42}, {                                                 \
    "temperature-ambient", 26.5                                                \
  }

static const struct model models[] = {
    {"ht40a", "set dev 40 2", {HT_VALUES, {"gauge-state", 2}}},
    {"ht40b", NULL, {HT_VALUES}},
    {"ht40t", NULL, {HT_VALUES}},
    {"htceramic",
     NULL,
     {HT_VALUES,
      {"gauge-state", 0},
      {"gauge-program", 3},
      {"gauge-step", 2},
      {"temperature-final_setpoint", 90},
      {"timeleft-step_remaining", 5400},
      {"energy-consumption", 1234},
      {"energy-firing_consumption", 56},
      {"duration-heating_time", 2840400}}},
    {"ecograph-t",
     "set dev 203 channel 200.1",
     {{"gauge-universal1", 21.5},
      {"gauge-universal1_quality", 0},
      {"gauge-universal1_limits", 0},
      {"gauge-universal2", 200.1},
      {"gauge-universal12", 32.5},
      {"gauge-universal1_total", 1001.25},
      {"gauge-universal12_total", 1012.25},
      {"gauge-math4", 104.5},
      {"gauge-math1_total", 2001.25},
      {"gauge-digital6_total", 306},
      {"bool-digital1", 0},
      {"bool-digital3", 1},
      {"bool-digital6", 1},
      {"bool-math2_state", 1},
      {"bool-math3_state", 0},
      {"bool-relay1", 0},
      {"bool-relay5", 1}}},
    {"il-rg-1",
     "set dev input 0x7530 0x0005",
     {{"gauge-refrigerant", 120},
      {"gauge-refrigerant_quality", 0},
      {"gauge-refrigerant_adc", 35},
      {"gauge-light", 410},
      {"bool-relay1", 0},
      {"bool-relay2", 1},
      {"bool-alarm1", 0},
      {"bool-alarm2", 0}}},
    {"apoelmos-panelmeter",
     NULL,
     {APOELMOS_VALUES,
      {"gauge-measured4", 24.5},
      {"gauge-active_setpoint4", 140},
      {"percent-output1", 42},
      {"temperature-ambient", 26.5},
      {"percent-bargraph4", 14},
      {"gauge-measured_virtual", 25.5}}},
    {"apoelmos-counter",
     NULL,
     {APOELMOS_VALUES,
      {"gauge-measured2", 22.5},
      {"gauge-sum1", 1001.25},
      {"gauge-sum2", 1002.25}}},
    {"apoelmos-integrator", NULL, {APOELMOS_VALUES, {"gauge-sum1", 1001.25}}},
    {"apoelmos-ap21", NULL, {AP21_VALUES}},
    {"apoelmos-ap21-program",
     "clock dev 2031-03-29T01:59 stopped",
     {AP21_VALUES, {"gauge-clock_year", 2031}, {"gauge-clock_minute", 59}}},
    {"apoelmos-ap21-equitherm", NULL, {AP21_VALUES, {"*-setback", -5}}},
};

static void reads_the_model(void **state) {
  const struct model *model = *state;
  struct scene scene = SCENE(.model = model->name, .line = "pty pacing off",
                             .statements = model->statements);
  scene_pass_cycles(scene, 3);
  for (const struct expected *each = model->values; each->series; each++)
    assert_always(scene.collectd, test_format("dev/%s", each->series),
                  each->value);
  assert_always(scene.collectd, "dev/bool-up", 1);
  assert_always(scene.collectd, "dev/errors-*", 0);
  assert_never_published(scene.collectd, "dev/*password*");
  assert_int_equal(scene_notifications(scene), 0);
  assert_int_equal(collectd_count_log(scene.collectd, "[error]"), 0);
}

/* Not even when every setting is asked for, and writing is allowed. */
static void reading_changes_nothing(void **state) {
  const struct model *model = *state;
  struct scene scene = SCENE(.model = model->name, .bus = "Gap 0",
                             .instrument = "Collect \"*\"\nWritable true");
  scene_pass_cycles(scene, 2);
  collectd_stop(scene.collectd);
  assert_always(scene.collectd, "dev/bool-up", 1);
  assert_never_published(scene.collectd, "dev/*password*");
  assert_int_equal(sim_count(scene.sim, "bus", SIM_WRITES), 0);
  assert_int_equal(sim_count(scene.sim, "bus", SIM_COMMANDS), 0);
  assert_int_equal(sim_count(scene.sim, "bus", SIM_READ_CLEARS), 0);
}

int main(void) {
  struct test_table table = {0};
  for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
    test_table_add(&table, "reads", models[i].name, reads_the_model,
                   &models[i]);
    test_table_add(&table, "changes nothing in", models[i].name,
                   reading_changes_nothing, &models[i]);
  }
  return test_table_run(&table);
}
