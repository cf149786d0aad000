/* One request of the control protocol, parsed and allowed. No I/O, and nothing
 * that a worker changes is looked at. */
#pragma once

#include "device/clock.h"
#include "device/write.h"
#include "plant/plant.h"

enum verb {
  VERB_HELLO,
  VERB_LIST,
  VERB_OPEN,
  VERB_DESCRIBE,
  /* The rest are for the instrument's worker. */
  VERB_STATUS,
  VERB_ASK,
  VERB_WRITE,
  VERB_RUN,
  VERB_CLOCK,
  VERB_RESEND,
};

struct query {
  enum verb verb;
  struct instrument *instrument; /* from VERB_OPEN on */

  struct request request; /* ask */
  unsigned flags;
  struct write_order order;      /* write */
  const struct command *command; /* run */
  int argument;
  struct clock_change clock; /* its zone is for the worker to fill in */
  int64_t since_s;           /* resend */
};

/* `line` has `length` bytes and room for one more, and is taken apart. A
 * malformed request is ERROR_INPUT, and a forbidden one ERROR_REFUSED. */
bool query_parse(struct query *query, const struct plant *plant, char *line,
                 size_t length, struct error *error);
