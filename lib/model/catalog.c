#include "model/catalog.h"

#include "base/dictionary.h"
#include "base/text.h"
#include "model/loader/load.h"

#include <stdlib.h>
#include <string.h>

struct loaded {
  struct profile *profile;
  struct loaded *next;
};

struct catalog {
  struct source_list built_in, folders;
  const char **names;
  size_t name_count;
  struct dictionary models; /* those that are loaded */
  struct loaded *loaded;
};

static int compare_names(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static struct source *find_model(const struct catalog *catalog,
                                 const char *name) {
  struct source *source = source_list_find(&catalog->folders, name);
  if (!source)
    source = source_list_find(&catalog->built_in, name);
  return source && !source_is_part(source) ? source : NULL;
}

static bool list_names(struct catalog *catalog, struct error *error) {
  const struct source_list *lists[] = {&catalog->built_in, &catalog->folders};
  const char **names =
      calloc(lists[0]->count + lists[1]->count + 1, sizeof(*names));
  if (!names)
    return error_no_memory(error);
  size_t count = 0;
  for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
    for (size_t j = 0; j < lists[i]->count; j++) {
      const struct source *source = lists[i]->sources[j];
      if (find_model(catalog, source->name) == source)
        names[count++] = source->name;
    }
  }
  qsort(names, count, sizeof(*names), compare_names);
  free(catalog->names);
  catalog->names = names;
  catalog->name_count = count;
  return true;
}

struct catalog *catalog_new(struct error *error) {
  struct catalog *catalog = calloc(1, sizeof(*catalog));
  if (!catalog) {
    error_no_memory(error);
    return NULL;
  }
  bool done = true;
  for (const struct source *each = built_in_sources; done && each->name; each++)
    done = source_list_add(&catalog->built_in, each, error) != NULL;
  if (done && list_names(catalog, error))
    return catalog;
  catalog_free(catalog);
  return NULL;
}

void catalog_free(struct catalog *catalog) {
  if (!catalog)
    return;
  while (catalog->loaded) {
    struct loaded *loaded = catalog->loaded;
    catalog->loaded = loaded->next;
    profile_free(loaded->profile);
    free(loaded);
  }
  dictionary_free(&catalog->models);
  source_list_free(&catalog->built_in);
  source_list_free(&catalog->folders);
  free(catalog->names);
  free(catalog);
}

static bool check_newcomers(const struct catalog *catalog,
                            const struct source_list *found,
                            struct error *error) {
  for (size_t i = 0; i < found->count; i++) {
    const struct source *source = found->sources[i];
    if (!source_list_check_unique(found, source, error) ||
        !source_list_check_unique(&catalog->folders, source, error))
      return false;
    const struct source *hidden =
        source_list_find(&catalog->built_in, source->name);
    if (hidden && hidden->loaded &&
        !source_list_find(&catalog->folders, source->name))
      return error_set(error, ERROR_INPUT,
                       "%.300s would replace the built-in \"%s\", which is "
                       "already in use: name the folder first",
                       source->path, source->name);
  }
  return true;
}

bool catalog_add_folder(struct catalog *catalog, const char *path,
                        struct error *error) {
  struct source_list found = {0};
  bool done = source_list_add_folder(&found, path, error) &&
              check_newcomers(catalog, &found, error);
  for (size_t i = 0; done && i < found.count; i++)
    done = source_list_find(&catalog->folders, found.sources[i]->name) ||
           source_list_add(&catalog->folders, found.sources[i], error);
  source_list_free(&found);
  return done && list_names(catalog, error);
}

size_t catalog_count(const struct catalog *catalog) {
  return catalog->name_count;
}

const char *catalog_name(const struct catalog *catalog, size_t index) {
  return catalog->names[index];
}

static struct profile *load(struct catalog *catalog, struct source *source,
                            const struct source_list *beside,
                            struct error *error) {
  struct loaded *loaded = malloc(sizeof(*loaded));
  if (!loaded) {
    error_no_memory(error);
    return NULL;
  }
  struct source_search search = {beside, &catalog->folders, &catalog->built_in};
  *loaded =
      (struct loaded){profile_load(source, &search, error), catalog->loaded};
  if (!loaded->profile) {
    free(loaded);
    return NULL;
  }
  catalog->loaded = loaded;
  return loaded->profile;
}

const struct profile *catalog_get(struct catalog *catalog, const char *model,
                                  struct error *error) {
  struct source *source = find_model(catalog, model);
  if (!source) {
    struct nearest nearest = {.word = model};
    for (size_t i = 0; i < catalog->name_count; i++)
      nearest_offer(&nearest, catalog->names[i]);
    nearest_refuse(&nearest, "model", error);
    return NULL;
  }
  struct profile *profile = dictionary_get(&catalog->models, source->name);
  if (profile)
    return profile;
  profile = load(catalog, source, NULL, error);
  return profile &&
                 dictionary_put(&catalog->models, source->name, profile, error)
             ? profile
             : NULL;
}

/* A folder that cannot be listed has no includes to offer, but the file itself
 * may still be readable. */
static bool list_beside(struct source_list *list, const char *path,
                        struct error *error) {
  const char *slash = strrchr(path, '/');
  char *folder =
      slash ? strndup(path, (size_t)(slash - path) + 1) : strdup(".");
  if (!folder)
    return error_no_memory(error);
  bool done =
      source_list_add_folder(list, folder, error) || error->kind == ERROR_INPUT;
  free(folder);
  return done;
}

const struct profile *catalog_load_file(struct catalog *catalog,
                                        const char *path, struct error *error) {
  struct source_list own = {0}, beside = {0};
  struct source *source = source_list_add_file(&own, path, error);
  const struct profile *profile = source && list_beside(&beside, path, error)
                                      ? load(catalog, source, &beside, error)
                                      : NULL;
  source_list_free(&beside);
  source_list_free(&own);
  return profile;
}

const struct profile *catalog_load_text(struct catalog *catalog,
                                        const char *name, const void *text,
                                        size_t length, struct error *error) {
  struct source_list own = {0};
  struct source *source = source_list_add_file(&own, name, error);
  const struct profile *profile = NULL;
  if (source) {
    source->text = length > 0 ? text : "";
    source->length = length;
    profile = load(catalog, source, NULL, error);
  }
  source_list_free(&own);
  return profile;
}
