/* Starting the library's threads, and waiting in them. */
#pragma once

#include <pthread.h>
#include <stdint.h>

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

/* A condition variable whose waits are timed by the monotonic clock. */
void thread_init_condition(pthread_cond_t *condition);
void thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex,
                       int64_t until_us);
