#include "base/nearest.h"

#include "tests/support/test.h"

#include <string.h>

/* `valid` is words with spaces between them. */
static const char *refusal(const char *word, const char *valid) {
  struct nearest nearest = {.word = word};
  for (char *rest = test_format("%s", valid); rest && *rest;)
    nearest_offer(&nearest, strsep(&rest, " "));
  struct error error;
  assert_false(nearest_refuse(&nearest, "word", &error));
  assert_int_equal(error.kind, ERROR_INPUT);
  return test_format("%s", error.message);
}

static void guesses_at_a_slip(void **state) {
  (void)state;
  static const char *const rows[][3] = {
      {"strat", "start stop", "start"},
      {"STPO", "start stop", "stop"},
      {"stoop", "start stop", "stop"},
      {"evn", "none even odd", "even"},
      {"sook", "end soak", "soak"},
      {"of", "on off", "off"},
      {"flaot32", "float32 float64", "float32"},
      {"temprture", "temperature percent", "temperature"},
      {"high_first", "high-first low-first", "high-first"},
      {"klin", "kiln kiln kiln", "kiln"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    assert_string_equal(refusal(rows[i][0], rows[i][1]),
                        test_format("unknown word \"%s\"; did you mean \"%s\"?",
                                    rows[i][0], rows[i][2]));
}

static void lists_the_valid_words_otherwise(void **state) {
  (void)state;
  static const char *const rows[][3] = {
      {"abort", "start stop", "use one of: start, stop"},
      {"yes", "off on", "use one of: off, on"},
      {"no", "off on", "use one of: off, on"},
      {"x", "r rtd", "use one of: r, rtd"},
      {"little-endian", "high-first low-first",
       "use one of: high-first, low-first"},
      {"unlatched", "latched", "there is only latched"},
      {"MaxInterval", "MinInterval Point", "use one of: MinInterval, Point"},
      {"kiln2", "kiln1 gas", "use one of: kiln1, gas"},
      {"ht40c", "ht40a ht40b", "use one of: ht40a, ht40b"},
      {"", "a b", "use one of: a, b"},
      {"any", "", "there is none"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    assert_string_equal(
        refusal(rows[i][0], rows[i][1]),
        test_format("unknown word \"%s\"; %s", rows[i][0], rows[i][2]));
}

static void of_too_many_words_it_lists_the_nearest(void **state) {
  (void)state;
  const char *valid = "";
  for (int i = 0; i < 200; i++)
    valid = test_format("%sprogram%d_time ", valid, i);
  const char *message =
      refusal("alarm", test_format("%salarm_low alarm_high", valid));
  assert_contains(message, "; valid ones include: ");
  assert_contains(message, "alarm_low, alarm_high");
  assert_in_range(strlen(message), 100, 260);
  assert_contains(refusal("kiln", test_format("%sa b", valid)),
                  "include: program0_time, program1_time");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(guesses_at_a_slip),
      TEST(lists_the_valid_words_otherwise),
      TEST(of_too_many_words_it_lists_the_nearest),
  };
  return RUN_TESTS(tests);
}
