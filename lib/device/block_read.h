/* Reading one block of a fetch's plan. Any failure of a long read, while short
 * ones work, splits it until the failure is pinned on a value, a hole or the
 * length. For raw_fetch.c only. */
#pragma once

#include "device/raw_fetch.h"

/* One run over a fetch's blocks. Start with {.fetch = ...}. */
struct block_run {
  struct fetch *fetch;
  bool tries_long; /* may ask once for a length that went unanswered before */
  bool got_data;
  bool recovered;    /* a failing slot was read */
  bool met_silence;  /* a request failed without an exception */
  unsigned silences; /* of those, in splits */
  bool incomplete;   /* a slot is left unread, because of `failure` */
  struct error failure;
};

/* Returns false if the run must end, as the device has stopped answering. */
bool block_read(struct block_run *run, const struct plan_block *block);

/* Gives the block's slots the failure that they last had, without asking. */
void block_skip(struct block_run *run, const struct plan_block *block);
