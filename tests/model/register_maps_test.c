/* The keys for other vendors' register maps, as the loader takes them. */
#include "model/coding.h"
#include "tests/model/loading.h"

static void assert_place(const struct profile *profile, const char *name,
                         enum table table, unsigned address) {
  assert_int_equal(point_of(profile, name)->table, table);
  assert_int_equal(point_of(profile, name)->address, address);
}

static void counts_as_modicon_does(void **state) {
  (void)state;
  const struct profile *profile =
      load("numbering: modicon\n"
           "checks: [{address: 30003, equals: 7}]\n"
           "points:\n"
           "- {name: a, address: 00001}\n- {name: b, address: 10002}\n- {name: "
           "c, address: 30001}\n"
           "- {name: 'd{n}', address: 49999, count: 2, table: holding}\n"
           "- {name: e, address: 465536}\n- {name: f, address: 010001}\n- "
           "{name: g, address: 100001}\n"
           "- {address: 40101, count: 2, stride: 10000, points: [{name: "
           "'h{n}', address: 0x10}]}\n");
  assert_place(profile, "a", TABLE_COIL, 0);
  assert_place(profile, "b", TABLE_DISCRETE, 1);
  assert_place(profile, "c", TABLE_INPUT, 0);
  assert_place(profile, "d2", TABLE_HOLDING, 9999);
  assert_place(profile, "e", TABLE_HOLDING, 65535);
  assert_place(profile, "f", TABLE_COIL, 10000);
  assert_place(profile, "g", TABLE_DISCRETE, 0);
  assert_place(profile, "h2", TABLE_HOLDING, 10116);
  assert_true(profile->checks[0].table == TABLE_INPUT &&
              profile->checks[0].address == 2);
  assert_null(profile_hint(profile, 0));
}

static void each_file_counts_its_own_way(void **state) {
  (void)state;
  const struct profile *profile =
      load("numbering: one-based\ninclude: ht40b\n"
           "points: [{name: a, address: 65536}, {address: 900, points: [{name: "
           "b, address: 1}]}]");
  assert_place(profile, "a", TABLE_HOLDING, 65535);
  assert_place(profile, "b", TABLE_HOLDING, 900);
  assert_place(profile, "measured", TABLE_HOLDING, 20);
  assert_int_equal(profile->checks[0].address,
                   load("include: ht40b")->checks[0].address);
}

static void hints_at_what_may_be_a_mistake(void **state) {
  (void)state;
  const struct profile *profile =
      load("points:\n"
           "- {name: 'a{n}', address: 40001, count: 9}\n"
           "- {name: b, address: 0010, type: temprature}\n"
           "- {name: c, address: 1, type: Kiln_Cone}\n");
  assert_contains(profile_hint(profile, 0), "t.yaml:3: address 40001 is sent");
  assert_contains(profile_hint(profile, 0),
                  "address 0 of the table \"holding\", give the file "
                  "\"numbering: modicon\"");
  assert_contains(profile_hint(profile, 1), "write 0x0010");
  assert_contains(profile_hint(profile, 2), "did you mean \"temperature\"");
  assert_contains(profile_hint(profile, 3), "TypesDB");
  assert_null(profile_hint(profile, 4));
  assert_string_equal(point_of(profile, "c")->type, "Kiln_Cone");
  assert_null(profile_hint(
      load("numbering: wire\npoints: [{name: a, address: 40001}]"), 0));

  struct catalog *catalog = new_catalog();
  struct error error;
  for (size_t i = 0; i < catalog_count(catalog); i++)
    assert_null(profile_hint(
        loaded(catalog_get(catalog, catalog_name(catalog, i), &error), &error),
        0));
}

static void picks_bits_from_an_integer(void **state) {
  (void)state;
  const struct profile *profile =
      load("points:\n"
           "- {name: wide, address: 0, encoding: uint32, bit: 18}\n"
           "- {name: turned, address: 0, encoding: int32, order: low-first, "
           "bit: 2}\n"
           "- {name: 'field{n}', address: 0, encoding: int16, bits: [8, 11], "
           "count: 2}\n"
           "- {name: half, address: 1, byte: high, bits: [4, 7]}\n"
           "- {encoding: uint32, points: [{name: narrow, address: 0, bit: 2}, "
           "{name: across, address: 0, bits: [12, 19]}]}\n");
  static const struct {
    const char *name;
    double wire;
    unsigned width;
  } rows[] = {{"wide", 1, 2},     {"turned", 1, 2}, {"field1", 2, 1},
              {"field2", 15, 1},  {"half", 9, 1},   {"narrow", 1, 1},
              {"across", 0x49, 2}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    const struct point *point = point_of(profile, rows[i].name);
    static const uint16_t words[] = {0xF204, 0x9000};
    assert_true(coding_decode(point, (struct layout){0},
                              words + point->address) == rows[i].wire);
    assert_int_equal(point_width(point), rows[i].width);
  }
  assert_string_equal(point_of(profile, "wide")->type, "bool");
}

static void takes_a_hexadecimal_code_as_bits(void **state) {
  (void)state;
  const struct profile *profile = load(
      "codes: {list: {0xFFFF: none, 0x10: k/4-20ma, 1: k/a, 2: j/0-20ma}}\n"
      "points: [{name: i, address: 0, encoding: int16, codes: list}, {name: u, "
      "address: 0, codes: list},\n"
      "  {name: d, address: 0, encoding: bcd16, codes: {0x12: noon}}]");
  const struct point *point = point_of(profile, "u");
  assert_int_equal(point_of(profile, "i")->codes[0].wire, -1);
  assert_int_equal(point->codes[0].wire, 65535);
  assert_int_equal(point_of(profile, "d")->codes[0].wire, 12);
  assert_int_equal(point_code_by_name(point, "J")->wire, 2);
  assert_int_equal(point_code_by_name(point, "4-20mA")->wire, 16);
  assert_null(point_code_by_name(point, "k"));
  assert_null(point_code_by_name(point, "4"));
}

// clang-format off
static const struct {
  const char *head, *points, *message;
} mistakes[] = {
  {"", "{name: a, address: 00E0}", "write 0x00E0"},
  {"", "{name: a, address: 1E2}", "write 0x1E2"},
  {"", "{name: a, address: 9C41}", "write 0x9C41"},
  {"", "{name: a, address: 0100H}", "write 0x0100"},
  {"", "{name: a, address: 30.000}", "could mark thousands"},
  {"", "{name: a, address: 400001}", "numbering: modicon"},
  {"", "{name: a, address: 0, range: [0, 1.000]}", "could mark thousands"},
  {"", "{name: a, address: 0, range: [0, 03E3]}", "write 0x03E3"},
  {"", "{name: a, address: 0, faults: {7E00: {meaning: x}}}", "write 0x7E00"},
  {"", "{name: a, address: 0, codes: {80E1: x}}", "write 0x80E1"},
  {"", "{name: a, address: 0, encoding: uint64, codes: {9007199254740993: x}}", "within 2^53"},
  {"", "{name: a, address: 0, encoding: int64, faults: {9223372036854775808: {meaning: x}}}", "cannot hold"},
  {"", "{name: a, address: 0, faults: {0x1FFFFFFFFFFFFFFFF: {meaning: x}}}", "more than 64 bits"},
  {"", "{name: a, address: 0, faults: {-999.9: {meaning: x}}}", "uint16 cannot hold -999.9"},
  {"", "{name: a, address: 0, encoding: bcd16, range: [0, 0x59]}", "as a decimal number"},
  {"", "{name: a, address: 0, unit: %}", "needs quotes, as in unit: \"%\""},
  {"numbering: one-based", "{name: a, address: 0}", "the first address is 1"},
  {"numbering: modicon", "{name: a, address: 40000}", "counts from 00001"},
  {"numbering: modicon", "{name: a, address: 20001}", "counts from 00001"},
  {"numbering: modicon", "{name: a, address: 50001}", "counts from 00001"},
  {"numbering: modicon", "{name: a, address: 0x9C41}", "is decimal"},
  {"numbering: modicon", "{name: a, address: 5, table: holding}", "00005 is in the table \"coil\""},
  {"numbering: plc", "{name: a, address: 5}", "numbering"},
  {"", "{name: a, address: 0, scale: {decimals: b}}, {name: b, address: 1, plus: c}, {name: c, address: 2, invalid_if: a}", "a -> b -> c -> a"},
  {"", "{name: 'a{n}', address: 0, count: 8, plus: 'a{n+1}'}, {name: a9, address: 9}", "chain of more than 8"},
  {"", "{name: a, address: 0, negative_if: a}", "the point itself"},
  {"", "{name: a, address: 0, scale: {}}", "{decimals: POINT} or"},
  {"", "{name: a, address: 0, scale: {exponent: b}, wraps: 100}", "does not go with \"wraps\""},
  {"", "{name: a, address: 0, negative_if: b, shift: 1}", "does not go with \"shift\""},
  {"", "{name: a, address: 0, plus: b, writable: true}", "a sum is only read"},
  {"", "{name: a, address: 0, plus: t}, {name: t, address: 1, encoding: text, length: 2}", "\"t\" is a text"},
  {"", "{name: a, address: 0, encoding: text}", "needs \"length\""},
  {"", "{name: a, address: 0, length: 2}", "\"length\" has no effect"},
  {"", "{name: a, address: 0, encoding: text, length: 2, scale: 2}", "\"scale\" has no effect"},
  {"", "{name: a, address: 0, encoding: text, length: 2, class: secret}", "live or setting"},
  {"limits: {read: 4}", "{name: a, address: 0, encoding: text, length: 5}", "read limit of 4"},
  {"", "{name: a, address: 0, encoding: uint32, bit: 32}", "from 0 to 31"},
  {"", "{encoding: uint32, points: [{name: a, address: 0, bit: 18}]}", "give the point itself an \"encoding\""},
  {"", "{name: a, address: 0, bits: [7, 4]}", "lower one first: [4, 7]"},
  {"", "{name: a, address: 0, bits: [4, 16]}", "from 0 to 15"},
  {"", "{name: a, address: 0, bits: 4}", "[LOW, HIGH]"},
  {"", "{name: a, address: 0, bits: [0, 3], bit: 1}", "not both"},
  {"", "{name: a, address: 0, bits: [0, 3], encoding: float32}", "\"bits\" has no effect"},
  {"", "{name: a, address: 0, bits: [0, 3], range: [0, 16]}", "field of bits cannot hold 16"},
  {"", "{name: 'a{n}', address: 0, bits: [0, 5], count: 3}", "runs past bit 15"},
  {"", "{together: true, points: [{name: a, address: 0}, {name: b, address: 1, table: input}]}", "lies in one table"},
  {"", "{together: true, points: [{name: a, address: 0, class: command}]}", "cannot be in a block"},
  {"", "{together: true, points: [{name: a, address: 0}, {name: b, address: 1, class: secret}]}", "secret"},
  {"", "{together: true, points: [{name: a, address: 0}, {name: b, address: 2}]}, {name: c, address: 1, class: command}", "\"c\", which is a command"},
  {"", "{name: 'a{n}', address: 1, count: 2, together: true}, {name: b, address: 0, encoding: int32}", "only partly"},
  {"", "{name: 'a{n}', address: 1, count: 2, together: true}, {name: 'b{n}', address: 2, count: 2, together: true}", "overlaps"},
  {"limits: {read: 2}", "{name: 'a{n}', address: 1, count: 3, together: true}", "one read can take (2)"},
  {"write_functions: single", "{name: 'a{n}', address: 1, count: 3, together: true, class: setting}", "one write can take (1)"},
  {"", "{name: a, address: 0, class: setting, range_if: {point: b, range: [0, 1]}}", "\"equals\" is missing"},
  {"", "{name: a, address: 0, class: setting, range_if: {point: b, equals: -1, range: [0, 1]}}, {name: b, address: 1}", "never at the value"},
};
// clang-format on

static void refuses_each_mistake(void **state) {
  (void)state;
  for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++)
    assert_refused(
        test_format("%s\npoints: [%s]", mistakes[i].head, mistakes[i].points),
        mistakes[i].message);
}

static void keeps_taking_usual_exponents(void **state) {
  (void)state;
  const struct point *point =
      point_of(load("points: [{name: a, address: 0, encoding: float32, scale: "
                    "1e-3, wraps: 1e6,\n"
                    "  range: [-1e9, 10e8], faults: {1e30: {meaning: x}, "
                    "3.40282347e38: {meaning: y}}}]"),
               "a");
  assert_true(point->wraps == 1e6 && point->max.number == 1e9);
  assert_true(point->faults[0].wire == 1e30 &&
              point->faults[1].wire == 3.4028235e38);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(counts_as_modicon_does),
      TEST(each_file_counts_its_own_way),
      TEST(hints_at_what_may_be_a_mistake),
      TEST(picks_bits_from_an_integer),
      TEST(takes_a_hexadecimal_code_as_bits),
      TEST(refuses_each_mistake),
      TEST(keeps_taking_usual_exponents),
  };
  return RUN_TESTS(tests);
}
