/* Firmware that differs a little from its manual. */
#include "device/write.h"
#include "tests/support/rig.h"

static const char *const apoelmos_models[] = {
    "apoelmos-panelmeter", "apoelmos-counter",      "apoelmos-integrator",
    "apoelmos-ap21",       "apoelmos-ap21-program", "apoelmos-ap21-equitherm"};

struct bench {
  struct rig *rig;
  struct instrument *instrument;
  struct error error;
};

/* `real` is what follows "instrument it": a model, address 1, and more. */
static struct bench *set_up(const char *real, const char *configured) {
  struct bench *bench = test_allocate(sizeof(*bench));
  bench->rig = rig_new("pty");
  simulator_apply(bench->rig->sim, "instrument it %s", real);
  struct instrument_settings settings = rig_settings("it", configured, 1);
  settings.device.writable = true;
  bench->instrument = rig_configure(bench->rig, &settings);
  return bench;
}

static struct bench *run(const char *real, const char *configured) {
  struct bench *bench = set_up(real, configured);
  rig_run(bench->rig, 10);
  return bench;
}

static double latest(const struct bench *bench, const char *series) {
  return rig_latest(bench->rig, test_format("it/%s", series))->value;
}

static size_t warnings(const struct bench *bench, const char *part) {
  return rig_notices(bench->rig, SEVERITY_WARNING, part);
}

static bool write_value(struct bench *bench, const char *point, double value) {
  struct write_order order = {.point = rig_point(bench->instrument, point),
                              .value = value};
  struct write_result result;
  return device_write(&bench->instrument->device, &order, &result,
                      &bench->error);
}

static void assert_not_written(struct bench *bench, const char *point,
                               double value, const char *reason) {
  assert_false(write_value(bench, point, value));
  assert_contains(bench->error.message, reason);
  assert_int_equal(sim_count(bench->rig->sim, "it", SIM_WRITES), 0);
}

static void byte_0_is_found_in_either_half(void **state) {
  (void)state;
  for (size_t i = 0; i < 2 * ARRAY_SIZE(apoelmos_models); i++) {
    const char *model = apoelmos_models[i / 2], *half = i % 2 ? "low" : "high";
    struct bench *bench = run(
        test_format("%s 1 word-order high-first first-byte %s", model, half),
        model);
    /* The simulator has relays 1 and 3 on. */
    assert_exactly(latest(bench, "bool-relay1"), 1);
    assert_exactly(latest(bench, "bool-relay2"), 0);
    assert_exactly(latest(bench, "bool-relay3"), 1);
    assert_exactly(latest(bench, "percent-bargraph1"), 11);
    assert_int_equal(
        rig_logs(bench->rig, test_format("Byte 0 is the %s half", half)), 1);
    assert_int_equal(warnings(bench, ""), 0);
  }
}

static void a_byte_is_written_to_its_own_half(void **state) {
  (void)state;
  struct bench *bench = run("apoelmos-panelmeter 1 word-order high-first "
                            "first-byte low; set it 0x12 0",
                            "apoelmos-panelmeter");
  assert_true(write_value(bench, "alarm1_relay", 1));
  assert_int_equal(sim_get(bench->rig->sim, "it", SIM_HOLDING, 0x12), 0x0001);
}

/* 0x4409 0x8000 is 550 with the high word first. */
static struct bench *without_packed_settings(const char *more) {
  struct bench *bench = set_up("apoelmos-integrator 1 word-order high-first "
                               "first-byte low",
                               "apoelmos-integrator");
  for (unsigned address = 0; address <= 0x40; address++)
    if (address != 0x39)
      simulator_apply(bench->rig->sim, "set it %u 0", address);
  simulator_apply(bench->rig->sim, "set it 2 0x4409 0x8000; %s", more);
  return bench;
}

static void without_evidence_bytes_are_uncertain_and_not_written(void **state) {
  (void)state;
  /* The first has no register that tells, and the second one for each half. */
  static const char *const settings[] = {
      "", "set it 0x30 0x0001; set it 0x33 0x0100"};
  for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
    struct bench *bench = without_packed_settings(settings[i]);
    rig_run(bench->rig, 5);
    assert_exactly(latest(bench, "gauge-measured1_quality"), 0);
    assert_exactly(latest(bench, "gauge-relay2_quality"), 1);
    assert_exactly(latest(bench, "gauge-bargraph1_quality"), 1);
    assert_int_equal(warnings(bench, "FirstByte"), 1);
    assert_not_written(bench, "alarm1_relay", 1, "FirstByte");
    assert_true(write_value(bench, "alarm1_limit", 600));
  }
}

static void evidence_that_comes_later_ends_the_doubt(void **state) {
  (void)state;
  struct bench *bench = without_packed_settings("at 20 set it 0x33 0x0002");
  rig_run(bench->rig, 70);
  assert_exactly(latest(bench, "percent-bargraph1"), 11);
  assert_exactly(latest(bench, "gauge-bargraph1_quality"), 0);
  assert_exactly(latest(bench, "bool-word_order_ok"), 1);
}

static void what_lies_past_the_tables_costs_no_value(void **state) {
  const char *answer = *state;
  bool is_refusal = answer[0] != '0';
  for (size_t i = 0; i < ARRAY_SIZE(apoelmos_models); i++) {
    const char *model = apoelmos_models[i];
    struct bench *bench =
        run(test_format("%s 1; unlisted it %s", model, answer), model);
    rig_run(bench->rig, 130);
    assert_in_range(rig_samples(bench->rig, "it/gauge-measured1"), 125, 140);
    assert_exactly(latest(bench, "gauge-measured1"), 21.5);
    assert_exactly(latest(bench, "gauge-measured1_quality"), 0);
    assert_int_equal(rig_notices(bench->rig, SEVERITY_FAILURE, ""), 0);
    assert_int_equal(warnings(bench, ""), !is_refusal);
    assert_string_equal(bench->instrument->device.likely_model, "");
    assert_int_equal(write_value(bench, "alarm1_limit", 77), is_refusal);
  }
}

static void nor_does_it_let_another_map_pass(void **state) {
  const size_t count = ARRAY_SIZE(apoelmos_models);
  for (size_t i = 0; i < count * count; i++) {
    const char *real = apoelmos_models[i / count],
               *configured = apoelmos_models[i % count];
    if (real == configured)
      continue;
    struct bench *bench =
        run(test_format("%s 1; unlisted it %s", real, (const char *)*state),
            configured);
    rig_run(bench->rig, 60);
    /* These two have the same values at the same addresses. */
    bool alike = i / count + i % count == 7 && i / count >= 3 && i % count >= 3;
    if (!alike && rig_samples(bench->rig, "it/gauge-measured1") > 0)
      test_fail("a real %s is published as %s", real, configured);
    const char *named = bench->instrument->device.likely_model;
    if (named[0])
      assert_string_equal(named, real);
    assert_not_written(bench, "alarm1_limit", 77, "VerifyModel");
  }
}

static void one_spare_word_does_not_make_a_sibling(void **state) {
  (void)state;
  const char *real = "apoelmos-ap21-program 1; set it input 0x113 7";
  struct bench *bench = run(real, "apoelmos-ap21-program");
  assert_exactly(latest(bench, "gauge-measured1"), 21.5);
  assert_exactly(latest(bench, "gauge-measured1_quality"), 0);
  assert_int_equal(
      warnings(bench, "0x0113 holds a value, where no such register"), 1);
  assert_int_equal(warnings(bench, "equitherm"), 0);
  /* On the equitherm's map, this would be the setpoint. */
  assert_not_written(run(real, "apoelmos-ap21-equitherm"), "setpoint_low", 10,
                     "0x0072");
}

static void a_few_odd_settings_withhold_nothing(void **state) {
  (void)state;
  struct bench *bench = run(
      "apoelmos-panelmeter 1; unlisted it 0; set it 0x1A float32 1e9 1e9 1e9;"
      "set it 0x44 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1",
      "apoelmos-panelmeter");
  assert_exactly(latest(bench, "gauge-measured1"), 21.5);
}

static void an_unknown_ht_is_not_named_or_written_to(void **state) {
  (void)state;
  static const char *const parts[] = {
      "70-74",   "110-116",   "120-123",  "130-133", "180-181",
      "230-236", "240-244",   "250-254",  "260-267", "270-281",
      "500-504", "2000-4999", "4850-4999"};
  for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
    const char *real = test_format("htceramic 1; unset it %s", parts[i]);
    struct bench *bench = run(real, "htceramic");
    assert_exactly(latest(bench, "temperature-measured"), 23.4);
    assert_not_written(bench, "input_offset", 1,
                       "not answer like the model htceramic");
    struct pdu reply;
    enum outcome outcome;
    struct device *device = &bench->instrument->device;
    assert_false(device_run(device,
                            profile_command(device->profile, "start", NULL), 1,
                            &reply, &outcome, &bench->error));
    assert_int_equal(sim_count(bench->rig->sim, "it", SIM_WRITES), 0);
    assert_string_equal(run(real, "ht40b")->instrument->device.likely_model,
                        "");
  }
  assert_true(write_value(run("htceramic 1; unset it 244", "htceramic"),
                          "input_offset", 1));
}

static void zeros_everywhere_do_not_pass_for_an_ht(void **state) {
  (void)state;
  static const char *const models[] = {"ht40a", "ht40b", "ht40t", "htceramic"};
  for (size_t i = 0; i < ARRAY_SIZE(models); i++)
    assert_not_written(run("apoelmos-counter 1; unlisted it 0", models[i]),
                       "input_offset", 1, "VerifyModel");
}

static void a_wrong_id_is_shown(void **state) {
  (void)state;
  struct bench *bench = run("il-rg-1 1; set it input 0x7538 0x17", "il-rg-1");
  assert_int_equal(
      warnings(bench, "0x7538 reads 0x0017, where 0x0016 is expected"), 1);
  assert_int_equal(rig_samples(bench->rig, "it/gauge-refrigerant"), 0);
}

static void a_missing_id_withholds_nothing(void **state) {
  (void)state;
  static const char *const reals[] = {
      "il-rg-1 1; unset it input 0x7538",
      "il-rg-1 1; unset it input 0x7538; unlisted it silent"};
  for (size_t i = 0; i < ARRAY_SIZE(reals); i++) {
    struct bench *bench =
        run(test_format("%s; set it input 0x7530 9", reals[i]), "il-rg-1");
    rig_run(bench->rig, 60);
    assert_exactly(latest(bench, "gauge-refrigerant"), 120);
    assert_exactly(latest(bench, "gauge-refrigerant_quality"), 1);
    assert_int_equal(rig_notices(bench->rig, SEVERITY_FAILURE, "alarm 1"), 1);
    assert_not_written(bench, "alarm1_limit", 100, "0x0016 is expected");
  }
}

static void lost_replies_do_not_undo_a_check(void **state) {
  (void)state;
  struct bench *bench = run("il-rg-1 1", "il-rg-1");
  simulator_apply(bench->rig->sim,
                  "fault it drop address 0x7538 count 8; replug bus");
  rig_run(bench->rig, 60);
  assert_int_equal(warnings(bench, "model"), 0);
  assert_exactly(latest(bench, "bool-up"), 1);
}

static void an_hts_unlisted_fault_code_is_no_measurement(void **state) {
  (void)state;
  static const int codes[] = {-22002, -4991, 24991, 32767};
  for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
    struct bench *bench = run(test_format("ht40a 1; set it 20 %d %d %d",
                                          codes[i], codes[i], codes[i]),
                              "ht40a");
    assert_int_equal(rig_samples(bench->rig, "it/temperature-measured"), 0);
    assert_int_equal(rig_samples(bench->rig, "it/temperature-setpoint"), 0);
    assert_int_equal(rig_samples(bench->rig, "it/temperature-ambient"), 0);
    assert_exactly(latest(bench, "gauge-measured_quality"), 2);
    assert_int_equal(rig_notices(bench->rig, SEVERITY_FAILURE,
                                 test_format("measured: %d", codes[i])),
                     1);
  }
}

static void an_idle_htceramic_is_still_one(void **state) {
  (void)state;
  static const int codes[] = {-22000, -32000, 0};
  for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
    int code = codes[i];
    const char *real = test_format("htceramic 1; set it 40 0 %d %d %d %d %d",
                                   code, code, code, code, code);
    struct bench *bench = run(real, "htceramic");
    assert_int_equal(bench->instrument->device.verdict, VERDICT_PASSED);
    assert_int_equal(
        warnings(bench, "") + rig_notices(bench->rig, SEVERITY_FAILURE, ""), 0);
    static const char *const series[] = {"it/gauge-program", "it/gauge-step",
                                         "it/temperature-final_setpoint",
                                         "it/timeleft-step_remaining"};
    for (size_t j = 0; j < ARRAY_SIZE(series); j++)
      assert_int_equal(rig_samples(bench->rig, series[j]) > 0, code == 0);
    assert_exactly(latest(bench, "gauge-program_quality"), code ? 3 : 0);
    assert_string_equal(run(real, "ht40a")->instrument->device.likely_model,
                        "htceramic");
  }
}

#define WITH(function, answer)                                                 \
  TEST_WITH(#function ": " answer, function, answer)

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(byte_0_is_found_in_either_half),
      TEST(a_byte_is_written_to_its_own_half),
      TEST(without_evidence_bytes_are_uncertain_and_not_written),
      TEST(evidence_that_comes_later_ends_the_doubt),
      WITH(what_lies_past_the_tables_costs_no_value, "silent"),
      WITH(what_lies_past_the_tables_costs_no_value, "exception 4"),
      WITH(what_lies_past_the_tables_costs_no_value, "0"),
      WITH(what_lies_past_the_tables_costs_no_value, "0xFFFF"),
      WITH(nor_does_it_let_another_map_pass, "silent"),
      WITH(nor_does_it_let_another_map_pass, "0"),
      TEST(one_spare_word_does_not_make_a_sibling),
      TEST(an_unknown_ht_is_not_named_or_written_to),
      TEST(zeros_everywhere_do_not_pass_for_an_ht),
      TEST(a_few_odd_settings_withhold_nothing),
      TEST(a_wrong_id_is_shown),
      TEST(a_missing_id_withholds_nothing),
      TEST(lost_replies_do_not_undo_a_check),
      TEST(an_hts_unlisted_fault_code_is_no_measurement),
      TEST(an_idle_htceramic_is_still_one),
  };
  return RUN_TESTS(tests);
}
