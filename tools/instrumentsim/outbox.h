/* The bytes that a line owes one peer, and when each of them is due. */
#pragma once

#include "sim.h"

#define OUTBOX_MAX_ITEMS 16
#define OUTPUT_MAX_BYTES 544

struct output {
  uint8_t bytes[OUTPUT_MAX_BYTES];
  size_t length, sent;
  int64_t start_us;
  int64_t byte_ns;    /* wire time */
  size_t burst_bytes; /* handed over together, as a UART's FIFO does */
  /* A pause after each of the first `pauses` pieces. */
  size_t piece_bytes, pauses;
  int64_t pause_us;
  bool yields; /* whether other output may go ahead during a pause */

  bool restamped; /* it takes the newest transaction id as it leaves */
  bool hangs_up;  /* in place of its bytes */

  const void *device; /* whose reply it is, or NULL */
  uint64_t request_number;
  bool faultless; /* no fault touched it, and nothing else was owed */
};

struct outbox {
  struct output items[OUTBOX_MAX_ITEMS];
  size_t count;
};

/* When its last byte is due. */
int64_t sim_output_end_us(const struct output *output);
/* When its next burst is due. */
int64_t sim_output_due_us(const struct output *output);
/* Takes up to `size` bytes of its next burst. */
size_t sim_output_take(struct output *output, uint8_t *bytes, size_t size);

/* Drops it if the outbox is full. */
void sim_outbox_add(struct outbox *outbox, const struct output *output);
/* What goes out next, or NULL. */
struct output *sim_outbox_next(struct outbox *outbox);
void sim_outbox_remove(struct outbox *outbox, struct output *output);
/* When the last reply owed by `device`, or by any if NULL, ends; or -1. */
int64_t sim_outbox_owed_until_us(const struct outbox *outbox,
                                 const void *device);
