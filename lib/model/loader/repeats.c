/* Walks `points`, with its blocks, parts and repeats, down to single points. */
#include "model/loader/loader.h"

#include <ctype.h>

struct repeat {
  struct round first;
  long count, stride;
};

static bool expand_list(struct loader *loader, const struct file *file,
                        const struct scope *outer, const struct node *list);

static bool read_index(const struct scope *scope, char *letter) {
  const struct node *index = scope->values[KEY_INDEX];
  if (!index)
    return true;
  if (!node_expect(index, NODE_TEXT, scope->error))
    return false;
  if (!isalpha((unsigned char)index->text[0]) || index->text[1])
    return node_refuse(index, scope->error, "\"index\" must be one letter");
  *letter = (char)tolower((unsigned char)index->text[0]);
  return true;
}

static bool read_words(const struct scope *scope, struct repeat *repeat) {
  const struct node *words = scope->values[KEY_EACH];
  if (!words)
    return true;
  if (scope->values[KEY_COUNT])
    return node_refuse(words, scope->error,
                       "give either \"count\" or \"each\", not both");
  if (!node_expect(words, NODE_LIST, scope->error))
    return false;
  if (words->count == 0)
    return node_refuse(words, scope->error, "\"each\" lists no word");
  for (size_t i = 0; i < words->count; i++) {
    if (!node_expect(&words->items[i], NODE_TEXT, scope->error))
      return false;
    if (!words->items[i].text[0])
      return node_refuse(words, scope->error, "\"each\" has an empty word");
  }
  repeat->first.words = words;
  repeat->first.number = 0;
  repeat->count = (long)words->count;
  return true;
}

/* An entry that is not repeated has one round, of no letter. */
static bool read_repeat(struct scope *scope, struct repeat *repeat) {
  static const char whom[] = "repeats, with \"count\" or \"each\"";
  bool counted = scope->values[KEY_COUNT] != NULL;
  bool repeated = counted || scope->values[KEY_EACH];
  *repeat =
      (struct repeat){.first = {scope->round, repeated ? 'n' : '\0', 1, NULL},
                      .count = 1,
                      .stride = -1};
  return scope_restrict(scope, KEY_STRIDE, repeated, whom) &&
         scope_restrict(scope, KEY_INDEX, repeated, whom) &&
         scope_restrict(scope, KEY_FROM, counted, "repeats with \"count\"") &&
         scope_integer(scope, KEY_COUNT, 1, PROFILE_MAX_POINTS,
                       &repeat->count) &&
         scope_integer(scope, KEY_STRIDE, 1, UINT16_MAX, &repeat->stride) &&
         scope_integer(scope, KEY_FROM, 0, 1000000, &repeat->first.number) &&
         read_index(scope, &repeat->first.letter) && read_words(scope, repeat);
}

static bool add_draft(struct loader *loader, struct draft *draft) {
  struct draft *first =
      dictionary_get(&loader->drafts_by_name, draft->point.name);
  if (first) {
    if (!loader_check_replacement(loader, draft->point.name, first->origin,
                                  draft->origin))
      return false;
    draft->next = first->next;
    *first = *draft;
    return true;
  }
  if (++loader->profile->point_count > PROFILE_MAX_POINTS)
    return node_refuse(draft->origin.entry, loader->error,
                       "more than %d points after repeats", PROFILE_MAX_POINTS);
  struct draft *copy =
      arena_copy(&loader->scratch, draft, sizeof(*draft), loader->error);
  if (!copy)
    return false;
  *loader->last_draft = copy;
  loader->last_draft = &copy->next;
  return dictionary_put(&loader->drafts_by_name, copy->point.name, copy,
                        loader->error);
}

static bool expand_point(struct loader *loader, const struct file *file,
                         struct scope *scope, long round, long stride) {
  struct draft draft = {.origin = {scope->entry, file}};
  if (++loader->points_read > 2 * (size_t)PROFILE_MAX_POINTS)
    return node_refuse(scope->entry, loader->error,
                       "more than %d points are replaced", PROFILE_MAX_POINTS);
  const struct node *name = node_require(scope->entry, "name", loader->error);
  if (!name || !loader_name(loader, scope, name, &draft.point.name))
    return false;
  if (!fields_read(loader, scope, round, stride, &draft) ||
      !together_add(scope, &draft.point))
    return node_name_subject("point", draft.point.name, loader->error);
  return add_draft(loader, &draft);
}

static bool check_block(const struct scope *scope,
                        const struct repeat *repeat) {
  if (scope->values[KEY_POINTS] && scope->values[KEY_PART])
    return node_refuse(scope->entry, scope->error,
                       "give either \"points\" or \"part\", not both");
  if (scope->values[KEY_NAME])
    return node_refuse(scope->values[KEY_NAME], scope->error,
                       "a block has no \"name\"; each of its points has one");
  if (repeat->count > 1 && repeat->stride < 0)
    return node_refuse(scope->entry, scope->error,
                       "a repeated block needs \"stride\"");
  return true;
}

static bool expand_block(struct loader *loader, const struct file *file,
                         struct scope *scope, long distance) {
  const struct node *entry = scope->entry;
  const struct node *list = scope->values[KEY_POINTS];
  const struct node *name = scope->values[KEY_PART];
  scope->distance += distance;
  if (!address_enter_block(scope) || !together_open(loader, scope))
    return false;
  if (name) {
    const struct file *part =
        dictionary_get(&loader->parts, loader_identity(name, 0).text);
    list = node_get(part->root, "points");
    /* The entry's own keys are nearer than the part's defaults. */
    if (!scope_enter_defaults(scope, node_get(part->root, "defaults")) ||
        !scope_enter(scope, entry))
      return false;
  }
  if (list->kind == NODE_LIST && list->count == 0)
    return node_refuse(list, loader->error, "the block has no points");
  return expand_list(loader, file, scope, list);
}

static bool enter(struct scope *scope, const struct node *entry) {
  if (scope_enter(scope, entry))
    return true;
  const struct node *name = node_get(entry, "name");
  return name && name->kind == NODE_TEXT &&
         node_name_subject("point", name->text, scope->error);
}

static bool expand_entry(struct loader *loader, const struct file *file,
                         const struct scope *outer, const struct node *entry) {
  struct scope scope = *outer;
  struct repeat repeat;
  if (!enter(&scope, entry) || !read_repeat(&scope, &repeat))
    return false;
  bool block = scope.values[KEY_POINTS] || scope.values[KEY_PART];
  if (block ? !check_block(&scope, &repeat) : !together_open(loader, &scope))
    return false;
  struct round round = repeat.first;
  for (long i = 0; i < repeat.count; i++, round.number++) {
    struct scope inner = scope;
    inner.round = &round;
    if (block ? !expand_block(loader, file, &inner, i * repeat.stride)
              : !expand_point(loader, file, &inner, i, repeat.stride))
      return false;
  }
  return true;
}

static bool expand_list(struct loader *loader, const struct file *file,
                        const struct scope *outer, const struct node *list) {
  if (!node_expect(list, NODE_LIST, loader->error))
    return false;
  for (size_t i = 0; i < list->count; i++)
    if (!expand_entry(loader, file, outer, &list->items[i]))
      return false;
  return true;
}

bool repeats_expand(struct loader *loader) {
  for (size_t i = 0; i < loader->included_count; i++) {
    const struct file *file = loader->included[i];
    const struct node *defaults = node_get(file->root, "defaults");
    const struct node *list = node_get(file->root, "points");
    struct scope scope = {.numbering = file->numbering, .error = loader->error};
    if (defaults && !list)
      return node_refuse(defaults, loader->error,
                         "\"defaults\" hold for this file's own points, and it "
                         "has none");
    if (!scope_enter_defaults(&scope, defaults) ||
        (list && !expand_list(loader, file, &scope, list)))
      return false;
  }
  return loader->drafts || node_refuse(loader->files[0].root, loader->error,
                                       "the profile has no \"points\"");
}
