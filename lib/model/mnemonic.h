/* The names that an instrument's own display gives its points. */
#pragma once

#include "model/profile.h"

/* The one point that the display calls so, in any letter case and with or
 * without its spaces; NULL if there is none, or more than one. */
const struct point *mnemonic_point(const struct profile *profile,
                                   const char *word);

/* If the display has that word: fills in an ERROR_INPUT that names its points,
 * and returns true. */
bool mnemonic_explain(const struct profile *profile, const char *word,
                      struct error *error);
