/* Points that depend on other points, read from the simulator. */
#include "tests/device/own_profile.h"
#include "tests/support/random.h"

#include <math.h>
#include <string.h>

static void assert_reads(struct own *own, const char *name, double value,
                         enum quality quality) {
  struct reading reading = own_read(own, name);
  if (reading.quality != quality ||
      (isnan(value) ? !isnan(reading.value) : reading.value != value))
    test_fail("%s is %.17g and %s, not %.17g and %s", name, reading.value,
              quality_names[reading.quality], value, quality_names[quality]);
}

static void scales_by_another_point(void **state) {
  (void)state;
  struct own *own = own_new(
      "points:\n"
      "- {name: power, address: 0, scale: {exponent: factor}}\n"
      "- {name: factor, address: 1, encoding: int16}\n"
      "- {name: kiln, address: 2, scale: {decimals: places}, shift: -0.5}\n"
      "- {name: places, address: 3, class: setting, range: [0, 3]}\n",
      "set it 0 9876 -1 1320 0");
  assert_reads(own, "power", 987.6, QUALITY_GOOD);
  assert_string_equal(own_requests(own), " r0+2");
  assert_reads(own, "kiln", 1319.5, QUALITY_GOOD);
  own_apply(own, "set it 1 2; set it 3 2");
  assert_reads(own, "power", 987600, QUALITY_GOOD);
  assert_reads(own, "kiln", 12.7, QUALITY_GOOD);

  own_apply(own, "set it 1 -32768; set it 3 4");
  assert_reads(own, "power", NAN, QUALITY_BAD);
  assert_reads(own, "kiln", NAN, QUALITY_BAD);
  assert_contains(own_explain(own, "kiln"), "places holds 4");
  own_apply(own, "unset it 3");
  assert_reads(own, "kiln", NAN, QUALITY_ABSENT);
  assert_contains(own_explain(own, "kiln"), "it depends on places");
  assert_int_equal(own_read(own, "kiln").severity, SEVERITY_WARNING);
}

static void adds_and_gives_a_sign(void **state) {
  (void)state;
  struct own *own = own_new(
      "points:\n"
      "- {name: sum, address: 0, scale: 0.1, plus: high, negative_if: sign}\n"
      "- {name: high, address: 1, scale: 0.2}\n"
      "- {name: sign, address: 2, bit: 3}\n"
      "- {name: both, address: 0, plus: signed, negative_if: sign}\n"
      "- {name: signed, address: 1, scale: 1000, negative_if: sign}\n",
      "set it 0 1 1 0");
  assert_reads(own, "sum", 0.3, QUALITY_GOOD);
  own_apply(own, "set it 2 8");
  assert_reads(own, "sum", -0.3, QUALITY_GOOD);
  assert_reads(own, "both", -1001, QUALITY_GOOD);
  own_apply(own, "set it 0 0 0");
  assert_false(signbit(own_read(own, "sum").value));
}

static const char gated[] = "points:\n"
                            "- {name: fault, address: 0, range: [0, 5]}\n"
                            "- {name: value, address: 1, invalid_if: fault}\n"
                            "- {name: other, address: 2, range: [0, 9]}\n"
                            "- {name: relay, address: 3, bit: 0, derived_from: "
                            "[value, other], alarm: {meaning: too hot}}\n"
                            "- {name: next, address: 3, bit: 1, valid_if: "
                            "other, alarm: {meaning: gas}}\n"
                            "- {name: last, address: 4, valid_if: value}\n";

static void a_gate_passes_its_state_on(void **state) {
  (void)state;
  struct own *own = own_new(gated, "set it 0 0 7 1 2 9");
  assert_reads(own, "last", 9, QUALITY_GOOD);
  own_apply(own, "set it 0 3");
  assert_reads(own, "last", NAN, QUALITY_BAD);
  assert_string_equal(own_explain(own, "value"),
                      "the instrument reports a fault (status fault is 3)");
  own_apply(own, "set it 2 10");
  assert_reads(own, "next", 1, QUALITY_UNCERTAIN);
  own_apply(own, "set it 2 0");
  assert_reads(own, "next", NAN, QUALITY_BAD);
  assert_int_equal(own_read(own, "next").alarm, 1);
  own_apply(own, "unset it 2");
  assert_int_equal(own_read(own, "next").alarm, 1);
}

static void a_derived_flag_is_never_a_good_zero(void **state) {
  (void)state;
  struct own *own = own_new(gated, "set it 0 0 7 1 1 9");
  rig_run(own->rig, 2);
  assert_int_equal(rig_notices(own->rig, SEVERITY_FAILURE, "too hot"), 1);
  static const char *const troubles[] = {"set it 0 1 7 1 0",
                                         "set it 0 0 7 10 0", "unset it 2"};
  for (size_t i = 0; i < ARRAY_SIZE(troubles); i++) {
    rig_forget(own->rig);
    own_apply(own, troubles[i]);
    rig_run(own->rig, 4);
    assert_int_equal(rig_samples(own->rig, "it/bool-relay"), 0);
    for (int severity = 0; severity <= SEVERITY_FAILURE; severity++)
      assert_int_equal(rig_notices(own->rig, (enum severity)severity, "relay"),
                       0);
  }
  own_apply(own, "set it 3 1");
  assert_reads(own, "relay", 1, QUALITY_UNCERTAIN);
  own_apply(own, "set it 0 0 7 1 0");
  rig_run(own->rig, 40);
  assert_int_equal(rig_notices(own->rig, SEVERITY_NONE, "too hot"), 1);
}

static void a_live_point_outside_its_range_is_not_good(void **state) {
  (void)state;
  struct own *own =
      own_new("points:\n"
              "- {name: a, address: 0, range: [0, 1000], codes: {9999: off}}\n"
              "- {name: b, address: 0, range: [0, 1000], outside: {meaning: "
              "broken, quality: bad}}\n"
              "- {name: c, address: 0, range: [0, 1000], class: setting}\n",
              "set it 0 2500");
  rig_run(own->rig, 2);
  assert_true(rig_latest(own->rig, "it/gauge-a_quality")->value == 1);
  assert_int_equal(
      rig_notices(own->rig, SEVERITY_WARNING,
                  "2500 is outside the documented range of 0 to 1000"),
      1);
  assert_int_equal(rig_notices(own->rig, SEVERITY_FAILURE, "broken"), 1);
  assert_int_equal(rig_samples(own->rig, "it/gauge-b"), 0);
  assert_reads(own, "c", 2500, QUALITY_GOOD);
  own_apply(own, "set it 0 9999");
  assert_reads(own, "a", 9999, QUALITY_GOOD);
}

/* The instrument goes from one state to the other after each request in turn.
 */
static void no_reading_mixes_two_states(void **state) {
  (void)state;
  static const struct {
    const char *keys, *other;
    int before[2], after[2]; /* the point's word, and the other's */
    double values[2];
  } rows[] = {
      {"scale: {decimals: b}", "", {1320, 0}, {13210, 1}, {1320, 1321}},
      {"scale: {exponent: b}", "", {9990, 0}, {1001, 1}, {9990, 10010}},
      {"negative_if: b", "", {5, 0}, {7, 1}, {5, -7}},
      {"plus: b", "scale: 1000", {999, 12}, {0, 13}, {12999, 13000}},
      {"scale: 1000, plus: b", "", {12, 999}, {13, 0}, {12999, 13000}},
      {"invalid_if: b", "", {1350, 0}, {23, 1}, {1350, NAN}},
      {"valid_if: b", "", {23, 0}, {1350, 1}, {NAN, 1350}},
      {"derived_from: b", "range: [0, 5]", {1, 5}, {0, 6}, {1, NAN}},
  };
  for (size_t i = 0; i < 2 * ARRAY_SIZE(rows); i++) {
    size_t row = i / 2;
    unsigned other = i % 2 ? 10 : 90;
    struct own *own = own_new(
        test_format(
            "points: [{name: a, address: 50, %s}, {name: b, address: %u, %s}]",
            rows[row].keys, other, rows[row].other),
        "");
    for (int turn = 1; turn <= 3; turn++) {
      simulator_apply(own->rig->sim,
                      "set it 50 %d; set it %u %d; after it %d requests set it "
                      "50 %d; after it %d requests set it %u %d",
                      rows[row].before[0], other, rows[row].before[1], turn,
                      rows[row].after[0], turn, other, rows[row].after[1]);
      double value = own_read(own, "a").value;
      const double *allowed = rows[row].values;
      if (value != allowed[0] && value != allowed[1] &&
          !(isnan(value) && isnan(allowed[0] + allowed[1])))
        test_fail("%s, changed after request %d: %g", rows[row].keys, turn,
                  value);
    }
  }
}

static void reads_a_distant_scale_before_and_after(void **state) {
  (void)state;
  struct own *own = own_new("points: [{name: a, address: 0, scale: {decimals: "
                            "b}}, {name: b, address: 90}]",
                            "set it 0 15; set it 90 1");
  assert_reads(own, "a", 1.5, QUALITY_GOOD);
  assert_string_equal(own_requests(own), " r90+1 r0+1 r90+1");
  own_apply(own,
            "after it 1 requests set it 90 2; after it 3 requests set it 90 3");
  assert_reads(own, "a", NAN, QUALITY_ABSENT);
  assert_string_equal(own->error.message, "b keeps changing");
}

static void a_split_request_parts_a_value_from_its_scale(void **state) {
  (void)state;
  struct own *own = own_new("read_holes: true\npoints: [{name: a, address: 0, "
                            "scale: {decimals: b}}, {name: b, address: 2}]",
                            "");
  for (int turn = 1; turn <= 5; turn++) {
    simulator_apply(own->rig->sim,
                    "set it 0 15; set it 2 1; after it %d requests set it 0 "
                    "150; after it %d requests set it 2 2",
                    turn, turn);
    assert_reads(own, "a", 1.5, QUALITY_GOOD);
  }
}

static void they_are_read_as_one_again_when_the_split_ends(void **state) {
  (void)state;
  struct own *own = own_new("read_holes: true\npoints: [{name: a, address: 0, "
                            "scale: {decimals: b}}, {name: b, address: 2}]",
                            "set it 0 15; set it 2 1");
  rig_run(own->rig, 3);
  own_apply(own, "set it 1 0");
  rig_run(own->rig, 60);
  rig_forget(own->rig);
  rig_run(own->rig, 2);
  assert_string_equal(own_requests(own), " r0+3 r0+3");
}

static void a_sum_of_two_quick_values_has_a_value(void **state) {
  (void)state;
  struct own *own = own_new(
      "points: [{name: a, address: 0, plus: b}, {name: b, address: 90}]",
      "set it 0 time 1000; set it 90 time 1000");
  assert_int_equal(own_read(own, "a").quality, QUALITY_GOOD);
}

static void published_samples_never_have_a_stale_scale(void **state) {
  (void)state;
  struct own *own = own_new("points: [{name: a, address: 0, scale: {decimals: "
                            "b}}, {name: b, address: 90, class: setting}]",
                            "set it 0 7; set it 90 0");
  struct random random = {.state = 3};
  for (int round = 0; round < 100; round++) {
    unsigned turn = 1 + random_below(&random, 4),
             places = random_below(&random, 4);
    simulator_apply(
        own->rig->sim,
        "after it %u requests set it 0 %.0f; after it %u requests set it 90 %u",
        turn, 7 * pow(10, places), turn, places);
    rig_run(own->rig, 2);
  }
  assert_true(rig_samples(own->rig, "it/gauge-a") >= 195);
  for (size_t i = 0; i < own->rig->event_count; i++)
    if (own->rig->events[i].kind == EVENT_SAMPLE &&
        strcmp(own->rig->events[i].name, "it/gauge-a") == 0)
      assert_true(own->rig->events[i].value == 7);
}

static void knows_faults_by_their_bits(void **state) {
  (void)state;
  struct own *own = own_new(
      "faults: {0x8000: {meaning: open}, 0xFFFFFFFFFFFFFFFF: {meaning: none}, "
      "-999.9: {meaning: off}, 0x80000000: {meaning: long}}\n"
      "points:\n"
      "- {name: signed, address: 0, encoding: int16}\n"
      "- {name: sized, address: 0, encoding: sign-magnitude16}\n"
      "- {name: long, address: 1, encoding: uint64}\n"
      "- {name: real, address: 5, encoding: float32}\n"
      "- {name: marked, address: 5, encoding: float32, faults: {0x7FC00001: "
      "{meaning: warming up}}}\n"
      "- {name: digits, address: 7, encoding: bcd16, faults: {0xEEEE: "
      "{meaning: error}}}\n",
      "set it 0 0x8000 -1 -1 -1 -1; set it 5 float32 -999.9; set it 7 0xEEEE");
  assert_string_equal(own_explain(own, "signed"), "open (0x8000)");
  assert_string_equal(own_explain(own, "sized"), "open (0x8000)");
  assert_string_equal(own_explain(own, "long"), "none (0xFFFFFFFFFFFFFFFF)");
  assert_string_equal(own_explain(own, "real"), "off (-999.9)");
  assert_string_equal(own_explain(own, "digits"), "error (0xEEEE)");
  own_apply(own, "set it 0 0; set it 4 -2 0x8000 0 0x12A4");
  assert_reads(own, "sized", 0, QUALITY_GOOD);
  assert_reads(own, "long", 0x1p64, QUALITY_GOOD);
  assert_reads(own, "real", 0, QUALITY_GOOD);
  assert_reads(own, "digits", NAN, QUALITY_BAD);
  assert_contains(own_explain(own, "digits"), "no BCD");
  own_apply(own, "set it 5 0x7FC0 1");
  assert_string_equal(own_explain(own, "marked"), "warming up (0x7FC00001)");
}

/* The simulator has coders of its own. */
static void agrees_with_the_simulator(void **state) {
  (void)state;
  static const char *const types[] = {
      "int48",           "bcd16", "bcd32", "float16", "sign-magnitude16",
      "sign-magnitude32"};
  struct random random = {.state = 4};
  for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
    struct own *own = own_new(
        test_format("points: [{name: a, address: 0, encoding: %s}]", types[i]),
        "");
    enum encoding encoding = rig_point(own->instrument, "a")->encoding;
    for (int round = 0; round < 200; round++) {
      double wire = encoding_to_wire(
          encoding, random_next(&random) &
                        encoding_ones(encoding_bit_count(encoding)) &
                        (encoding_family(encoding) == FAMILY_BCD ? 0x79797979
                                                                 : UINT64_MAX));
      if (!isfinite(wire))
        continue;
      simulator_apply(own->rig->sim, "set it 0 %s %.17g", types[i], wire);
      assert_reads(own, "a", wire, QUALITY_GOOD);
    }
  }
}

static void a_refusal_hints_at_the_numbering(void **state) {
  (void)state;
  struct own *own =
      own_new("points: [{name: a, address: 40001}, {name: b, address: 0x9C50}]",
              "set it 0 1");
  assert_contains(own_explain(own, "a"), "numbering: modicon");
  assert_lacks(own_explain(own, "b"), "numbering");
}

/* Each such need would cost two requests a poll. */
static void no_built_in_model_needs_a_distant_point(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  const struct catalog *catalog = rig->plant->catalog;
  for (size_t i = 0; i < catalog_count(catalog); i++) {
    struct instrument_settings settings = rig_settings(
        catalog_name(catalog, i), catalog_name(catalog, i), (int)i + 1);
    rig_configure(rig, &settings);
  }
  rig_prepare(rig);
  assert_int_equal(rig->plant->instruments.count, 12);
  for (size_t i = 0; i < rig->plant->instruments.count; i++) {
    const struct instrument *instrument = rig->plant->instruments.at[i];
    if (sweep_plan_around(instrument->polls[0].sweep)->block_count > 0)
      test_fail("%s does", instrument->name);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(scales_by_another_point),
      TEST(adds_and_gives_a_sign),
      TEST(a_gate_passes_its_state_on),
      TEST(a_derived_flag_is_never_a_good_zero),
      TEST(a_live_point_outside_its_range_is_not_good),
      TEST(no_reading_mixes_two_states),
      TEST(reads_a_distant_scale_before_and_after),
      TEST(a_split_request_parts_a_value_from_its_scale),
      TEST(they_are_read_as_one_again_when_the_split_ends),
      TEST(a_sum_of_two_quick_values_has_a_value),
      TEST(published_samples_never_have_a_stale_scale),
      TEST(knows_faults_by_their_bits),
      TEST(agrees_with_the_simulator),
      TEST(a_refusal_hints_at_the_numbering),
      TEST(no_built_in_model_needs_a_distant_point),
  };
  return RUN_TESTS(tests);
}
