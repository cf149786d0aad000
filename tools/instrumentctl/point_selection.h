/* The points that the arguments of a command name. */
#pragma once

#include "model/profile.h"

struct selection {
  const struct point **points; /* in the order asked for, each once */
  size_t count;
  bool has_secret;
};

/* One point, by its name or else by its mnemonic on the display. */
const struct point *selection_find(const struct profile *profile,
                                   const char *name, struct error *error);

/* Names or globs, in any letter case; with none, the live points. A secret or
 * an optional point is taken only by its exact name. Finish the selection even
 * if this fails. */
bool selection_make(struct selection *selection, const struct profile *profile,
                    const char *const *words, size_t word_count,
                    struct error *error);
void selection_finish(struct selection *selection);
