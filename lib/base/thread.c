#include "base/thread.h"

#include <signal.h>
#include <time.h>

#ifndef __has_feature
#define __has_feature(name) 0
#endif

/* Sanitizers pad every frame, and keep their own state on the stack. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||           \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define STACK_FACTOR 8
#else
#define STACK_FACTOR 1
#endif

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
