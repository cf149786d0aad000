#include "base/text.h"

#include "tests/support/test.h"

#include <string.h>

static void makes_text_printable(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"pec č. 1, 20 °C 🔥", "pec č. 1, 20 °C 🔥"},
      {"a\x1B[2J\n", "a\\x1B[2J\\x0A"},
      {"\xC2\x9B", "\\xC2\\x9B"},
      {"\xE2\x80\xA8", "\\xE2\\x80\\xA8"},
      {"\xB0Z", "\\xB0Z"},
      {"\xC0\xAF", "\\xC0\\xAF"},
      {"\xED\xA0\x80", "\\xED\\xA0\\x80"},
      {"\xE2\x82", "\\xE2\\x82"}};
  char out[64];
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    text_copy_printable(out, sizeof(out), rows[i][0]);
    assert_string_equal(out, rows[i][1]);
  }
  text_copy_printable_bytes(out, sizeof(out), "a\0z", 3);
  assert_string_equal(out, "a\\x00z");
}

static void cuts_between_characters(void **state) {
  (void)state;
  char out[5];
  text_copy_printable(out, sizeof(out), "abcč");
  assert_string_equal(out, "abc");
  text_copy_printable(out, sizeof(out), "a\n");
  assert_string_equal(out, "a");
  text_format(out, sizeof(out), "%s", "ab€");
  assert_string_equal(out, "ab");
  text_append(out, sizeof(out), "%s", "čd");
  assert_string_equal(out, "abč");
  text_append(out, sizeof(out), "%d", 1);
  assert_string_equal(out, "abč");
}

static void checks_names(void **state) {
  (void)state;
  static const char *const bad[] = {"",   "a/b", "a\\b", "a\"",
                                    "a'", "a\t", "\xE8"};
  struct error error;
  assert_true(text_check_name("pec č. 1", &error));
  assert_true(text_check_name(test_format("%063d", 0), &error));
  assert_false(text_check_name(test_format("%064d", 0), &error));
  for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
    assert_false(text_check_name(bad[i], &error));
}

static void reads_numbers(void **state) {
  (void)state;
  static const struct {
    const char *text;
    double number;
  } rows[] = {{"12", 12},       {"0012", 12},          {"0x0C", 12},
              {" -1.5 ", -1.5}, {"1e3", 1000},         {"1,5", 1.5},
              {"0,234", 0.234}, {"1234,567", 1234.567}};
  static const char *const bad[] = {
      "",      " ",     "12a",     "nan",   "inf", "1e999", "0x",     "0x1.8",
      "0x1,8", "1,2,3", "1.234,5", "1 000", "-",   "1,234", "-12,000"};
  struct error error;
  double number;
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    assert_true(text_to_number(rows[i].text, &number, &error));
    assert_true(number == rows[i].number);
  }
  for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
    assert_false(text_to_number(bad[i], &number, &error));
  assert_contains(error.message, "thousands");
}

static void writes_numbers(void **state) {
  (void)state;
  char out[NUMBER_TEXT_SIZE];
  assert_string_equal(text_from_number(out, 200.1), "200.1");
  assert_string_equal(text_from_number(out, -22000), "-22000");
  assert_string_equal(text_from_number(out, -0.0), "0");
  assert_string_equal(text_from_number(out, 0.000001), "0.000001");
  assert_string_equal(text_from_number(out, 1.5e-7), "1.5e-07");
  assert_string_equal(text_from_number(out, 1e15), "1e+15");
  assert_string_equal(text_from_number(out, 0.1 + 0.2), "0.30000000000000004");
}

static void reads_words_in_any_case(void **state) {
  (void)state;
  static const char *const words[] = {"none", "even", "odd", "baudrate", NULL};
  struct error error;
  int index;
  bool value;
  assert_true(text_to_boolean("YES", &value, &error) && value);
  assert_true(text_to_boolean("Off", &value, &error) && !value);
  assert_false(text_to_boolean("ture", &value, &error));
  assert_true(text_to_keyword("Odd", words, "parity", &index, &error));
  assert_int_equal(index, 2);
  assert_false(text_to_keyword("evn", words, "parity", &index, &error));
  assert_string_equal(error.message,
                      "unknown parity \"evn\"; did you mean \"even\"?");
  assert_false(text_to_keyword("baud", words, "key", &index, &error));
  assert_contains(error.message, "use one of: none, even, odd, baudrate");
  assert_false(text_to_keyword("x", words + 4, "key", &index, &error));
  assert_contains(error.message, "there is none");
}

static void lowers_only_ascii(void **state) {
  (void)state;
  char text[] = "Ht40A-Č";
  text_lower(text);
  assert_string_equal(text, "ht40a-Č");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(makes_text_printable), TEST(cuts_between_characters),
      TEST(checks_names),         TEST(reads_numbers),
      TEST(writes_numbers),       TEST(reads_words_in_any_case),
      TEST(lowers_only_ascii),
  };
  return RUN_TESTS(tests);
}
