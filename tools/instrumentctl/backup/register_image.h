/* An instrument's raw registers and logger, as far as it will give them. */
#pragma once

#include "tools/instrumentctl/target.h"

#define IMAGE_TABLES 4
#define IMAGE_ADDRESSES 65536
#define IMAGE_RECORD_WORDS 8
#define IMAGE_MAX_SUSPECTS 16

struct image_cell {
  bool is_read;
  uint8_t exception; /* that its read got, or 0 */
  uint16_t word;
};

struct image {
  const struct profile *profile; /* of the model that it seems to be */
  /* No secret or command of any of these is read. */
  const struct profile *suspects[IMAGE_MAX_SUSPECTS];
  size_t suspect_count;
  size_t withheld; /* points left out for another model's sake */

  struct image_cell cells[IMAGE_TABLES][IMAGE_ADDRESSES];
  uint16_t (*records)[IMAGE_RECORD_WORDS]; /* newest first */
  size_t record_count;
};

/* A failed model check or a refused address is no failure; silence is. */
struct image *image_read(struct target *target, bool with_logger,
                         struct error *error);
/* Takes NULL. */
void image_free(struct image *image);
