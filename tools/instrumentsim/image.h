/* A sparse set of raw registers and bits, each with its rule for writes. */
#pragma once

#include "sim.h"

enum cell_kind {
  CELL_READ_ONLY,
  CELL_ANY,
  CELL_WORD,       /* signed, unless `max` is above 32767 */
  CELL_FLOAT,      /* the first of two words */
  CELL_FLOAT_REST, /* the second */
  CELL_BYTES,      /* signed if `min` is negative; `max_second` is byte 1's */
};

struct cell {
  uint32_t key;
  uint16_t value;
  bool present;
  enum cell_kind kind;
  float min, max, max_second;
  uint16_t min_at, max_at; /* holding registers with further limits, or 0 */
};

struct image {
  struct cell *cells; /* sorted by key */
  size_t count, capacity;
  bool out_of_memory;
  struct cell spare;
};

/* The cell, made present. A new one is CELL_ANY. Never NULL: look at
 * `out_of_memory` after a series of calls. */
struct cell *sim_image_add(struct image *image, enum sim_table table,
                           unsigned address);
/* `count` consecutive cells if all are present, or NULL. */
struct cell *sim_image_span(struct image *image, enum sim_table table,
                            unsigned address, unsigned count);
/* The word, present or not; a scratch word if it never existed. */
uint16_t *sim_image_word(struct image *image, enum sim_table table,
                         unsigned address);
void sim_image_hide_all(struct image *image);
void sim_image_free(struct image *image);
