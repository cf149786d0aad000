/* Each mistake in a profile, and what the user is told. */
#include "tests/model/loading.h"

#include <stdio.h>

struct mistake {
  const char *text, *message;
};

static void gives_place_point_cause_and_nearest_word(void **state) {
  (void)state;
  struct error error;
  assert_null(
      try_load("points:\n- name: room\n  address: 0\n  scael: 2", &error));
  assert_string_equal(error.message, "t.yaml:5: point \"room\": unknown key "
                                     "\"scael\"; did you mean \"scale\"?");
}

static void checks_the_format_first(void **state) {
  (void)state;
  static const struct mistake rows[] = {
      {"novelty: 1\nformat: 2", "t:2: format 2 needs a newer"},
      {"points: []", "t:1: \"format: 1\" is missing"},
      {"format: one", "\"one\" is not a number"},
      {"- format", "expected keys with values, found a list"},
      {"format: 1", "the profile has no \"points\""}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct error error;
    assert_null(catalog_load_text(new_catalog(), "t", rows[i].text,
                                  strlen(rows[i].text), &error));
    assert_contains(error.message, rows[i].message);
  }
}

// clang-format off
static const struct mistake in_the_file[] = {
  {"vendr: ht", "did you mean \"vendor\""},
  {"vendor: endres", "did you mean \"endress\""},
  {"limits: {read: 126}", "read: 126 is not a whole number from 1 to 125"},
  {"limits: {reed: 1}", "did you mean \"read\""},
  {"read_holes: maybe", "unknown truth value"},
  {"undefined: 65536", "from -32768 to 65535"},
  {"write_functions: 6", "unknown write_functions"},
  {"gap_ms: -1", "not from 0 to 10000"},
  {"baudrate: 9", "baudrate: 9 is not"},
  {"parity: evn", "did you mean \"even\""},
  {"description: \"a\\e[2J\"", "a line break or a control character"},
  {"defaults: {address: 1}", "\"address\" cannot be a default"},
  {"defaults: {order: big}", "unknown order"},
  {"codes: {unused: {x: y}}", "\"x\" is not a number"},
  {"faults: {1: broken}", "expected keys with values"},
  {"include: _hr", "did you mean \"_ht\""},
  {"include: t", "includes itself"},
  {"datalog: {address: 0, records: 1}", "needs \"vendor: ht\""},
  {"vendor: ht\ndatalog: {address: 0}", "\"records\" is missing"},
  {"vendor: ht\ndatalog: {address: 65535, records: 2}", "from 1 to 1"},
  {"checks: [{address: 1}]", "either \"expect\" or \"equals\""},
  {"checks: [{address: 1, expect: absent, equals: 1}]", "either"},
  {"checks: [{expect: absent}]", "\"address\" is missing"},
  {"checks: [{address: 65535, count: 2, expect: absent}]", "runs past"},
  {"checks: [{address: 0, count: 126, expect: absent}]", "from 1 to 125"},
  {"checks: [{table: coil, address: 0, equals: 2}]", "is 0 or 1"},
  {"clock: {year: b}", "\"month\" is missing"},
  {"clock: {year: b, month: b}", "names \"b\" twice"},
  {"clock: {year: bb}", "did you mean \"b\""},
  {"clock: {year: go}", "cannot be read from \"go\""},
  {"commands: [{name: x}]", "command \"x\": \"request\" is missing"},
  {"commands: [{name: x, request: []}]", "1 to 253 bytes"},
  {"commands: [{name: x, request: [0x83]}]", "function code: 0x83"},
  {"commands: [{name: x, request: [8, 256]}]", "from 0 to 255"},
  {"commands: [{name: x, request: [8], moves: true}]", "needs \"argument\""},
  {"commands: [{name: x, request: [8], argument: 1}]", "[MIN, MAX]"},
  {"commands: [{name: x, request: [8], argument: [5, 4]}]", "from 5 to 255"},
  {"commands: [{name: x, request: [6, 0], harmless: true}]", "not harmless"},
  {"commands: [{name: b, request: [8]}]", "also a point's"},
  {"commands: [{name: x, request: [8]}, {name: X, request: [8]}]", "twice"},
};

/* Keys of the point "a". */
static const struct mistake in_a_point[] = {
  {"class: seting", "did you mean \"setting\""},
  {"table: coils", "did you mean \"coil\""},
  {"encoding: flaot32", "did you mean \"float32\""},
  {"type: my-type", "must be 1 to 63 letters, digits and _"},
  {"order: low-first", "\"order\" has no effect"},
  {"encoding: hours-minutes, order: low-first", "\"order\" has no effect"},
  {"encoding: float32, byte: low", "\"byte\" has no effect"},
  {"encoding: float32, bit: 1", "\"bit\" has no effect"},
  {"table: coil, bit: 1", "\"bit\" has no effect"},
  {"table: coil, encoding: int16", "\"encoding\" has no effect"},
  {"table: coil, scale: 2", "\"scale\" has no effect"},
  {"bit: 0, shift: 2", "\"shift\" has no effect"},
  {"class: secret, type: gauge", "\"type\" has no effect"},
  {"class: command, faults: {}", "\"faults\" has no effect"},
  {"class: command, alarm: {meaning: x}", "\"alarm\" has no effect"},
  {"class: command, quality: true", "\"quality\" has no effect"},
  {"class: command, valid_if: b", "\"valid_if\" has no effect"},
  {"class: setting, optional: true", "\"optional\" has no effect"},
  {"outside: odd", "\"outside\" has no effect"},
  {"communication: true", "\"communication\" has no effect"},
  {"drifts: true", "\"drifts\" has no effect"},
  {"group: g", "\"group\" has no effect"},
  {"twin: b", "\"twin\" has no effect"},
  {"write_as: b", "\"write_as\" has no effect"},
  {"refresh: b", "\"refresh\" has no effect"},
  {"drives: b", "\"drives\" has no effect"},
  {"bit: 0, wraps: 2", "\"wraps\" has no effect"},
  {"stride: 2", "\"stride\" has no effect"},
  {"index: i", "\"index\" has no effect"},
  {"each: [x], from: 2", "\"from\" has no effect"},
  {"encoding: uint8", "needs \"byte\""},
  {"encoding: bit", "needs \"bit\""},
  {"byte: low, bit: 8", "from 0 to 7"},
  {"encoding: int32, order: auto", "needs \"vendor: apoelmos\""},
  {"encoding: int8, byte: first", "needs \"vendor: apoelmos\""},
  {"status_word: true", "needs \"vendor: endress\""},
  {"scale: dec1", "\"scale: dec1\" needs \"vendor: ht\""},
  {"record_word: 0", "needs \"datalog\""},
  {"scale: 0", "a scale of 0"},
  {"scale: 0,1", "write a decimal point"},
  {"wraps: 65537", "not a count that uint16 reaches"},
  {"table: input, writable: true", "only holding registers and coils"},
  {"table: input, class: command", "class command is written"},
  {"class: input, writable: false", "always writable"},
  {"class: command, encoding: int32", "one whole register"},
  {"class: command, range: [0, b]", "a command's range is two numbers"},
  {"range: 5", "a range is [MIN, MAX]"},
  {"range: [0,5,600]", "decimal points, not commas"},
  {"range: [9, 1]", "minimum, 9, is above its maximum, 1"},
  {"range: [-1, 1]", "uint16 cannot hold -1"},
  {"scale: 0.1, range: [0, 99.9]", "a range is in wire units"},
  {"range: [0, bb]", "\"a\": range: unknown point \"bb\"; did you mean \"b\"?"},
  {"range: [a, 1]", "\"a\" is the point itself"},
  {"valid_if: go", "\"go\" is a command"},
  {"valid_if: pin", "\"pin\" is a secret"},
  {"encoding: float32, twin: b", "not a float of the other precision"},
  {"writable: true, write_as: b", "\"b\" is not writable"},
  {"writable: true, write_as: set", "written only as a setting"},
  {"class: input, refresh: b", "\"b\" is not a setting"},
  {"class: input, drives: set", "\"set\" is not a live point"},
  {"codes: swich", "unknown code list \"swich\""},
  {"codes: {1: on, 01: up}", "code 1 is given twice"},
  {"codes: {1: on, 2: ON}", "two codes are named \"ON\""},
  {"codes: {1: ''}", "code 1 has no name"},
  {"codes: {1.5: x}", "not a whole number"},
  {"bit: 0, codes: {2: x}", "bit cannot hold 2"},
  {"faults: {-1: {meaning: x}}", "cannot hold -1; those bits read as 65535"},
  {"encoding: int16, faults: {32768: {meaning: x}}", "read as -32768"},
  {"encoding: float32, faults: {16777217: {meaning: x}}", "cannot hold"},
  {"faults: {1: {meaning: x}, 0x1: {meaning: y}}", "fault 1 is given twice"},
  {"faults: {1: {severity: none}}", "\"meaning\" is missing"},
  {"faults: {1: {meaning: x, quality: good}}", "unknown quality"},
  {"alarm: {meaning: x, severity: none}", "unknown severity"},
  {"alarm: {meaning: x, quality: bad}", "unknown key \"quality\""},
  {"unit: '{n}'", "{n} stands for nothing"},
  {"each: [x], unit: '{n-1}'", "runs off the list"},
  {"count: 2", "the name \"a\" is repeated"},
  {"count: 0", "from 1 to 20000"},
  {"count: 1, each: [x]", "not both"},
  {"each: []", "lists no word"},
  {"each: ['']", "has an empty word"},
  {"count: 1, index: ab", "one letter"},
  {"count: 1, stride: 1, encoding: int32", "overlap"},
};

static const struct mistake among_points[] = {
  {"{address: 0}", "\"name\" is missing"},
  {"{name: a}", "\"address\" is missing"},
  {"{name: a-b, address: 0}", "must be 1 to 55 of the letters"},
  {"{name: B, address: 0}", "\"b\" is used twice, first at t.yaml:3"},
  {"{name: up, address: 0}", "every instrument has"},
  {"{name: Requests, address: 0}", "every instrument has"},
  {"{name: b_quality, address: 0}", "a series of the point \"b\""},
  {"{name: a, address: 0, wraps: 10}, {name: a_total, address: 1}", "series"},
  {"{name: a, address: 65536}", "from 0 to 65535"},
  {"{name: a, address: 65535, encoding: int32}", "does not lie within"},
  {"{name: 'a{n}', address: 65535, count: 2}", "\"a2\": at address 65536"},
  {"{name: 'a{n}', address: 0, count: 2, bit: 15}", "runs past bit 15"},
  {"{name: a, address: 101}", "would also read the command \"go\""},
  {"{name: a, address: 102, bit: 3}", "would also read the secret \"pin\""},
  {"{name: a, address: 98, encoding: int64}", "also read the command"},
  {"{name: a, address: 101, class: secret}", "also read the command"},
  {"{name: a, address: 0, valid_if: c}, {name: c, address: 1, valid_if: a}",
   "in a circle: a -> c -> a"},
  {"{address: -2, points: [{name: a, address: 1}]}", "at address -1"},
  {"{count: 2, points: [{name: 'a{n}', address: 0}]}", "needs \"stride\""},
  {"{count: 20000, stride: 9000, points: [{name: 'a{n}', address: 0}]}",
   "the block runs past"},
  {"{name: a, points: []}", "a block has no \"name\""},
  {"{points: []}", "the block has no points"},
  {"{points: {name: a}}", "expected a list"},
  {"{part: _ht-cooling, points: []}", "not both"},
  {"{part: _ht}", "a part brings only points and codes"},
  {"a", "expected keys with values"},
};
// clang-format on

/* These are lines 2 to 6. */
static const char sound_points[] =
    "points: [\n"
    "{name: b, address: 100},\n"
    "{name: go, address: 101, class: command},\n"
    "{name: pin, address: 102, class: secret},\n"
    "{name: set, address: 103, class: setting},\n";

static void refuses_mistakes_in_the_file(void **state) {
  (void)state;
  load(test_format("%s]", sound_points));
  for (size_t i = 0; i < ARRAY_SIZE(in_the_file); i++)
    assert_refused(test_format("%s]\n%s", sound_points, in_the_file[i].text),
                   in_the_file[i].message);
}

static void assert_line_refused(const char *line, const char *message) {
  const char *body = test_format("%s%s]", sound_points, line);
  assert_refused(body, message);
  assert_refused(body, "t.yaml:7: ");
}

static void refuses_mistakes_in_a_point(void **state) {
  (void)state;
  for (size_t i = 0; i < ARRAY_SIZE(in_a_point); i++)
    assert_line_refused(
        test_format("{name: a, address: 0, %s}", in_a_point[i].text),
        in_a_point[i].message);
}

static void refuses_mistakes_among_points(void **state) {
  (void)state;
  for (size_t i = 0; i < ARRAY_SIZE(among_points); i++)
    assert_line_refused(among_points[i].text, among_points[i].message);
}

static void refuses_values_wider_than_a_request(void **state) {
  (void)state;
  const char *point =
      "points: [{name: a, address: 0, class: setting, encoding: int64}]\n";
  assert_refused(test_format("%slimits: {read: 3}", point), "read limit of 3");
  assert_refused(test_format("%slimits: {write: 3}", point),
                 "one write can take (3)");
  assert_refused(test_format("%swrite_functions: single", point),
                 "one write can take (1)");
}

static const char *numbered_codes(int count) {
  char *text = test_allocate(24 * (size_t)count), *end = text;
  for (int i = 0; i < count; i++)
    end += sprintf(end, "%d: 'c%d_{n}', ", i, i);
  return text;
}

static void refuses_what_is_too_large(void **state) {
  (void)state;
  load(test_format("points: [{name: a%054d, address: 0, unit: %0255d}]", 0, 0));
  assert_line_refused(test_format("{name: a%055d, address: 0}", 0), "1 to 55");
  assert_line_refused(test_format("{name: a, address: 0, unit: %0256d}", 0),
                      "longer than 255");
  assert_line_refused(
      test_format("{name: a, address: 0, codes: {%s}}", numbered_codes(1001)),
      "more than 1000 codes");
  assert_line_refused(
      test_format("{name: 'a{n}', count: 9000, address: 200, codes: {%s}}",
                  numbered_codes(20)),
      "100000 after repeats");
  assert_line_refused(
      "{name: 'a{n}', class: command, count: 1000, address: 200}",
      "more than 1000 commands");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(gives_place_point_cause_and_nearest_word),
      TEST(checks_the_format_first),
      TEST(refuses_mistakes_in_the_file),
      TEST(refuses_mistakes_in_a_point),
      TEST(refuses_mistakes_among_points),
      TEST(refuses_values_wider_than_a_request),
      TEST(refuses_what_is_too_large),
  };
  return RUN_TESTS(tests);
}
