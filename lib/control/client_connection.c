#include "control/client_connection.h"

#include "control/session.h"
#include "control/socket_file.h"
#include "modbus/wait.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define HELLO_TIMEOUT_S 15
#define FRESH_US (SESSION_PATIENCE_US / 4)
#define MAX_ANSWER_BYTES (64 * 1024 * 1024)
/* How every release begins its error for a verb that it lacks. */
#define UNKNOWN_VERB "unknown request "

bool connection_init(struct connection *connection, const char *path,
                     struct error *error) {
  *connection =
      (struct connection){.fd = -1, .timeout_us = 2 * SESSION_QUEUE_US};
  return socket_file_address(path, &connection->address, error);
}

void connection_close(struct connection *connection) {
  if (connection->fd >= 0)
    close(connection->fd);
  connection->fd = -1;
}

void connection_finish(struct connection *connection) {
  connection_close(connection);
  free(connection->answer);
}

static bool explain_connect(const char *path, int number, struct error *error) {
  switch (number) {
  case ENOENT:
    return error_set(error, ERROR_LINK,
                     "there is no socket %s; set Socket in collectd's "
                     "<Plugin instrument> block and start collectd, or name "
                     "its socket with --socket",
                     path);
  case ECONNREFUSED:
    return error_set(error, ERROR_LINK,
                     "nothing listens on %s; is collectd running, with this "
                     "path as its Socket?",
                     path);
  case EACCES:
    return error_set(error, ERROR_LINK,
                     "no permission to use %s; set SocketGroup in collectd's "
                     "<Plugin instrument> block to a group of yours, or use "
                     "sudo",
                     path);
  case EAGAIN:
    return error_set(error, ERROR_LINK,
                     "collectd takes no more clients on %s; try again", path);
  default:
    return error_from_errno(error, ERROR_LINK, number, "cannot connect to %s",
                            path);
  }
}

static bool send_request(struct connection *connection,
                         const struct message *request, struct error *error) {
  if (request->out_of_memory)
    return error_no_memory(error);
  if (request->length > CONTROL_MAX_REQUEST)
    return error_set(error, ERROR_INPUT, "the request is too long");
  for (size_t sent = 0; sent < request->length;) {
    ssize_t count = send(connection->fd, request->text + sent,
                         request->length - sent, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR)
      return error_from_errno(error, ERROR_LINK, errno,
                              "cannot reach collectd on %s",
                              connection->address.sun_path);
    sent += count > 0 ? (size_t)count : 0;
  }
  return true;
}

static bool make_room(struct connection *connection, struct error *error) {
  if (connection->length < connection->capacity)
    return true;
  if (connection->capacity >= MAX_ANSWER_BYTES)
    return error_set(error, ERROR_LINK, "the answer on %s does not end",
                     connection->address.sun_path);
  size_t capacity = connection->capacity ? 2 * connection->capacity : 4096;
  char *answer = realloc(connection->answer, capacity);
  if (!answer)
    return error_no_memory(error);
  connection->answer = answer;
  connection->capacity = capacity;
  return true;
}

static bool receive_more(struct connection *connection, int64_t deadline_us,
                         struct error *error) {
  const char *path = connection->address.sun_path;
  int ready = make_room(connection, error)
                  ? wait_for(connection->fd, POLLIN, -1, deadline_us, error)
                  : -1;
  if (ready <= 0)
    return ready == 0 &&
           error_set(error, ERROR_LINK,
                     "collectd does not answer on %s; see its log", path);
  ssize_t count = recv(connection->fd, connection->answer + connection->length,
                       connection->capacity - connection->length, MSG_DONTWAIT);
  if (count > 0)
    connection->length += (size_t)count;
  return count > 0 || (count < 0 && errno == EAGAIN) ||
         error_set(error, ERROR_LINK,
                   "collectd closed %s before it answered; was it stopped?",
                   path);
}

static bool has_tag(const char *line, const char *tag) {
  size_t length = strlen(tag);
  return strncmp(line, tag, length) == 0 &&
         (line[length] == ' ' || line[length] == '\0');
}

/* Reads up to the last line, which it returns. Lines end in zero bytes then. */
static char *receive_answer(struct connection *connection, int64_t timeout_us,
                            struct error *error) {
  int64_t deadline_us = system_now_us() + timeout_us;
  size_t start = 0, at = 0;
  connection->length = 0;
  while (receive_more(connection, deadline_us, error)) {
    for (; at < connection->length; at++) {
      if (connection->answer[at] != '\n')
        continue;
      connection->answer[at] = '\0';
      char *line = connection->answer + start;
      if (has_tag(line, "ok") || has_tag(line, "error"))
        return line;
      start = at + 1;
    }
  }
  return NULL;
}

static bool conclude(const struct connection *connection, char *line,
                     struct error *error) {
  struct words words = {.rest = line};
  if (strcmp(words_text(&words), "ok") == 0)
    return true;
  int kind = words_keyword(&words, error_kind_words);
  int exception = (int)words_integer(&words, 0, UINT8_MAX);
  const char *message = words_text(&words);
  if (connection_check(connection, &words, error)) {
    if (strncmp(message, UNKNOWN_VERB, strlen(UNKNOWN_VERB)) == 0)
      return error_set(error, ERROR_REFUSED,
                       "collectd is older than this tool, and cannot do this; "
                       "after an upgrade, restart collectd");
    error_set(error, (enum error_kind)kind, "%s", message);
    error->exception = exception;
  }
  return false;
}

static bool call(struct connection *connection, struct message *request,
                 int64_t timeout_us, enum delivery *delivery,
                 struct error *error) {
  connection->next_row = connection->rows_end = NULL;
  message_end_line(request);
  bool sent = send_request(connection, request, error);
  message_finish(request);
  char *last = sent ? receive_answer(connection, timeout_us, error) : NULL;
  if (delivery)
    *delivery = last   ? DELIVERY_ANSWERED
                : sent ? DELIVERY_UNKNOWN
                       : DELIVERY_UNSENT;
  if (!last) {
    /* This also withdraws the request, if its bus has not begun it. */
    connection_close(connection);
    return false;
  }
  connection->used_us = system_now_us();
  connection->next_row = connection->answer;
  connection->rows_end = last;
  return conclude(connection, last, error);
}

bool connection_call(struct connection *connection, struct message *request,
                     enum delivery *delivery, struct error *error) {
  return call(connection, request, connection->timeout_us, delivery, error);
}

bool connection_open(struct connection *connection, struct error *error) {
  connection_close(connection);
  struct timeval timeout = {.tv_sec = HELLO_TIMEOUT_S};
  connection->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connection->fd < 0 ||
      setsockopt(connection->fd, SOL_SOCKET, SO_SNDTIMEO, &timeout,
                 sizeof(timeout)) != 0 ||
      connect(connection->fd, (const struct sockaddr *)&connection->address,
              sizeof(connection->address)) != 0) {
    explain_connect(connection->address.sun_path, errno, error);
    connection_close(connection);
    return false;
  }
  struct message hello = {0};
  message_text(&hello, "hello");
  message_integer(&hello, CONTROL_VERSION);
  if (call(connection, &hello, HELLO_TIMEOUT_S * SECOND_US, NULL, error))
    return true;
  connection_close(connection);
  return false;
}

bool connection_is_fresh(const struct connection *connection) {
  struct pollfd probe = {.fd = connection->fd, .events = POLLIN};
  return connection->fd >= 0 &&
         system_now_us() - connection->used_us < FRESH_US &&
         poll(&probe, 1, 0) == 0;
}

bool connection_row(struct connection *connection, const char *tag,
                    struct words *words) {
  char *row = connection->next_row;
  if (row == connection->rows_end || !has_tag(row, tag)) {
    *words = (struct words){.broken = true};
    return false;
  }
  connection->next_row += strlen(row) + 1;
  *words = (struct words){.rest = row};
  words_text(words);
  return true;
}

bool connection_check(const struct connection *connection,
                      const struct words *words, struct error *error) {
  return !words->broken ||
         error_set(error, ERROR_LINK,
                   "the answer on %s makes no sense; is this the Socket of "
                   "the instrument plugin?",
                   connection->address.sun_path);
}
