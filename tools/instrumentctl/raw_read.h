/* Reading a span of addresses of which nothing is known. */
#pragma once

#include "tools/instrumentctl/target.h"

struct raw_word {
  bool read;
  uint16_t value;
  int exception;                /* with which the instrument refuses it, or 0 */
  const struct point *kept_off; /* the secret or command that it may be */
};

/* Fills in one word for each address; start them as {0}. What the instrument
 * refuses as a whole is asked for in parts. A model's commands are not read,
 * nor through collectd its secrets. After a failure, the words so far still
 * hold. */
bool raw_read(struct target *target, struct span span, bool shows_progress,
              struct raw_word *words, struct error *error);
