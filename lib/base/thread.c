#include "base/thread.h"

#include <signal.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* Sanitizers pad every frame, and keep their own state on the stack. */
#define STACK_FACTOR (THREAD_IS_SANITIZED ? 8 : 1)
/* Ample for the frames of a call that only enters the kernel. */
#define STACK_IN_USE_BYTES 2048

int thread_start(pthread_t *thread, enum thread_stack stack,
                 void *(*run)(void *context), void *context) {
  pthread_attr_t attributes;
  int failure = pthread_attr_init(&attributes);
  if (failure)
    return failure;
  /* A system that refuses the size keeps its usual one. */
  if (stack == STACK_SMALL)
    pthread_attr_setstacksize(&attributes, STACK_FACTOR * SMALL_STACK_BYTES);
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  failure = pthread_create(thread, &attributes, run, context);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  return failure;
}

void thread_release_stack(void) {
  /* A sanitizer's madvise() has frames of its own, of unknown depth. */
  if (THREAD_IS_SANITIZED)
    return;
  char *end = (char *)__builtin_frame_address(0) - STACK_IN_USE_BYTES;
  end -= (uintptr_t)end % (uintptr_t)sysconf(_SC_PAGESIZE);
  madvise(end - SMALL_STACK_BYTES / 4, SMALL_STACK_BYTES / 4, MADV_DONTNEED);
}

void thread_init_condition(pthread_cond_t *condition) {
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init(condition, &monotonic);
  pthread_condattr_destroy(&monotonic);
}

void thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex,
                       int64_t until_us) {
  struct timespec until = {.tv_sec = (time_t)(until_us / 1000000),
                           .tv_nsec = (long)(until_us % 1000000 * 1000)};
  pthread_cond_timedwait(condition, mutex, &until);
}
