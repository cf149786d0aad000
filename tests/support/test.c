#include "tests/support/test.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct deferred {
  void (*verify)(void *), (*release)(void *);
  void *object;
  struct deferred *next;
};

/* cmocka leaves a failed case by longjmp, so its belongings are kept here. */
static struct {
  struct deferred *deferred;
  bool running, passed;
} current;

void test_select(void) {
  signal(SIGPIPE, SIG_IGN);
  if (getenv("TEST_ONLY"))
    cmocka_set_test_filter(getenv("TEST_ONLY"));
}

void test_run(void **state) {
  const struct test_case *test = *state;
  current.running = true;
  current.passed = false;
  void *row = (void *)test->row;
  test->function(&row);
  for (struct deferred *each = current.deferred; each; each = each->next)
    if (each->verify)
      each->verify(each->object);
  current.passed = true;
}

int test_release(void **state) {
  (void)state;
  while (current.deferred) {
    struct deferred *newest = current.deferred;
    current.deferred = newest->next;
    if (newest->release)
      newest->release(newest->object);
    free(newest);
  }
  current.running = false;
  return 0;
}

void test_table_add(struct test_table *table, const char *verb,
                    const char *name, void (*function)(void **state),
                    const void *row) {
  size_t at = table->count++;
  if (at >= TEST_TABLE_ROWS)
    abort();
  snprintf(table->names[at], sizeof table->names[at], "%s %s", verb, name);
  table->cases[at] = (struct test_case){function, row};
  table->tests[at] = (struct CMUnitTest){table->names[at], test_run, NULL,
                                         test_release, &table->cases[at]};
}

int test_table_run(struct test_table *table) {
  test_select();
  return _cmocka_run_group_tests("table", table->tests, table->count, NULL,
                                 NULL);
}

void test_defer(void (*verify)(void *), void (*release)(void *), void *object) {
  if (!current.running)
    test_fail("a case that uses tests/support must be listed with TEST()");
  struct deferred *deferred = malloc(sizeof *deferred);
  if (!deferred)
    abort();
  *deferred = (struct deferred){verify, release, object, current.deferred};
  current.deferred = deferred;
}

bool test_failed(void) { return !current.passed; }

void *test_allocate(size_t size) {
  void *memory = calloc(1, size ? size : 1);
  if (!memory)
    abort();
  test_defer(NULL, free, memory);
  return memory;
}

char *test_vformat(const char *format, va_list arguments) {
  char *text = NULL;
  if (vasprintf(&text, format, arguments) < 0)
    abort();
  test_defer(NULL, free, text);
  return text;
}

char *test_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = test_vformat(format, arguments);
  va_end(arguments);
  return text;
}

void test_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("ERROR: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  fail();
  abort();
}

void assert_contains(const char *text, const char *part) {
  if (!strstr(text, part))
    test_fail("\"%s\" is not in:\n%s", part, text);
}

void assert_lacks(const char *text, const char *part) {
  if (strstr(text, part))
    test_fail("\"%s\" is in:\n%s", part, text);
}

double test_now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool test_keep_waiting(double start_s) {
  nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
  return test_now_s() - start_s < TEST_DEADLINE_S;
}
