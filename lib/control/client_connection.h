/* A client's connection to the control socket: one request, then its answer. */
#pragma once

#include "control/protocol_words.h"

#include <sys/un.h>

struct connection {
  struct sockaddr_un address;
  int fd; /* -1 while closed */
  int64_t timeout_us, used_us;

  char *answer;
  size_t length, capacity;
  char *next_row, *rows_end;
};

/* What became of a request. */
enum delivery {
  DELIVERY_ANSWERED, /* with `ok` or with an error */
  DELIVERY_UNSENT,
  DELIVERY_UNKNOWN, /* it was sent, and the answer is lost */
};

/* Leaves it closed. Finish it even if this fails. */
bool connection_init(struct connection *connection, const char *path,
                     struct error *error);
void connection_finish(struct connection *connection);

/* Connects anew, and agrees on the protocol's version. */
bool connection_open(struct connection *connection, struct error *error);
void connection_close(struct connection *connection);
/* Whether it is open, and in no danger of being dropped as idle. */
bool connection_is_fresh(const struct connection *connection);

/* Ends the request's line, sends it, finishes the message, and waits for the
 * whole answer. True for `ok`. `delivery` may be NULL. */
bool connection_call(struct connection *connection, struct message *request,
                     enum delivery *delivery, struct error *error);
/* The answer's next row if it has that tag, from the word after it. Otherwise
 * false, with broken words. Rows last until the next call. */
bool connection_row(struct connection *connection, const char *tag,
                    struct words *words);
/* Fails if the words are broken. A newer daemon may send more than was read. */
bool connection_check(const struct connection *connection,
                      const struct words *words, struct error *error);
