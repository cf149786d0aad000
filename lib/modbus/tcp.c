#include "modbus/tcp.h"

#include "base/thread.h"
#include "modbus/wait.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define CONNECT_TIMEOUT_US (2 * SECOND_US)

/* getaddrinfo() cannot be interrupted, so it runs in a thread that can be left
 * behind. Whichever side finishes last frees this. */
struct lookup {
  char host[256], port[16];
  int socket_type;
  struct addrinfo *addresses;
  atomic_int status;
  atomic_int users;
  int done_fd;
};

static void lookup_release(struct lookup *lookup) {
  if (atomic_fetch_sub(&lookup->users, 1) != 1)
    return;
  if (lookup->addresses)
    freeaddrinfo(lookup->addresses);
  if (lookup->done_fd >= 0)
    close(lookup->done_fd);
  free(lookup);
}

static int lookup_try(struct lookup *lookup, int flags) {
  struct addrinfo hints = {.ai_socktype = lookup->socket_type,
                           .ai_flags = AI_NUMERICSERV | flags};
  return getaddrinfo(lookup->host, lookup->port, &hints, &lookup->addresses);
}

static void *lookup_thread(void *context) {
  struct lookup *lookup = context;
  atomic_store(&lookup->status, lookup_try(lookup, 0));
  eventfd_write(lookup->done_fd, 1);
  lookup_release(lookup);
  return NULL;
}

static bool lookup_run(struct lookup *lookup, int stop_fd,
                       struct error *error) {
  if (lookup_try(lookup, AI_NUMERICHOST) == 0)
    return true;

  lookup->done_fd = eventfd(0, EFD_CLOEXEC);
  if (lookup->done_fd < 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot look it up");
  pthread_t thread;
  atomic_fetch_add(&lookup->users, 1);
  int failure = thread_start(&thread, STACK_SMALL, lookup_thread, lookup);
  if (failure) {
    atomic_fetch_sub(&lookup->users, 1);
    return error_from_errno(error, ERROR_LINK, failure, "cannot look it up");
  }
  pthread_detach(thread);

  int done;
  do
    done = wait_for(lookup->done_fd, POLLIN, stop_fd,
                    system_now_us() + 60 * SECOND_US, error);
  while (done == 0);
  if (done < 0)
    return false;
  int status = atomic_load(&lookup->status);
  return status == 0 || error_set(error, ERROR_LINK, "cannot look it up: %s",
                                  gai_strerror(status));
}

static bool finish_connect(int fd, const struct addrinfo *address, int stop_fd,
                           int64_t deadline_us, struct error *error) {
  int failure = connect(fd, address->ai_addr, address->ai_addrlen) ? errno : 0;
  if (failure == EINPROGRESS) {
    int ready = wait_for(fd, POLLOUT, stop_fd, deadline_us, error);
    if (ready < 0)
      return false;
    socklen_t size = sizeof(failure);
    if (ready == 0 || getsockopt(fd, SOL_SOCKET, SO_ERROR, &failure, &size))
      failure = ETIMEDOUT;
  }
  if (failure)
    return error_from_errno(error, ERROR_LINK, failure, "cannot connect");
  int on = 1;
  if (address->ai_socktype == SOCK_STREAM)
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
  return true;
}

static int connect_to_any(const struct addrinfo *addresses, int stop_fd,
                          int64_t timeout_us, struct error *error) {
  for (const struct addrinfo *a = addresses; a; a = a->ai_next) {
    int fd =
        socket(a->ai_family, a->ai_socktype | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
      error_from_errno(error, ERROR_LINK, errno, "cannot make a socket%s",
                       errno == EMFILE ? " (raise LimitNOFILE)" : "");
      continue;
    }
    if (finish_connect(fd, a, stop_fd, system_now_us() + timeout_us, error))
      return fd;
    close(fd);
  }
  return -1;
}

int tcp_connect(const struct link_settings *settings, int stop_fd,
                struct error *error) {
  struct lookup *lookup = calloc(1, sizeof(*lookup));
  if (!lookup) {
    error_no_memory(error);
    return -1;
  }
  memcpy(lookup->host, settings->host, sizeof(lookup->host));
  snprintf(lookup->port, sizeof(lookup->port), "%d", settings->port);
  lookup->socket_type =
      settings->framing == FRAMING_UDP ? SOCK_DGRAM : SOCK_STREAM;
  lookup->done_fd = -1;
  atomic_init(&lookup->users, 1);

  int fd = -1;
  if (lookup_run(lookup, stop_fd, error))
    fd = connect_to_any(lookup->addresses, stop_fd,
                        settings->timeout_us > CONNECT_TIMEOUT_US
                            ? settings->timeout_us
                            : CONNECT_TIMEOUT_US,
                        error);
  lookup_release(lookup);
  return fd;
}
