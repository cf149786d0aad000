#include "model/loader/loader.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* Leaves room for "_quality" in a name of collectd's. */
#define POINT_NAME_MAX_BYTES 55

const struct node *loader_key(const struct loader *loader, const char *key) {
  for (size_t i = loader->included_count; i-- > 0;) {
    const struct node *node = node_get(loader->included[i]->root, key);
    if (node)
      return node;
  }
  return NULL;
}

bool loader_store_text(struct loader *loader, const char *text,
                       const char **stored) {
  char *copy = dictionary_get(&loader->texts, text);
  if (!copy) {
    copy = arena_copy(loader->arena, text, strlen(text), loader->error);
    if (!copy || !dictionary_put(&loader->texts, copy, copy, loader->error))
      return false;
  }
  *stored = copy;
  return true;
}

bool loader_hint(struct loader *loader, const char *topic,
                 const struct node *node, const char *format, ...) {
  struct profile_storage *storage = loader->profile->storage;
  if (dictionary_get(&loader->hint_topics, topic) ||
      storage->hint_count == ARRAY_SIZE(storage->hints))
    return true;
  struct error hint = {0};
  va_list arguments;
  va_start(arguments, format);
  text_vformat(hint.message, sizeof(hint.message), format, arguments);
  va_end(arguments);
  node_blame(node, &hint);
  return dictionary_put(&loader->hint_topics, topic, loader, loader->error) &&
         loader_store_text(loader, hint.message,
                           &storage->hints[storage->hint_count++]);
}

bool loader_text(struct loader *loader, const struct scope *scope,
                 const struct node *node, const char **text) {
  *text = "";
  if (!node)
    return true;
  struct filled value;
  if (!scope_fill(scope, node, &value))
    return false;
  char printable[sizeof(value.text)];
  text_copy_printable(printable, sizeof(printable), value.text);
  if (strcmp(printable, value.text) != 0)
    return node_refuse(node, loader->error,
                       "\"%.100s\" holds a line break or a control character",
                       value.text);
  return loader_store_text(loader, value.text, text);
}

bool loader_name(struct loader *loader, const struct scope *scope,
                 const struct node *node, const char **name) {
  struct filled value;
  if (!scope_fill(scope, node, &value))
    return false;
  text_lower(value.text);
  size_t length = strspn(value.text, "abcdefghijklmnopqrstuvwxyz0123456789_");
  if (length == 0 || length > POINT_NAME_MAX_BYTES || value.text[length])
    return node_refuse(node, loader->error,
                       "the name \"%.100s\" must be 1 to %d of the letters a "
                       "to z, digits and _",
                       value.text, POINT_NAME_MAX_BYTES);
  return loader_store_text(loader, value.text, name);
}

bool loader_check_replacement(const struct loader *loader, const char *name,
                              struct origin first, struct origin later) {
  if (later.file->includes[first.file - loader->files])
    return true;
  if (first.entry == later.entry)
    return node_refuse(later.entry, loader->error,
                       "the name \"%s\" is repeated: put each repeat's index "
                       "in it, as in \"relay{n}\"",
                       name);
  return node_refuse(later.entry, loader->error,
                     "the name \"%s\" is used twice, first at %s:%u", name,
                     first.entry->file, first.entry->line);
}

bool loader_need_vendor(const struct loader *loader, const struct node *node,
                        enum vendor_id vendor) {
  bool text = node->kind == NODE_TEXT;
  return loader->profile->vendor == vendor ||
         node_refuse(node, loader->error, "\"%s%s%s\" needs \"vendor: %s\"",
                     node->key, text ? ": " : "", text ? node->text : "",
                     vendor_names[vendor]);
}

struct identity loader_identity(const void *node, unsigned variant) {
  struct identity identity;
  text_format(identity.text, sizeof(identity.text), "%p %u", node, variant);
  return identity;
}

bool loader_remember(struct loader *loader, struct dictionary *dictionary,
                     struct identity identity, void *value) {
  const char *key = arena_copy(&loader->scratch, identity.text,
                               strlen(identity.text), loader->error);
  return key && dictionary_put(dictionary, key, value, loader->error);
}

static struct profile *new_profile(struct error *error) {
  struct arena arena = {0};
  struct {
    struct profile profile;
    struct profile_storage storage;
  } *both = arena_take(&arena, sizeof(*both), error);
  if (!both)
    return NULL;
  both->storage.arena = arena;
  both->profile.storage = &both->storage;
  return &both->profile;
}

static bool run_steps(struct loader *loader, struct source *source) {
  struct profile *profile = loader->profile;
  return loader_store_text(loader, source->name, &profile->name) &&
         loader_store_text(loader, source->built_in ? "built-in" : source->path,
                           &profile->origin) &&
         files_open(loader, source) && header_read(loader) &&
         meanings_read_shared(loader) && repeats_expand(loader) &&
         links_resolve(loader) && needs_check(loader) &&
         together_settle(loader) && commands_read(loader) &&
         header_read_clock(loader);
}

static void finish(struct loader *loader, bool done) {
  for (size_t i = 0; i < loader->file_count; i++) {
    loader->files[i].source->loaded |= done;
    document_free(loader->files[i].document);
  }
  dictionary_free(&loader->parts);
  dictionary_free(&loader->code_lists);
  dictionary_free(&loader->texts);
  dictionary_free(&loader->hint_topics);
  dictionary_free(&loader->meanings);
  dictionary_free(&loader->drafts_by_name);
  arena_free(&loader->scratch);
}

struct profile *profile_load(struct source *source,
                             const struct source_search *search,
                             struct error *error) {
  struct profile *profile = new_profile(error);
  if (!profile)
    return NULL;
  struct loader loader = {.profile = profile,
                          .search = search,
                          .error = error,
                          .arena = &profile->storage->arena,
                          .code_lists.any_case = true,
                          .last_draft = &loader.drafts};
  bool done = run_steps(&loader, source);
  finish(&loader, done);
  if (done)
    return profile;
  profile_free(profile);
  return NULL;
}
