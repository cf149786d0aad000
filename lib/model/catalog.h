/* The models that can be named: the built-in profiles and those in the user's
 * folders. Each is loaded once, when first asked for. Not for two threads. */
#pragma once

#include "model/profile.h"

struct catalog;

struct catalog *catalog_new(struct error *error);
/* Frees every profile that it gave out. */
void catalog_free(struct catalog *catalog);

/* Adds MODEL.yaml and MODEL.yml files, which hide built-in ones of the same
 * name. Fails if the folder cannot be read, if two files give one model, or if
 * it would hide a profile that is already loaded. Adding it again is fine. */
bool catalog_add_folder(struct catalog *catalog, const char *path,
                        struct error *error);

/* Model names, sorted; shared parts (_NAME.yaml) are not models. */
size_t catalog_count(const struct catalog *catalog);
const char *catalog_name(const struct catalog *catalog, size_t index);

/* By name, in any letter case; a miss names the nearest. */
const struct profile *catalog_get(struct catalog *catalog, const char *model,
                                  struct error *error);

/* What loaded but may be a mistake, each with its place; NULL past the last. */
const char *profile_hint(const struct profile *profile, size_t index);

/* Load one profile that need not be in a folder of the catalog, and which
 * does not become one of its models. A file's includes are looked for beside it
 * first. */
const struct profile *catalog_load_file(struct catalog *catalog,
                                        const char *path, struct error *error);
const struct profile *catalog_load_text(struct catalog *catalog,
                                        const char *name, const void *text,
                                        size_t length, struct error *error);
