/* When a connection is kept, and when it is replaced. Gateways and firewalls
 * drop connections in ways that a request finds out only by failing. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct line;

struct reuse {
  int64_t opened_us;
  unsigned served;   /* replies on this connection */
  unsigned timeouts; /* in a row, with not a byte in between */
  int64_t idle_us;   /* ahead of the latest request */
  /* The pause after which a unit that had been answering fell silent, or 0. */
  int64_t fatal_idle_us;
  unsigned idle_deaths; /* in a row: pauses that only a new connection ended */
  /* What was learnt: a connection that has been idle this long is replaced. */
  int64_t idle_limit_us, idle_limit_until_us;
};

void reuse_note_opening(struct line *line);
/* These close the connection if it is not to be used again. */
void reuse_before_request(struct line *line);
void reuse_after_request(struct line *line);

/* The time-out of the next request. It is short where that only shows whether
 * the old connection was to blame. */
int64_t reuse_timeout_us(const struct line *line, int64_t latency_us);

void reuse_note_reply(struct line *line);
/* These return whether the connection is to blame, so that the request deserves
 * another try on a new one. */
bool reuse_note_timeout(struct line *line, bool unit_was_answering);
bool reuse_note_loss(struct line *line);
