/* Values by text, in logarithmic time. Start with {0}. */
#pragma once

#include "base/error.h"

struct dictionary {
  void *root;
  bool any_case; /* set before the first key is put */
};

/* The value, or NULL. */
void *dictionary_get(const struct dictionary *dictionary, const char *key);
/* Adds or replaces. The key is not copied. */
bool dictionary_put(struct dictionary *dictionary, const char *key, void *value,
                    struct error *error);
/* Frees neither keys nor values. */
void dictionary_free(struct dictionary *dictionary);
