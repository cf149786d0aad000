/* The life of one test case: what it owns, how it fails, how it waits. For the
 * main thread only. */
#pragma once

#include "base/error.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* In place of cmocka_unit_test(). The environment variable TEST_ONLY, a glob,
 * picks cases by name. */
#define TEST(function) TEST_WITH(#function, function, NULL)
/* One row of a table as a case of its own: the function finds it in *state. */
#define TEST_WITH(name, function, row)                                         \
  {                                                                            \
    name, test_run, NULL, test_release, &(struct test_case) { function, row }  \
  }
/* What main() returns. */
#define RUN_TESTS(tests) (test_select(), cmocka_run_group_tests(tests, 0, 0))

struct test_case {
  void (*function)(void **state);
  const void *row;
};
void test_run(void **state);
int test_release(void **state);
void test_select(void);

/* The rows of a long table as cases, each named "VERB NAME". Start with {0}. */
#define TEST_TABLE_ROWS 128
struct test_table {
  struct CMUnitTest tests[TEST_TABLE_ROWS];
  struct test_case cases[TEST_TABLE_ROWS];
  char names[TEST_TABLE_ROWS][96];
  size_t count;
};
void test_table_add(struct test_table *table, const char *verb,
                    const char *name, void (*function)(void **state),
                    const void *row);
/* Returns the number of failures, as RUN_TESTS() does. */
int test_table_run(struct test_table *table);

/* When the case ends, newest first: every `verify` if it has passed so far,
 * then every `release`, which must not fail. Either may be NULL. */
void test_defer(void (*verify)(void *), void (*release)(void *), void *object);
/* For a `release`. */
bool test_failed(void);

/* Zeroed memory and formatted text that last as long as the case. */
void *test_allocate(size_t size);
char *test_format(const char *format, ...) PRINTF_LIKE(1);
char *test_vformat(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

_Noreturn void test_fail(const char *format, ...) PRINTF_LIKE(1);
void assert_contains(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);

#define TEST_DEADLINE_S 60.0

/* Monotonic. */
double test_now_s(void);
/* Sleeps a moment; false once TEST_DEADLINE_S have passed since `start_s`. */
bool test_keep_waiting(double start_s);

/* Polls `condition`, and fails with the message if the deadline passes. */
#define WAIT_UNTIL(condition, ...)                                             \
  for (double wait_start_s = test_now_s(); !(condition);)                      \
    if (!test_keep_waiting(wait_start_s))                                      \
  test_fail("gave up waiting for " __VA_ARGS__)
