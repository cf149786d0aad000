#include "control/session.h"

#include "control/answer.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

static void enter(struct session *session, enum session_state state) {
  session->state = state;
  session->since_us = system_now_us();
}

/* A client that has only closed its sending half is still there. */
static bool has_hung_up(int fd) {
  struct pollfd probe = {.fd = fd};
  return poll(&probe, 1, 0) != 0;
}

static bool is_still_wanted(const struct session *session,
                            struct error *error) {
  if (atomic_load(&session->host->stopping))
    return error_set(error, ERROR_LINK, "collectd is shutting down");
  if (has_hung_up(session->fd))
    return error_set(error, ERROR_LINK, "the client has gone");
  return system_now_us() - session->since_us < SESSION_QUEUE_US ||
         error_set(error, ERROR_LINK,
                   "the bus did not get to the request in time, so it was "
                   "dropped; try again");
}

static void work(void *context) {
  struct session *session = context;
  struct error error;
  /* A clock that is set in part is finished, whoever is left to hear of it. */
  if (session->query.clock.writes == 0 && !is_still_wanted(session, &error)) {
    message_conclude(&session->answer, &error);
  } else if (!answer_query(session->host->plant, &session->query, session->uid,
                           &session->answer)) {
    struct bus *bus = session->query.instrument->bus;
    bus_schedule(bus, &session->task, bus_now_us(bus));
    return;
  }

  int wake_fd = session->host->wake_fd;
  atomic_store(&session->worked, true);
  eventfd_write(wake_fd, 1);
}

void session_open(struct session *session, struct session_host *host, int fd) {
  struct ucred peer = {.uid = (uid_t)-1};
  socklen_t size = sizeof(peer);
  getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size);
  *session = (struct session){
      .host = host,
      .fd = fd,
      .uid = peer.uid,
      .task = {.kind = TASK_URGENT, .run = work, .context = session},
  };
  enter(session, SESSION_READING);
}

/* False if the client has gone. */
static bool send_answer(struct session *session) {
  const struct message *answer = &session->answer;
  if (answer->out_of_memory)
    return false;
  ssize_t count = send(session->fd, answer->text + session->answer_sent,
                       answer->length - session->answer_sent, MSG_NOSIGNAL);
  if (count > 0)
    session->answer_sent += (size_t)count;
  return count >= 0 || errno == EAGAIN || errno == EINTR;
}

void session_close(struct session *session, const char *reason) {
  if (session->state == SESSION_FREE)
    return;
  /* To a clock that is set in part, an error would read as "not begun". */
  if (session->state == SESSION_WORKING && session->answer.length == 0 &&
      session->query.clock.writes > 0)
    reason = NULL;
  if (reason && session->answer.length == 0) {
    struct error error;
    error_set(&error, ERROR_LINK, "%s", reason);
    message_conclude(&session->answer, &error);
  }
  if (reason)
    send_answer(session);
  close(session->fd);
  message_finish(&session->answer);
  explicit_bzero(session->input, sizeof(session->input));
  session->state = SESSION_FREE;
}

void session_refuse(struct session *session, const struct error *error) {
  message_conclude(&session->answer, error);
  session->closing = session->closing || !session->greeted;
  enter(session, SESSION_ANSWERING);
}

void session_dispatch(struct session *session) {
  struct bus *bus = session->query.instrument->bus;
  atomic_store(&session->worked, false);
  enter(session, SESSION_WORKING);
  bus_schedule(bus, &session->task, bus_now_us(bus));
}

static bool parse(struct session *session, size_t length, struct error *error) {
  bool parsed = query_parse(&session->query, session->host->plant,
                            session->input, length, error);
  session->input_length -= length + 1;
  memmove(session->input, session->input + length + 1, session->input_length);
  if (!parsed)
    return false;
  session->greeted = session->greeted || session->query.verb == VERB_HELLO;
  return session->greeted ||
         error_set(error, ERROR_INPUT, "the first request must be \"hello %d\"",
                   CONTROL_VERSION);
}

static void take_request(struct session *session) {
  struct error error;
  const char *end = memchr(session->input, '\n', session->input_length);
  if (!end) {
    if (session->input_length < sizeof(session->input))
      return;
    error_set(&error, ERROR_INPUT, "a request may be at most %d bytes long",
              CONTROL_MAX_REQUEST);
    session->closing = true;
    session_refuse(session, &error);
  } else if (!parse(session, (size_t)(end - session->input), &error)) {
    session_refuse(session, &error);
  } else if (session->query.verb >= VERB_STATUS) {
    enter(session, SESSION_READY);
  } else {
    answer_query(session->host->plant, &session->query, session->uid,
                 &session->answer);
    enter(session, SESSION_ANSWERING);
  }
}

static void receive(struct session *session) {
  ssize_t count = recv(session->fd, session->input + session->input_length,
                       sizeof(session->input) - session->input_length, 0);
  if (count > 0) {
    session->input_length += (size_t)count;
    take_request(session);
  } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
    session_close(session, NULL);
  }
}

static void transmit(struct session *session) {
  bool alive = send_answer(session);
  if (alive && session->answer_sent < session->answer.length)
    return;
  if (!alive || session->closing) {
    session_close(session, NULL);
    return;
  }
  message_finish(&session->answer);
  session->answer_sent = 0;
  enter(session, SESSION_READING);
  take_request(session);
}

short session_events(const struct session *session) {
  return (short)(session->state == SESSION_READING     ? POLLIN
                 : session->state == SESSION_ANSWERING ? POLLOUT
                                                       : 0);
}

void session_advance(struct session *session, bool ready) {
  if (session->state == SESSION_WORKING && atomic_load(&session->worked)) {
    enter(session, SESSION_ANSWERING);
    ready = true;
  }
  if (ready && session->state == SESSION_READING)
    receive(session);
  else if (ready && session->state == SESSION_ANSWERING)
    transmit(session);

  if (session_events(session) &&
      system_now_us() - session->since_us > SESSION_PATIENCE_US)
    session_close(session, "no whole request came in time");
}
