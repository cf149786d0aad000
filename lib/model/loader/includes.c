/* Opens a profile with all its includes and parts, each once. */
#include "model/loader/loader.h"

#include <limits.h>
#include <strings.h>

static const char *const file_keys[] = {
    "format",     "description", "include",         "vendor",   "limits",
    "read_holes", "undefined",   "write_functions", "gap_ms",   "baudrate",
    "parity",     "faults",      "codes",           "defaults", "points",
    "commands",   "checks",      "clock",           "datalog",  "numbering",
    NULL};

static bool survey(struct loader *loader, struct file *file, unsigned depth);

/* A newer format is named before its new keys are refused. */
static bool check_root(const struct node *root, struct error *error) {
  long format = 0;
  if (!node_expect(root, NODE_MAP, error) ||
      !node_get_integer(root, "format", 1, INT_MAX, &format, error))
    return false;
  if (format > PROFILE_FORMAT)
    return node_refuse(node_get(root, "format"), error,
                       "format %ld needs a newer collectd-instrument; this one "
                       "reads format %d",
                       format, PROFILE_FORMAT);
  if (!node_check_keys(root, file_keys, error))
    return false;
  return format > 0 ||
         node_refuse(root, error, "\"format: %d\" is missing", PROFILE_FORMAT);
}

static struct file *open_source(struct loader *loader, struct source *source,
                                unsigned depth) {
  struct file *file = &loader->files[loader->file_count++];
  file->source = source;
  file->document = source->text ? document_parse(source->path, source->text,
                                                 source->length, loader->error)
                                : document_read(source->path, loader->error);
  if (!file->document)
    return NULL;
  file->root = document_root(file->document);
  file->finished = check_root(file->root, loader->error) &&
                   numbering_read(file, loader->error) &&
                   survey(loader, file, depth);
  return file->finished ? file : NULL;
}

static struct file *find_open(struct loader *loader,
                              const struct source *source) {
  for (size_t i = 0; i < loader->file_count; i++) {
    const struct source *open = loader->files[i].source;
    if (strcasecmp(open->name, source->name) == 0 &&
        source_is_same(open, source))
      return &loader->files[i];
  }
  return NULL;
}

/* `file` is NULL if it is not open yet. */
static bool check_nesting(const struct loader *loader, const struct node *name,
                          const struct file *file, unsigned depth) {
  if (file && !file->finished)
    return node_refuse(name, loader->error,
                       "\"%s\" leads back to this file, in a circle",
                       name->text);
  if (depth + (file ? file->height : 0) > LOADER_MAX_DEPTH)
    return node_refuse(name, loader->error,
                       "includes and parts are more than %d deep",
                       LOADER_MAX_DEPTH);
  if (!file && loader->file_count > LOADER_MAX_FILES)
    return node_refuse(name, loader->error, "more than %d includes and parts",
                       LOADER_MAX_FILES);
  return true;
}

static struct file *open_named(struct loader *loader, struct file *from,
                               const struct node *name, unsigned depth) {
  if (!node_expect(name, NODE_TEXT, loader->error))
    return NULL;
  struct source *source = source_search_find(loader->search, from->source,
                                             name->text, loader->error);
  if (!source) {
    node_blame(name, loader->error);
    return NULL;
  }
  struct file *file = find_open(loader, source);
  if (!check_nesting(loader, name, file, depth + 1))
    return NULL;
  if (!file)
    file = open_source(loader, source, depth + 1);
  if (file && file->height >= from->height)
    from->height = file->height + 1;
  return file;
}

static void mark_included(struct loader *loader, struct file *file) {
  if (!file->included)
    loader->included[loader->included_count++] = file;
  file->included = true;
}

static bool open_includes(struct loader *loader, struct file *file,
                          unsigned depth) {
  const struct node *include = node_get(file->root, "include");
  if (!include)
    return true;
  bool list = include->kind == NODE_LIST;
  for (size_t i = 0; i < (list ? include->count : 1); i++) {
    struct file *other =
        open_named(loader, file, list ? &include->items[i] : include, depth);
    if (!other)
      return false;
    mark_included(loader, other);
    for (size_t j = 0; j < loader->file_count; j++)
      file->includes[j] |= other->includes[j] || other == &loader->files[j];
  }
  return true;
}

static bool check_part(const struct node *name, const struct node *root,
                       struct error *error) {
  static const char *const keys[] = {"format", "description", "codes",
                                     "defaults", "points"};
  for (size_t i = 0; i < root->count; i++) {
    const struct node *item = &root->items[i];
    bool allowed = false;
    for (size_t j = 0; j < ARRAY_SIZE(keys); j++)
      allowed |= strcasecmp(item->key, keys[j]) == 0;
    if (!allowed)
      return node_refuse(name, error,
                         "a part brings only points and codes, but \"%s\" has "
                         "\"%s\" on its line %u; use \"include\"",
                         name->text, item->key, item->line);
  }
  return node_require(root, "points", error) != NULL;
}

/* What is no list or no map is refused later, when the points are read. */
static bool open_parts(struct loader *loader, struct file *file,
                       const struct node *points, unsigned depth) {
  for (size_t i = 0; points && i < points->count; i++) {
    const struct node *name = node_get(&points->items[i], "part");
    if (name) {
      struct file *part = open_named(loader, file, name, depth);
      if (!part || !check_part(name, part->root, loader->error) ||
          !loader_remember(loader, &loader->parts, loader_identity(name, 0),
                           part))
        return false;
    }
    if (!open_parts(loader, file, node_get(&points->items[i], "points"), depth))
      return false;
  }
  return true;
}

static bool list_codes(struct loader *loader, const struct node *lists) {
  if (lists && !node_expect(lists, NODE_MAP, loader->error))
    return false;
  for (size_t i = 0; lists && i < lists->count; i++)
    if (!dictionary_put(&loader->code_lists, lists->items[i].key,
                        (void *)&lists->items[i], loader->error))
      return false;
  return true;
}

static bool survey(struct loader *loader, struct file *file, unsigned depth) {
  return open_includes(loader, file, depth) &&
         open_parts(loader, file, node_get(file->root, "points"), depth) &&
         list_codes(loader, node_get(file->root, "codes"));
}

bool files_open(struct loader *loader, struct source *source) {
  struct file *file = open_source(loader, source, 0);
  if (file)
    mark_included(loader, file);
  return file != NULL;
}
