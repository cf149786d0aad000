/* Where profiles come from: the library itself, and folders. */
#pragma once

#include "base/arena.h"

struct source {
  const char *name; /* the file's, in lower case, without its ending */
  const char *path; /* for messages; and to read, if there is no `text` */
  const void *text;
  size_t length;
  bool built_in;
  bool loaded; /* some profile was made from it */
};

/* Generated from lib/profiles; ends with a NULL name. */
extern const struct source built_in_sources[];

/* Start with {0}. A source stays where it is as the list grows. */
struct source_list {
  struct source **sources;
  size_t count;
  struct arena arena;
};

/* Copies the source with its name and path, but not its text. */
struct source *source_list_add(struct source_list *list,
                               const struct source *source,
                               struct error *error);
/* The same for a file: the name comes from the path. */
struct source *source_list_add_file(struct source_list *list, const char *path,
                                    struct error *error);
/* Adds every NAME.yaml and NAME.yml that is not hidden, in sorted order. */
bool source_list_add_folder(struct source_list *list, const char *folder,
                            struct error *error);
/* The first of that name, in any letter case; or NULL. */
struct source *source_list_find(const struct source_list *list,
                                const char *name);
/* Fails if another source in the list has this one's name. */
bool source_list_check_unique(const struct source_list *list,
                              const struct source *source, struct error *error);
void source_list_free(struct source_list *list);

bool source_is_part(const struct source *source);
/* Whether both are one file, by whichever path. */
bool source_is_same(const struct source *a, const struct source *b);

/* Where a profile's includes and parts are looked for. */
struct source_search {
  const struct source_list *beside, *folders, *built_in;
};

/* What `name` means in the file `from`; a miss names the nearest. */
struct source *source_search_find(const struct source_search *search,
                                  const struct source *from, const char *name,
                                  struct error *error);
