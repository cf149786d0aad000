/* A device that fails long reads, or one register in a block. */
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <string.h>

#define TEN_POINTS "points: [{name: \"v{n}\", from: 0, address: 0, count: 10}]"
#define TEN_VALUES "set it 0 100 101 102 103 104 105 106 107 108 109"
#define SHARED                                                                 \
  "points: [{name: wide, address: 0, encoding: float32},"                      \
  " {name: narrow, address: 0, encoding: int16}]"

static const char *const links[] = {"pty", "rtu-over-tcp 0", "tcp 0"};

struct plot {
  const char *link, *profile, *statements, *collect;
};

static struct rig *start(struct plot plot, struct device **device) {
  struct rig *rig = rig_new(plot.link ? plot.link : "pty");
  struct error error;
  scratch_write("profiles/own.yaml",
                test_format("format: 1\n%s\n", plot.profile));
  if (!catalog_add_folder(rig->plant->catalog, scratch_path("profiles"),
                          &error))
    test_fail("%s", error.message);
  simulator_apply(rig->sim, "instrument it plain 1; %s", plot.statements);
  struct instrument_settings settings = rig_settings("it", "own", 1);
  const char **collect = test_allocate(sizeof(*collect));
  *collect = plot.collect;
  settings.collect = collect;
  settings.collect_count = plot.collect != NULL;
  struct instrument *instrument = rig_configure(rig, &settings);
  if (device)
    *device = &instrument->device;
  return rig;
}

/* Lets it learn, and then looks at ten polls. `bad` has no value. */
static void assert_settles(struct rig *rig, int bad) {
  rig_run(rig, 90);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "not answering"), 0);
  rig_forget(rig);
  rig_run(rig, 10);
  for (int i = 0; i < 10; i++) {
    const char *name = test_format("it/gauge-v%d", i);
    if (i == bad) {
      assert_int_equal(rig_samples(rig, name), 0);
    } else {
      assert_in_range(rig_samples(rig, name), bad < 0 ? 10 : 8, 10);
      assert_exactly(rig_latest(rig, name)->value, 100 + i);
    }
  }
}

static const char *advised_line(const struct rig *rig) {
  const char *line = NULL;
  for (size_t i = 0; i < rig->event_count; i++) {
    const char *found = strstr(rig->events[i].text, "in its profile: ");
    if (found)
      line = found + strlen("in its profile: ");
  }
  assert_non_null(line);
  return test_format("%s", line);
}

static void any_failure_of_long_reads_splits_them(void **state) {
  const char *statements =
      test_format(TEN_VALUES "; fault it %s over 4", (const char *)*state);
  for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
    struct rig *rig =
        start((struct plot){.link = links[i], TEN_POINTS, statements}, NULL);
    rig_run(rig, 60);
    const char *line = advised_line(rig);
    assert_contains(line, "limits: {read: ");
    assert_settles(rig, -1);

    /* With the advice taken, no read fails. */
    struct device *device;
    rig = start((struct plot){.link = links[i],
                              test_format("%s\n" TEN_POINTS, line),
                              statements},
                &device);
    assert_settles(rig, -1);
    for (size_t cause = 0; cause < CAUSE_COUNT; cause++)
      assert_int_equal(device->peer.errors[cause], 0);
  }
}

static void one_bad_register_costs_no_other(void **state) {
  static const int places[] = {0, 4, 9};
  for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
    for (size_t j = 0; j < ARRAY_SIZE(places); j++) {
      struct rig *rig =
          start((struct plot){.link = links[i],
                              TEN_POINTS,
                              test_format(TEN_VALUES "; fault it %s address %d",
                                          (const char *)*state, places[j])},
                NULL);
      rig_run(rig, 30);
      assert_int_equal(rig_logs(rig, "limits:"), 0);
      assert_int_equal(
          rig_notices(rig, SEVERITY_WARNING, test_format("v%d: ", places[j])),
          1);
      assert_settles(rig, places[j]);
      simulator_apply(rig->sim, "mend it");
      assert_settles(rig, -1);
    }
  }
}

static void a_register_that_goes_bad_later_is_found_too(void **state) {
  struct rig *rig =
      start((struct plot){.link = NULL, TEN_POINTS, TEN_VALUES}, NULL);
  rig_run(rig, 5);
  simulator_apply(rig->sim, "fault it %s address 6", (const char *)*state);
  assert_settles(rig, 6);
}

static void a_passing_failure_teaches_nothing(void **state) {
  struct rig *rig =
      start((struct plot){.link = NULL,
                          TEN_POINTS,
                          test_format(TEN_VALUES "; fault it %s count 1",
                                      (const char *)*state)},
            NULL);
  rig_run(rig, 10);
  assert_int_equal(rig_logs(rig, "limits:"), 0);
  rig_forget(rig);
  rig_run(rig, 10);
  assert_int_equal(sim_count(rig->sim, "it", SIM_REQUESTS), 10);
}

static void long_reads_are_seldom_tried_again_but_come_back(void **state) {
  (void)state;
  struct device *device;
  struct rig *rig = start((struct plot){.link = NULL,
                                        TEN_POINTS,
                                        TEN_VALUES "; fault it dead over 4"},
                          &device);
  rig_run(rig, 60);
  uint64_t timeouts = device->peer.errors[CAUSE_TIMEOUT];
  rig_run(rig, 1300);
  assert_in_range(device->peer.errors[CAUSE_TIMEOUT] - timeouts, 1, 8);
  simulator_apply(rig->sim, "mend it");
  rig_run(rig, 700);
  rig_forget(rig);
  rig_run(rig, 10);
  assert_int_equal(sim_count(rig->sim, "it", SIM_REQUESTS), 10);
}

/* An Ecograph's totals take five registers each, and so are lost. */
static void every_model_is_read_through_a_short_gateway(void **state) {
  (void)state;
  const struct catalog *catalog = rig_new("pty")->plant->catalog;
  for (size_t i = 0; i < catalog_count(catalog); i++) {
    struct rig *rig = rig_new("tcp 0");
    struct instrument *instrument =
        rig_add(rig, "it", catalog_name(catalog, i), 1);
    simulator_apply(rig->sim, "fault it dead over 4");
    rig_run(rig, 120);
    assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, ""), 0);
    assert_int_equal(instrument->device.verdict, VERDICT_PASSED);
    uint64_t timeouts = instrument->device.peer.errors[CAUSE_TIMEOUT];
    rig_run(rig, 60);
    assert_in_range(instrument->device.peer.errors[CAUSE_TIMEOUT] - timeouts, 0,
                    6);
    for (size_t j = 0; j < instrument->series_count; j++) {
      const struct series *series = &instrument->series[j];
      if (point_width(series->point) <= 4 &&
          series->last.quality != QUALITY_GOOD)
        test_fail("%s: %s is not read", catalog_name(catalog, i), series->name);
    }
  }
}

static void a_device_that_fails_every_read_is_down(void **state) {
  (void)state;
  struct rig *rig = start((struct plot){.link = NULL,
                                        TEN_POINTS,
                                        TEN_VALUES "; fault it exception 4"},
                          NULL);
  rig_run(rig, 5);
  assert_exactly(rig_latest(rig, "it/bool-up")->value, 0);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, "0x04"), 1);
}

static void a_refused_hole_gives_its_own_advice(void **state) {
  (void)state;
  struct rig *rig = start((struct plot){.link = NULL,
                                        "read_holes: true\npoints: [{name: a, "
                                        "address: 0}, {name: b, address: 2}]",
                                        "set it 0 7; set it 2 9"},
                          NULL);
  rig_run(rig, 100);
  assert_exactly(rig_latest(rig, "it/gauge-b")->value, 9);
  assert_int_equal(rig_logs(rig, "read_holes: false"), 1);
}

static void the_wrong_table_is_named(void **state) {
  (void)state;
  struct rig *rig =
      start((struct plot){.link = NULL,
                          "points: [{name: a, table: input, address: 0}]",
                          "set it 0 7; fault it exception 1 function 4"},
            NULL);
  rig_run(rig, 10);
  assert_exactly(rig_latest(rig, "it/bool-up")->value, 1);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING,
                               "(exception 0x01); is \"table\" right"),
                   1);
  assert_int_equal(rig_notices(rig, SEVERITY_FAILURE, ""), 0);
}

static void a_refused_modicon_number_hints_at_numbering(void **state) {
  (void)state;
  struct rig *rig = start((struct plot){.link = NULL,
                                        "points: [{name: a, address: 40001}]",
                                        "set it 0 7"},
                          NULL);
  rig_run(rig, 3);
  assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "numbering: modicon"), 1);
}

static void a_value_within_a_wider_one_is_read_either_way(void **state) {
  (void)state;
  static const struct plot plots[] = {
      {NULL, SHARED, "set it 0 -5", "narrow"},
      {NULL, SHARED, "set it 0 -5", NULL},
      {NULL, SHARED, "set it 0 -5 0; fault it exception 4 address 1", "narrow"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(plots); i++) {
    struct rig *rig = start(plots[i], NULL);
    rig_run(rig, 100);
    assert_int_equal(rig_samples(rig, "it/gauge-narrow"), 100);
    assert_exactly(rig_latest(rig, "it/gauge-narrow")->value, -5);
    assert_int_equal(rig_notices(rig, SEVERITY_WARNING, "narrow"), 0);
  }
}

/* As a device needs that refuses half a 32-bit word. */
static void the_wider_value_is_asked_for_while_that_works(void **state) {
  (void)state;
  struct rig *rig = start(
      (struct plot){.link = NULL, SHARED, "set it 0 -5 0", "narrow"}, NULL);
  rig_run(rig, 3);
  simulator_apply(rig->sim, "fault it refused count 2");
  rig_run(rig, 5);
  rig_forget(rig);
  rig_run(rig, 3);
  struct sim_request requests[4];
  assert_int_equal(sim_journal(rig->sim, "it", requests, 4), 3);
  for (size_t i = 0; i < 3; i++)
    assert_int_equal(requests[i].count, 2);
}

#define WITH(function, fault) TEST_WITH(#function ": " fault, function, fault)

int main(void) {
  const struct CMUnitTest tests[] = {
      WITH(any_failure_of_long_reads_splits_them, "dead"),
      WITH(any_failure_of_long_reads_splits_them, "truncated 9"),
      WITH(any_failure_of_long_reads_splits_them, "wrong-length"),
      WITH(any_failure_of_long_reads_splits_them, "exception 1"),
      WITH(any_failure_of_long_reads_splits_them, "exception 3"),
      WITH(any_failure_of_long_reads_splits_them, "exception 4"),
      WITH(any_failure_of_long_reads_splits_them, "exception 6"),
      WITH(any_failure_of_long_reads_splits_them, "exception 0x0B"),
      WITH(one_bad_register_costs_no_other, "exception 4"),
      WITH(one_bad_register_costs_no_other, "dead"),
      WITH(a_register_that_goes_bad_later_is_found_too, "exception 4"),
      WITH(a_register_that_goes_bad_later_is_found_too, "dead"),
      WITH(a_passing_failure_teaches_nothing, "exception 4"),
      WITH(a_passing_failure_teaches_nothing, "dead"),
      TEST(long_reads_are_seldom_tried_again_but_come_back),
      TEST(every_model_is_read_through_a_short_gateway),
      TEST(a_device_that_fails_every_read_is_down),
      TEST(a_refused_hole_gives_its_own_advice),
      TEST(the_wrong_table_is_named),
      TEST(a_refused_modicon_number_hints_at_numbering),
      TEST(a_value_within_a_wider_one_is_read_either_way),
      TEST(the_wider_value_is_asked_for_while_that_works),
  };
  return RUN_TESTS(tests);
}
