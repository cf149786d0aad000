/* What each built-in model publishes while a sensor has failed. */
#include "tests/support/rig.h"

#include <string.h>

#define RELAYS "bool-relay1 bool-relay2 bool-relay3 bool-relay4 "
#define HT_OUTPUTS "percent-output1 gauge-output2 bool-alarm"
#define HT_ROWS(model)                                                         \
  {model,                                                                      \
   "sensor",                                                                   \
   "set it 20 -22001",                                                         \
   "set it 23 0 0 0",                                                          \
   "set it 23 5 1 1",                                                          \
   HT_OUTPUTS,                                                                 \
   "alarm output"},                                                            \
      {model,                                                                  \
       "no sensor",                                                            \
       "set it 20 -22000",                                                     \
       "set it 23 0 0 0",                                                      \
       "set it 23 5 1 1",                                                      \
       HT_OUTPUTS,                                                             \
       "alarm output"},                                                        \
  {                                                                            \
    model, "system", "set it 10 1", "set it 23 0 0 0", "set it 23 5 1 1",      \
        HT_OUTPUTS, "alarm output"                                             \
  }
#define AP21_ROW(model, what, value)                                           \
  {                                                                            \
    model, what, "set it input 0x100 float32 " value,                          \
        "set it input 0x10A 0 0; set it input 0x10E 0",                        \
        "set it input 0x10A float32 5; set it input 0x10E bytes 15 5",         \
        RELAYS "gauge-output1 percent-bargraph1", NULL                         \
  }

static const struct row {
  const char *model, *what, *failure;
  const char *off, *on; /* set the derived points */
  const char *series;
  const char *alarm; /* a part of its notification, or NULL */
} rows[] = {
    HT_ROWS("ht40a"),
    HT_ROWS("ht40b"),
    HT_ROWS("ht40t"),
    HT_ROWS("htceramic"),
    {"il-rg-1", "sensor", "set it input 0x7530 0", "set it input 0x7530 0",
     "set it input 0x7530 0x1E",
     "bool-alarm1 bool-alarm2 bool-relay1 bool-relay2", "alarm 1"},
    {"ecograph-t", "open circuit", "set it 200 0x01", "set it 200 0x01",
     "set it 200 0x0101", "gauge-universal1_limits", "limit 1"},
    {"ecograph-t", "error value", "set it 233 0x40", "set it 233 0x40",
     "set it 233 0x0240", "gauge-universal12_limits", "limit 2"},
    {"ecograph-t", "maths", "set it 1503 0x04", "set it 1503 0x04",
     "set it 1503 0x0104", "gauge-math2_limits", "limit 1"},
    {"apoelmos-panelmeter", "input 1", "set it input 0x100 float32 nan",
     "set it input 0x110 0 0; set it input 0x114 0 0 0 0 0 0",
     "set it input 0x110 float32 5; set it input 0x114 15 5 5 5; set it input "
     "0x118 float32 5",
     RELAYS "percent-output1 percent-bargraph1 percent-bargraph_virtual "
            "gauge-measured_virtual",
     NULL},
    {"apoelmos-panelmeter", "input 4", "set it input 0x106 float32 1e9",
     "set it input 0x114 0 0 0", "set it input 0x114 15 0 0x0500",
     RELAYS "percent-bargraph4", NULL},
    {"apoelmos-counter", "input", "set it input 0x100 float32 -1e5",
     "set it input 0x108 0", "set it input 0x108 bytes 15 5",
     RELAYS "percent-bargraph1", NULL},
    {"apoelmos-integrator", "input", "set it input 0x100 float32 inf",
     "set it input 0x102 0 0 0",
     "set it input 0x102 float32 5; set it input 0x104 bytes 15 5",
     RELAYS "percent-bargraph1 gauge-sum1", NULL},
    AP21_ROW("apoelmos-ap21", "NaN", "nan"),
    AP21_ROW("apoelmos-ap21-program", "too high", "1e30"),
    AP21_ROW("apoelmos-ap21-equitherm", "too low", "-99999"),
};

static void assert_published(const struct rig *rig, const char *list,
                             bool published) {
  char *rest = test_format("%s", list);
  for (char *name; (name = strsep(&rest, " "));) {
    const char *series = test_format("it/%s", name);
    if ((rig_samples(rig, series) > 0) != published)
      test_fail("%s is %spublished", name, published ? "not " : "");
    if (published)
      assert_true(rig_latest(rig, series)->value != 0);
    assert_true(rig_latest(rig, test_format("it/gauge-%s_quality",
                                            strchr(name, '-') + 1))
                    ->value > 0);
  }
}

static void on_shows_and_off_does_not(void **state) {
  const struct row *row = *state;
  struct rig *rig = rig_new("pty");
  rig_add(rig, "it", row->model, 1);
  rig_run(rig, 3);
  simulator_apply(rig->sim, "%s; %s", row->failure, row->on);
  rig_forget(rig);
  rig_run(rig, 3);
  assert_published(rig, row->series, true);
  if (row->alarm) {
    assert_int_equal(rig_notices(rig, SEVERITY_WARNING, row->alarm) +
                         rig_notices(rig, SEVERITY_FAILURE, row->alarm),
                     1);
  }

  simulator_apply(rig->sim, "%s", row->off);
  rig_forget(rig);
  rig_run(rig, 3);
  assert_published(rig, row->series, false);
  assert_int_equal(rig_notices(rig, SEVERITY_NONE, ""), 0);
  assert_int_equal(rig_latest(rig, "it/count-alarms")->value > 0,
                   row->alarm != NULL);
}

static void an_ht_with_a_fault_of_its_own_measures_nothing(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  rig_add(rig, "it", "htceramic", 1);
  simulator_apply(rig->sim, "set it 10 1; set it 20 230");
  rig_run(rig, 3);
  assert_int_equal(rig_samples(rig, "it/temperature-measured"), 0);
  assert_int_equal(rig_samples(rig, "it/temperature-ambient"), 0);
  assert_exactly(rig_latest(rig, "it/bool-system_error")->value, 1);
  simulator_apply(rig->sim, "set it 10 0");
  rig_run(rig, 2);
  assert_exactly(rig_latest(rig, "it/temperature-measured")->value, 23);
  assert_exactly(rig_latest(rig, "it/bool-alarm")->value, 0);
}

static void no_healthy_model_gives_a_warning(void **state) {
  (void)state;
  const struct catalog *catalog = rig_new("pty")->plant->catalog;
  for (size_t i = 0; i < catalog_count(catalog); i++) {
    struct rig *rig = rig_new("pty");
    rig_add(rig, "it", catalog_name(catalog, i), 1);
    rig_run(rig, 5);
    assert_int_equal(rig_notices(rig, SEVERITY_WARNING, ""), 0);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, ""), 0);
  }
}

int main(void) {
  static struct test_table table;
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    test_table_add(&table, rows[i].model, rows[i].what,
                   on_shows_and_off_does_not, &rows[i]);
  test_table_add(&table, "htceramic", "measures nothing",
                 an_ht_with_a_fault_of_its_own_measures_nothing, NULL);
  test_table_add(&table, "every model", "healthy",
                 no_healthy_model_gives_a_warning, NULL);
  return test_table_run(&table);
}
