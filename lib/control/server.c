#include "control/server.h"

#include "base/thread.h"
#include "control/session.h"
#include "control/socket_file.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAX_SESSIONS 64
/* So that the clients of a dead bus cannot take every place. */
#define MAX_SESSIONS_PER_BUS 16
/* When every place is taken, a client this slow gives way to a new one. */
#define GIVE_WAY_US SECOND_US
#define TICK_MS 250

struct control {
  struct session_host host;
  struct socket_file listener;
  int64_t accept_after_us;
  pthread_t thread;
  bool has_thread;
  struct session sessions[MAX_SESSIONS];
};

bool control_check(const char *path, const char *group, struct error *error) {
  struct sockaddr_un address;
  gid_t id;
  return socket_file_address(path, &address, error) &&
         socket_file_group(group, &id, error);
}

static struct session *find_place(struct control *control) {
  struct session *slowest = NULL;
  int64_t since_us = system_now_us() - GIVE_WAY_US;
  for (size_t i = 0; i < MAX_SESSIONS; i++) {
    struct session *session = &control->sessions[i];
    if (session->state == SESSION_FREE)
      return session;
    if (session_events(session) && session->since_us < since_us) {
      slowest = session;
      since_us = session->since_us;
    }
  }
  return slowest;
}

static void accept_client(struct control *control) {
  struct session *place = find_place(control);
  if (!place)
    return;
  int fd =
      accept4(control->listener.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (fd >= 0) {
    session_close(place, "collectd has too many clients; try again");
    session_open(place, &control->host, fd);
  } else if (errno != EAGAIN) {
    /* Out of descriptors, the listener stays readable: do not spin. */
    control->accept_after_us = system_now_us() + TICK_MS * MILLISECOND_US;
  }
}

static void dispatch(struct control *control, struct session *session) {
  size_t waiting = 0;
  for (size_t i = 0; i < MAX_SESSIONS; i++) {
    const struct session *other = &control->sessions[i];
    waiting += other->state == SESSION_WORKING &&
               other->query.instrument->bus == session->query.instrument->bus;
  }
  if (waiting < MAX_SESSIONS_PER_BUS) {
    session_dispatch(session);
    return;
  }
  struct error error;
  error_set(&error, ERROR_LINK,
            "%zu other clients are waiting for this bus; try again", waiting);
  session_refuse(session, &error);
}

static void serve_once(struct control *control) {
  enum { WAKE = MAX_SESSIONS, LISTENER, DESCRIPTORS };
  struct pollfd fds[DESCRIPTORS];
  bool accepts =
      system_now_us() >= control->accept_after_us && find_place(control);
  bool has_deadline = !accepts;
  for (size_t i = 0; i < MAX_SESSIONS; i++) {
    short events = session_events(&control->sessions[i]);
    fds[i] = (struct pollfd){events ? control->sessions[i].fd : -1, events, 0};
    has_deadline = has_deadline || events;
  }
  fds[WAKE] = (struct pollfd){control->host.wake_fd, POLLIN, 0};
  fds[LISTENER] =
      (struct pollfd){accepts ? control->listener.fd : -1, POLLIN, 0};
  if (poll(fds, DESCRIPTORS, has_deadline ? TICK_MS : -1) < 0)
    poll(NULL, 0, TICK_MS);

  eventfd_t count;
  if (fds[WAKE].revents)
    eventfd_read(control->host.wake_fd, &count);
  for (size_t i = 0; i < MAX_SESSIONS; i++) {
    session_advance(&control->sessions[i], fds[i].revents != 0);
    if (control->sessions[i].state == SESSION_READY)
      dispatch(control, &control->sessions[i]);
  }
  if (fds[LISTENER].revents)
    accept_client(control);
}

static void *serve(void *context) {
  struct control *control = context;
  while (!atomic_load(&control->host.stopping))
    serve_once(control);
  return NULL;
}

static bool start_thread(struct control *control, struct error *error) {
  control->host.wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
  if (control->host.wake_fd < 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot set up the socket's thread");
  int number = thread_start(&control->thread, STACK_SMALL, serve, control);
  if (number != 0)
    return error_from_errno(error, ERROR_SYSTEM, number,
                            "cannot start the socket's thread");
  control->has_thread = true;
  pthread_setname_np(control->thread, "instrument sock");
  return true;
}

struct control *control_start(struct plant *plant, const char *path,
                              const char *group, struct error *error) {
  struct control *control = calloc(1, sizeof(*control));
  if (!control) {
    error_no_memory(error);
    return NULL;
  }
  control->host.plant = plant;
  control->host.wake_fd = -1;
  if (socket_file_open(&control->listener, path, group, error) &&
      start_thread(control, error))
    return control;
  control_free(control);
  return NULL;
}

void control_stop(struct control *control) {
  if (!control)
    return;
  atomic_store(&control->host.stopping, true);
  if (control->has_thread) {
    eventfd_write(control->host.wake_fd, 1);
    pthread_join(control->thread, NULL);
    control->has_thread = false;
  }
  socket_file_close(&control->listener);
}

void control_free(struct control *control) {
  if (!control)
    return;
  control_stop(control);
  for (size_t i = 0; i < MAX_SESSIONS; i++)
    session_close(&control->sessions[i], "collectd is shutting down");
  if (control->host.wake_fd >= 0)
    close(control->host.wake_fd);
  free(control);
}
