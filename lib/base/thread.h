/* Starting the library's threads, and waiting in them. */
#pragma once

#include <pthread.h>
#include <stdint.h>

#ifndef __has_feature
#define __has_feature(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||           \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define THREAD_IS_SANITIZED 1
#else
#define THREAD_IS_SANITIZED 0
#endif

enum thread_stack {
  /* Enough for this library, getaddrinfo() and collectd's dispatch of a value.
   * A thousand of them fit a 32-bit process. */
  STACK_SMALL,
  /* As collectd's own threads have: for one that runs other plugins' code. */
  STACK_USUAL,
};

/* tests/bus/stack_test.c measures how much of this the deepest work takes. */
#define SMALL_STACK_BYTES ((size_t)256 * 1024)

/* As pthread_create(): returns 0 or an errno. The thread takes no signals,
 * since those must end the sleep of collectd's main thread. */
int thread_start(pthread_t *thread, enum thread_stack stack,
                 void *(*run)(void *context), void *context);

/* Gives back the stack pages that deeper calls have used. Only from near the
 * top of a thread that thread_start() made, ahead of a long wait. */
void thread_release_stack(void);

/* A condition variable whose waits are timed by the monotonic clock. */
void thread_init_condition(pthread_cond_t *condition);
void thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex,
                       int64_t until_us);
