#include "base/error.h"

#include "tests/support/test.h"

#include <errno.h>
#include <string.h>

static void a_prefix_keeps_kind_and_exception(void **state) {
  (void)state;
  struct error error = {.exception = 9};
  assert_false(error_set(&error, ERROR_REFUSED, "bad %s", "\n"));
  assert_int_equal(error.exception, 0);
  error.exception = 2;
  assert_false(error_prefix(&error, "kiln%d", 1));
  assert_string_equal(error.message, "kiln1: bad \\x0A");
  assert_int_equal(error.kind, ERROR_REFUSED);
  assert_int_equal(error.exception, 2);
}

static void cuts_a_long_message_between_characters(void **state) {
  (void)state;
  struct error error;
  error_set(&error, ERROR_INPUT, "%0510dč%02000d", 0, 0);
  assert_int_equal(strlen(error.message), 510);
}

static void words_the_systems_failures(void **state) {
  (void)state;
  struct error error;
  assert_false(error_from_errno(&error, ERROR_LINK, ENOENT, "open %s", "x"));
  assert_string_equal(error.message, "open x: No such file or directory");
  assert_false(error_no_memory(&error));
  assert_int_equal(error.kind, ERROR_SYSTEM);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_prefix_keeps_kind_and_exception),
      TEST(cuts_a_long_message_between_characters),
      TEST(words_the_systems_failures),
  };
  return RUN_TESTS(tests);
}
