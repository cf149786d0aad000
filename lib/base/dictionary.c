#include "base/dictionary.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct pair {
  const char *key;
  void *value;
};

static int compare_exactly(const void *a, const void *b) {
  return strcmp(((const struct pair *)a)->key, ((const struct pair *)b)->key);
}

static int compare_any_case(const void *a, const void *b) {
  return strcasecmp(((const struct pair *)a)->key,
                    ((const struct pair *)b)->key);
}

void *dictionary_get(const struct dictionary *dictionary, const char *key) {
  struct pair wanted = {.key = key};
  struct pair **found =
      tfind(&wanted, &dictionary->root,
            dictionary->any_case ? compare_any_case : compare_exactly);
  return found ? (*found)->value : NULL;
}

bool dictionary_put(struct dictionary *dictionary, const char *key, void *value,
                    struct error *error) {
  struct pair *pair = malloc(sizeof(*pair));
  if (!pair)
    return error_no_memory(error);
  *pair = (struct pair){key, value};
  struct pair **slot =
      tsearch(pair, &dictionary->root,
              dictionary->any_case ? compare_any_case : compare_exactly);
  if (!slot) {
    free(pair);
    return error_no_memory(error);
  }
  if (*slot != pair) {
    **slot = *pair;
    free(pair);
  }
  return true;
}

void dictionary_free(struct dictionary *dictionary) {
  tdestroy(dictionary->root, free);
  dictionary->root = NULL;
}
