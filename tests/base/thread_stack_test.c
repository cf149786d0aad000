/* What a thread's stack keeps, and what it gives back, ahead of a long wait. */
#include "base/thread.h"
#include "tests/support/test.h"

#include <sys/mman.h>
#include <unistd.h>

#define DEEP_BYTES (48 * 1024)
#define OWN_BYTES 6000

struct trial {
  bool resident_before, resident_after, intact;
};

static bool is_resident(char *place) {
  unsigned char flags = 0;
  mincore(place - (uintptr_t)place % (uintptr_t)sysconf(_SC_PAGESIZE), 1,
          &flags);
  return flags & 1;
}

__attribute__((noinline)) static void go_deep(void) {
  volatile char bytes[DEEP_BYTES];
  for (size_t i = 0; i < sizeof(bytes); i++)
    bytes[i] = 1;
}

static void *work(void *context) {
  struct trial *trial = context;
  volatile char own[OWN_BYTES];
  for (size_t i = 0; i < sizeof(own); i++)
    own[i] = 7;
  char *deep = (char *)__builtin_frame_address(0) - DEEP_BYTES;
  go_deep();
  trial->resident_before = is_resident(deep);
  thread_release_stack();
  trial->resident_after = is_resident(deep);
  trial->intact = true;
  for (size_t i = 0; i < sizeof(own); i++)
    trial->intact = trial->intact && own[i] == 7;
  return NULL;
}

static void only_what_deeper_calls_used_is_given_back(void **state) {
  (void)state;
  struct trial trial = {0};
  pthread_t thread;
  assert_int_equal(thread_start(&thread, STACK_SMALL, work, &trial), 0);
  pthread_join(thread, NULL);
  assert_true(trial.intact);
  if (THREAD_IS_SANITIZED || sysconf(_SC_PAGESIZE) > DEEP_BYTES / 4)
    return;
  assert_true(trial.resident_before);
  assert_false(trial.resident_after);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(only_what_deeper_calls_used_is_given_back)};
  return RUN_TESTS(tests);
}
