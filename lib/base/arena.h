/* Memory that is taken in pieces and given back at once. Start with {0}. */
#pragma once

#include "base/error.h"

#include <stddef.h>

struct arena {
  struct arena_chunk *chunk;
};

/* Zeroed, and aligned for pointers, doubles and 64-bit integers. */
void *arena_take(struct arena *arena, size_t size, struct error *error);
/* A copy with a NUL after it, so that it serves for text too. */
void *arena_copy(struct arena *arena, const void *bytes, size_t size,
                 struct error *error);
void arena_free(struct arena *arena);
