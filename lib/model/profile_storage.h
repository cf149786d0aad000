/* What a profile owns. Only for the loader and profile.c. */
#pragma once

#include "base/arena.h"
#include "model/profile.h"

struct profile_storage {
  struct arena arena; /* holds this and the profile too */
  const struct point **by_name;
  const char *hints[20];
  size_t hint_count;
};

void profile_free(struct profile *profile);
