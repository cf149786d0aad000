/* --trace: a line on standard error for each frame, "> " sent and "< "
 * received. A frame that may hold a password shows no bytes. */
#pragma once

#include "device/device.h"
#include "model/catalog.h"

struct trace {
  /* The caller sets these. Until a device is known to be its model, the secrets
   * of every model in the catalog are hidden. */
  struct catalog *catalog;
  const struct device *device; /* NULL in a scan */
  const unsigned *access;      /* NULL, or a target's, which may show its own */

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

/* A read that collectd made for us; `reply` is NULL if it failed. */
void trace_relayed(const struct trace *trace, const struct pdu *request,
                   const struct pdu *reply);
