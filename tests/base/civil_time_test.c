#include "base/civil_time.h"

#include "tests/support/random.h"
#include "tests/support/test.h"

#include <time.h>

static void agrees_with_libc(void **state) {
  (void)state;
  struct random random = {.state = 1};
  for (int i = 0; i < 50000; i++) {
    /* Where time_t has 32 bits, this wraps into the years that libc knows. */
    time_t seconds =
        (time_t)((int64_t)(random_next(&random) % 30000000000U) - 12000000000);
    struct tm libc;
    gmtime_r(&seconds, &libc);
    struct civil expected = {libc.tm_year + 1900, libc.tm_mon + 1, libc.tm_mday,
                             libc.tm_hour,        libc.tm_min,     libc.tm_sec};
    struct civil time = civil_from_seconds(seconds);
    assert_memory_equal(&time, &expected, sizeof(time));
    assert_true(civil_is_possible(time));
    assert_int_equal(civil_to_seconds(time), seconds);
    assert_int_equal(civil_weekday(time), libc.tm_wday ? libc.tm_wday : 7);
  }
}

static void parses_what_people_type(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"2026-03-29", "2026-03-29 00:00:00"},
      {" 2028-2-29 7:05 ", "2028-02-29 07:05:00"},
      {"2026-12-31T23:59:59", "2026-12-31 23:59:59"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct civil time;
    struct error error;
    char text[CIVIL_TEXT_SIZE];
    assert_true(civil_parse(rows[i][0], &time, &error));
    assert_string_equal(civil_format(text, time, true), rows[i][1]);
  }
}

static void refuses_what_is_no_time(void **state) {
  (void)state;
  static const char *const rows[][2] = {{"", "not a time"},
                                        {"26-03-29", "not a time"},
                                        {"2026-03", "not a time"},
                                        {"2026-03-29T14", "not a time"},
                                        {"2026-03-29T14:30:", "not a time"},
                                        {"2026-03-29T14:30Z", "not a time"},
                                        {"2027-02-29", "no such"},
                                        {"2100-02-29", "no such"},
                                        {"2026-04-31", "no such"},
                                        {"2026-01-01 24:00", "no such"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct civil time;
    struct error error;
    assert_false(civil_parse(rows[i][0], &time, &error));
    assert_contains(error.message, rows[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(agrees_with_libc),
                                     TEST(parses_what_people_type),
                                     TEST(refuses_what_is_no_time)};
  return RUN_TESTS(tests);
}
