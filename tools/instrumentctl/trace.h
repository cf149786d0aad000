/* --trace: a line on standard error for each frame, "> " sent and "< "
 * received. An exchange that touches a password shows no bytes. */
#pragma once

#include "modbus/line.h"

struct trace {
  /* The caller sets these. */
  const struct profile *const *profiles; /* whose secrets to hide */
  size_t profile_count;
  const unsigned *access; /* NULL, or a target's, which may show them */

  const struct line *line;
  bool hiding;
  uint8_t hidden_unit;
  uint8_t received[2 * FRAME_MAX]; /* pieces, until they make a frame */
  size_t received_length;
};

/* The trace must not move afterwards. */
void trace_attach(struct trace *trace, struct line *line);
/* Prints bytes that made no whole frame. */
void trace_flush(struct trace *trace);

/* An exchange that collectd made for us; `reply` is NULL if it failed. */
void trace_relayed(const struct trace *trace, const struct pdu *request,
                   const struct pdu *reply);
