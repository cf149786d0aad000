/* One client of the control socket: a request in, its answer out, and only then
 * the next. Nothing here waits. The server's thread owns a session, except in
 * SESSION_WORKING, when the instrument's worker does. */
#pragma once

#include "control/protocol_words.h"
#include "control/query.h"

/* For a whole request to arrive, and for a whole answer to be taken. */
#define SESSION_PATIENCE_US (10 * SECOND_US)
/* A request that its bus has not reached by then is dropped. */
#define SESSION_QUEUE_US (30 * SECOND_US)

enum session_state {
  SESSION_FREE,
  SESSION_READING,
  SESSION_READY, /* has a request for a bus: dispatch or refuse it */
  SESSION_WORKING,
  SESSION_ANSWERING,
};

/* What all sessions share. */
struct session_host {
  struct plant *plant;
  int wake_fd; /* an eventfd, signalled when a worker hands a session back */
  atomic_bool stopping;
};

struct session {
  struct session_host *host;
  enum session_state state;
  int64_t since_us;
  int fd;
  uid_t uid;
  bool greeted, closing;

  char input[CONTROL_MAX_REQUEST];
  size_t input_length;
  struct query query;
  struct task task;
  atomic_bool worked;
  struct message answer;
  size_t answer_sent;
};

/* Takes over a connected, non-blocking descriptor. */
void session_open(struct session *session, struct session_host *host, int fd);
/* Says why, if the client can take that at once, and frees the session. Not
 * while a worker can still run it. */
void session_close(struct session *session, const char *reason);

/* The poll() events that it waits for; 0 for none. */
short session_events(const struct session *session);
/* Goes as far as it can, by one request at most. `ready` is what poll() said.
 */
void session_advance(struct session *session, bool ready);

void session_dispatch(struct session *session);
void session_refuse(struct session *session, const struct error *error);
