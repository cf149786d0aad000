#include "base/arena.h"

#include "tests/support/test.h"

#include <string.h>

static void pieces_are_zeroed_aligned_and_apart(void **state) {
  (void)state;
  struct arena arena = {0};
  struct error error;
  uint8_t *pieces[100];
  for (size_t i = 0; i < ARRAY_SIZE(pieces); i++) {
    pieces[i] = arena_take(&arena, i * i + 1, &error);
    assert_int_equal((uintptr_t)pieces[i] % 8, 0);
    assert_int_equal(pieces[i][0] | pieces[i][i * i], 0);
    memset(pieces[i], (int)i, i * i + 1);
  }
  for (size_t i = 0; i < ARRAY_SIZE(pieces); i++)
    assert_true(pieces[i][0] == i && pieces[i][i * i] == i);
  assert_string_equal(arena_copy(&arena, "kiln1234x", 8, &error), "kiln1234");
  assert_null(arena_take(&arena, SIZE_MAX, &error));
  assert_int_equal(error.kind, ERROR_SYSTEM);
  arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(pieces_are_zeroed_aligned_and_apart),
  };
  return RUN_TESTS(tests);
}
