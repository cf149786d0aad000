#include "image.h"

#include <stdlib.h>
#include <string.h>

/* The table sits two bits above the address, so that no span joins two. */
static uint32_t key_of(enum sim_table table, unsigned address) {
  return (uint32_t)table << 18 | address;
}

static size_t first_not_below(const struct image *image, uint32_t key) {
  size_t low = 0, high = image->count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (image->cells[middle].key < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static struct cell *find(struct image *image, uint32_t key) {
  size_t at = first_not_below(image, key);
  return at < image->count && image->cells[at].key == key ? &image->cells[at]
                                                          : NULL;
}

static struct cell *insert(struct image *image, uint32_t key) {
  if (image->count == image->capacity) {
    size_t capacity = image->capacity ? 2 * image->capacity : 64;
    struct cell *cells = realloc(image->cells, capacity * sizeof(*cells));
    if (!cells) {
      image->out_of_memory = true;
      return &image->spare;
    }
    image->cells = cells;
    image->capacity = capacity;
  }
  size_t at = first_not_below(image, key);
  struct cell *cell = &image->cells[at];
  memmove(cell + 1, cell, (image->count++ - at) * sizeof(*cell));
  *cell = (struct cell){.key = key, .kind = CELL_ANY};
  return cell;
}

struct cell *sim_image_add(struct image *image, enum sim_table table,
                           unsigned address) {
  struct cell *cell = find(image, key_of(table, address));
  if (!cell)
    cell = insert(image, key_of(table, address));
  cell->present = true;
  return cell;
}

struct cell *sim_image_span(struct image *image, enum sim_table table,
                            unsigned address, unsigned count) {
  uint32_t key = key_of(table, address);
  struct cell *first = find(image, key);
  if (!first || (size_t)(first - image->cells) + count > image->count)
    return NULL;
  for (unsigned i = 0; i < count; i++)
    if (first[i].key != key + i || !first[i].present)
      return NULL;
  return first;
}

uint16_t *sim_image_word(struct image *image, enum sim_table table,
                         unsigned address) {
  struct cell *cell = find(image, key_of(table, address));
  if (cell)
    return &cell->value;
  image->spare.value = 0;
  return &image->spare.value;
}

void sim_image_hide_all(struct image *image) {
  for (size_t i = 0; i < image->count; i++)
    image->cells[i].present = false;
}

void sim_image_free(struct image *image) { free(image->cells); }
