/* From YAML to a profile, as docs/profiles.md describes it. */
#pragma once

#include "model/profile_source.h"
#include "model/profile_storage.h"

/* The caller frees it with profile_free(). */
struct profile *profile_load(struct source *source,
                             const struct source_search *search,
                             struct error *error);
