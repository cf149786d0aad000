/* A wire value as a profile spells it, and what it means for one point. */
#pragma once

#include "base/yaml_document.h"
#include "model/point.h"

struct wire_number {
  const struct node *node; /* its key is the spelling */
  double value;
  bool is_exact; /* written as an integer, and `magnitude` has every digit */
  bool is_negative, is_hexadecimal;
  uint64_t magnitude;
};

/* From the key of an entry of `codes` or `faults`. */
bool wire_number_read(const struct node *item, struct wire_number *number,
                      struct error *error);
bool wire_number_same(const struct wire_number *a, const struct wire_number *b);

/* Sets `wire`, `bits` and `by_bits`; false if the point cannot give the number.
 * `own` says that it was written for this very point. */
bool wire_number_fit(const struct wire_number *number,
                     const struct point *point, bool own, struct fault *fit);
/* Says that the point cannot give it, at the list that `key` names. */
bool wire_number_refuse(const struct wire_number *number,
                        const struct point *point, const struct node *key,
                        struct error *error);
