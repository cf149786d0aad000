#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK_BYTES 8192
#define ALIGNMENT 8

struct arena_chunk {
  struct arena_chunk *next;
  size_t size, used;
  _Alignas(ALIGNMENT) unsigned char bytes[];
};

/* A large piece gets a chunk of its own, behind the one being filled. */
static struct arena_chunk *add_chunk(struct arena *arena, size_t size) {
  bool own = size > CHUNK_BYTES / 4;
  size_t capacity = own ? size : CHUNK_BYTES;
  struct arena_chunk *chunk = calloc(1, sizeof(*chunk) + capacity);
  if (!chunk)
    return NULL;
  struct arena_chunk **link =
      own && arena->chunk ? &arena->chunk->next : &arena->chunk;
  chunk->size = capacity;
  chunk->next = *link;
  *link = chunk;
  return chunk;
}

void *arena_take(struct arena *arena, size_t size, struct error *error) {
  struct arena_chunk *chunk = NULL;
  if (size < SIZE_MAX / 2) {
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    chunk = arena->chunk;
    if (!chunk || chunk->size - chunk->used < size)
      chunk = add_chunk(arena, size);
  }
  if (!chunk) {
    error_no_memory(error);
    return NULL;
  }
  void *piece = chunk->bytes + chunk->used;
  chunk->used += size;
  return piece;
}

void *arena_copy(struct arena *arena, const void *bytes, size_t size,
                 struct error *error) {
  void *copy = arena_take(arena, size + 1, error);
  if (copy && size > 0)
    memcpy(copy, bytes, size);
  return copy;
}

void arena_free(struct arena *arena) {
  while (arena->chunk) {
    struct arena_chunk *next = arena->chunk->next;
    free(arena->chunk);
    arena->chunk = next;
  }
}
