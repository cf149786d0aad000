#include "model/profile.h"

#include "base/text.h"
#include "model/catalog.h"
#include "model/mnemonic.h"
#include "model/profile_storage.h"

#include <stdlib.h>
#include <strings.h>

const char *const vendor_names[] = {"none",     "ht",        "endress",
                                    "apoelmos", "protronix", NULL};

static int compare_name(const void *name, const void *element) {
  return strcasecmp(name, (*(const struct point *const *)element)->name);
}

const struct point *profile_point(const struct profile *profile,
                                  const char *name, struct error *error) {
  const struct point *const *found =
      bsearch(name, profile->storage->by_name, profile->point_count,
              sizeof(struct point *), compare_name);
  if (found)
    return *found;
  if (error && !mnemonic_explain(profile, name, error)) {
    struct nearest nearest = {.word = name};
    for (size_t i = 0; i < profile->point_count; i++)
      nearest_offer(&nearest, profile->points[i].name);
    nearest_refuse(&nearest, "point", error);
  }
  return NULL;
}

const struct command *profile_command(const struct profile *profile,
                                      const char *name, struct error *error) {
  for (size_t i = 0; i < profile->command_count; i++)
    if (strcasecmp(profile->commands[i].name, name) == 0)
      return &profile->commands[i];
  if (error) {
    struct nearest nearest = {.word = name};
    for (size_t i = 0; i < profile->command_count; i++)
      nearest_offer(&nearest, profile->commands[i].name);
    nearest_refuse(&nearest, "command", error);
  }
  return NULL;
}

const char *profile_hint(const struct profile *profile, size_t index) {
  return index < profile->storage->hint_count ? profile->storage->hints[index]
                                              : NULL;
}

void profile_free(struct profile *profile) {
  struct arena arena = profile->storage->arena;
  arena_free(&arena);
}
