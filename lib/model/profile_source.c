#include "model/profile_source.h"

#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* Where .yaml or .yml starts; or NULL. */
static const char *find_ending(const char *file) {
  const char *dot = strrchr(file, '.');
  return dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0)
             ? dot
             : NULL;
}

static struct source *add(struct source_list *list, const struct source *source,
                          size_t name_length, struct error *error) {
  struct source **sources =
      reallocarray(list->sources, list->count + 1, sizeof(struct source *));
  if (!sources) {
    error_no_memory(error);
    return NULL;
  }
  list->sources = sources;
  struct arena *arena = &list->arena;
  struct source *copy = arena_copy(arena, source, sizeof(*source), error);
  char *name = arena_copy(arena, source->name, name_length, error);
  char *path = arena_copy(arena, source->path, strlen(source->path), error);
  if (!copy || !name || !path)
    return NULL;
  text_lower(name);
  copy->name = name;
  copy->path = path;
  list->sources[list->count++] = copy;
  return copy;
}

struct source *source_list_add(struct source_list *list,
                               const struct source *source,
                               struct error *error) {
  return add(list, source, strlen(source->name), error);
}

struct source *source_list_add_file(struct source_list *list, const char *path,
                                    struct error *error) {
  const char *slash = strrchr(path, '/');
  struct source source = {.name = slash ? slash + 1 : path, .path = path};
  const char *ending = find_ending(source.name);
  return add(list, &source,
             ending ? (size_t)(ending - source.name) : strlen(source.name),
             error);
}

static int is_profile(const struct dirent *entry) {
  return entry->d_name[0] != '.' && find_ending(entry->d_name);
}

static bool add_entry(struct source_list *list, const char *folder,
                      const char *file, struct error *error) {
  char *path;
  bool slash = folder[strlen(folder) - 1] == '/';
  if (asprintf(&path, "%s%s%s", folder, slash ? "" : "/", file) < 0)
    return error_no_memory(error);
  bool added = source_list_add_file(list, path, error) != NULL;
  free(path);
  return added;
}

bool source_list_add_folder(struct source_list *list, const char *folder,
                            struct error *error) {
  struct dirent **entries;
  int count = scandir(folder, &entries, is_profile, alphasort);
  if (count < 0)
    return error_set(error, ERROR_INPUT, "cannot read the folder %.300s: %s",
                     folder, strerror(errno));
  bool added = true;
  for (int i = 0; i < count; i++) {
    added = added && add_entry(list, folder, entries[i]->d_name, error);
    free(entries[i]);
  }
  free(entries);
  return added;
}

struct source *source_list_find(const struct source_list *list,
                                const char *name) {
  for (size_t i = 0; i < list->count; i++)
    if (strcasecmp(list->sources[i]->name, name) == 0)
      return list->sources[i];
  return NULL;
}

bool source_list_check_unique(const struct source_list *list,
                              const struct source *source,
                              struct error *error) {
  for (size_t i = 0; i < list->count; i++) {
    const struct source *other = list->sources[i];
    if (strcmp(other->name, source->name) == 0 &&
        !source_is_same(other, source))
      return error_set(error, ERROR_INPUT,
                       "two files give \"%s\": %.180s and %.180s; remove one",
                       source->name, other->path, source->path);
  }
  return true;
}

void source_list_free(struct source_list *list) {
  free(list->sources);
  arena_free(&list->arena);
  *list = (struct source_list){0};
}

bool source_is_part(const struct source *source) {
  return source->name[0] == '_';
}

bool source_is_same(const struct source *a, const struct source *b) {
  if (a->text || b->text)
    return a == b;
  struct stat one, other;
  return strcmp(a->path, b->path) == 0 ||
         (stat(a->path, &one) == 0 && stat(b->path, &other) == 0 &&
          one.st_dev == other.st_dev && one.st_ino == other.st_ino);
}

struct source *source_search_find(const struct source_search *search,
                                  const struct source *from, const char *name,
                                  struct error *error) {
  bool own_name = strcasecmp(from->name, name) == 0;
  const struct source_list *lists[] = {
      own_name || from->built_in ? NULL : search->beside,
      own_name || (from->built_in && name[0] != '_') ? NULL : search->folders,
      search->built_in};
  struct nearest nearest = {.word = name};
  for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
    if (!lists[i])
      continue;
    struct source *source = source_list_find(lists[i], name);
    if (source)
      return source_list_check_unique(lists[i], source, error) ? source : NULL;
    for (size_t j = 0; j < lists[i]->count; j++)
      nearest_offer(&nearest, lists[i]->sources[j]->name);
  }
  if (own_name)
    error_set(error, ERROR_INPUT,
              "\"%s\" includes itself, and no built-in profile has that name",
              name);
  else
    nearest_refuse(&nearest, "profile", error);
  return NULL;
}
