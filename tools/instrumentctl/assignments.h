/* The POINT=VALUE arguments of `write`, parsed and checked. Nothing here
 * changes the instrument. */
#pragma once

#include "tools/instrumentctl/target.h"

struct assignment {
  struct write_order order;
  const char *text;
  double scale;
  struct write_result result; /* of the check, and then of the write */
  bool attempted;
};

struct writer {
  struct target *target;
  const struct options *options;
  struct assignment *assignments;
  size_t count;
};

/* Fills in one assignment for each argument. No I/O. */
bool writer_parse(struct writer *writer, struct error *error);
/* Checks each against the instrument, as it will be when that one's turn comes,
 * and sets its `result`. */
bool writer_check(const struct writer *writer, struct error *error);

/* How many assignments, from `first` on, go in one request, being of one block
 * with `together`. `joined` gets their order, and may be NULL. */
size_t writer_join(const struct writer *writer, const struct assignment *first,
                   struct write_order *joined);

/* Puts the target and the point in front of the error. Returns false. */
bool writer_blame(const struct writer *writer,
                  const struct assignment *assignment, struct error *error);
