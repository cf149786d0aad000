#include "base/dictionary.h"

#include "tests/support/test.h"

static void finds_and_replaces(void **state) {
  (void)state;
  struct dictionary exact = {0}, loose = {.any_case = true};
  struct error error;
  int one, two;
  assert_true(dictionary_put(&exact, "kiln", &one, &error));
  assert_true(dictionary_put(&loose, "kiln", &one, &error));
  assert_true(dictionary_put(&exact, "Kiln", &two, &error));
  assert_true(dictionary_put(&loose, "Kiln", &two, &error));
  assert_ptr_equal(dictionary_get(&exact, "kiln"), &one);
  assert_ptr_equal(dictionary_get(&loose, "kiln"), &two);
  assert_null(dictionary_get(&exact, "KILN"));
  dictionary_free(&exact);
  dictionary_free(&loose);
  assert_null(dictionary_get(&loose, "kiln"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(finds_and_replaces),
  };
  return RUN_TESTS(tests);
}
