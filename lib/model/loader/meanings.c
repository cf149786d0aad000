/* What wire values mean: codes, faults and alarms. Points share each list,
 * unless a {letter} makes it differ between them. */
#include "model/loader/loader.h"

#include "base/text.h"
#include "model/coding.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

struct list {
  void *items;
  size_t count;
  size_t own_count; /* faults: those before the profile's */
};

static bool varies(const struct node *node) {
  if (node->kind == NODE_TEXT)
    return strchr(node->text, '{') != NULL;
  for (size_t i = 0; i < node->count; i++)
    if (varies(&node->items[i]))
      return true;
  return false;
}

/* Room for the map's entries and `more`. `map` may be NULL. */
static struct list *new_list(struct loader *loader, const struct node *map,
                             size_t more, size_t item_size) {
  size_t count = (map ? map->count : 0) + more;
  if (map && !node_expect(map, NODE_MAP, loader->error))
    return NULL;
  loader->meaning_count += count;
  if (map && (map->count > LOADER_MAX_LIST ||
              loader->meaning_count > LOADER_MAX_MEANINGS)) {
    node_refuse(map, loader->error,
                "more than %d codes or faults in a list, or %d after repeats",
                LOADER_MAX_LIST, LOADER_MAX_MEANINGS);
    return NULL;
  }
  struct list list = {
      .items = arena_take(loader->arena, count * item_size, loader->error)};
  return list.items
             ? arena_copy(&loader->scratch, &list, sizeof(list), loader->error)
             : NULL;
}

static struct list *share(struct loader *loader, const struct node *map,
                          struct identity identity, struct list *list) {
  return (map && varies(map)) ||
                 loader_remember(loader, &loader->meanings, identity, list)
             ? list
             : NULL;
}

static bool read_wire(const struct node *item, int64_t *wire,
                      struct error *error) {
  struct node key = {.file = item->file, .line = item->line, .text = item->key};
  double number = 0;
  if (!node_to_number(&key, &number, error))
    return false;
  if (!coding_can_hold(ENCODING_INT64, number) || number > 0x1p53 ||
      number < -0x1p53)
    return node_refuse(item, error,
                       "the wire value %s is not a whole number within 2^53",
                       item->key);
  *wire = (int64_t)number;
  return true;
}

static bool refuse_misfit(const struct node *node, int64_t wire,
                          enum encoding encoding, struct error *error) {
  char advice[64] = "";
  double span = coding_highest(encoding) - coding_lowest(encoding) + 1;
  double twin = (double)wire + (wire < 0 ? span : -span);
  if (span >= 0x1p8 && span <= 0x1p32 && encoding != ENCODING_HOURS_MINUTES &&
      coding_can_hold(encoding, twin))
    text_format(advice, sizeof(advice), "; those bits read as %.0f", twin);
  return node_refuse(node, error, "%s: %s cannot hold %" PRId64 "%s", node->key,
                     encoding_names[encoding], wire, advice);
}

static bool read_code(struct loader *loader, const struct scope *scope,
                      const struct node *item, struct list *list) {
  struct code *codes = list->items, *code = &codes[list->count];
  if (!read_wire(item, &code->wire, loader->error) ||
      !loader_text(loader, scope, item, &code->name))
    return false;
  if (!code->name[0])
    return node_refuse(item, loader->error, "code %s has no name", item->key);
  for (size_t i = 0; i < list->count; i++) {
    if (codes[i].wire == code->wire)
      return node_refuse(item, loader->error, "code %" PRId64 " is given twice",
                         code->wire);
    if (strcasecmp(codes[i].name, code->name) == 0)
      return node_refuse(item, loader->error, "two codes are named \"%s\"",
                         code->name);
  }
  list->count++;
  return true;
}

static struct list *get_codes(struct loader *loader, const struct scope *scope,
                              const struct node *map) {
  struct identity identity = loader_identity(map, 0);
  struct list *list = dictionary_get(&loader->meanings, identity.text);
  if (list)
    return list;
  list = new_list(loader, map, 0, sizeof(struct code));
  for (size_t i = 0; list && i < map->count; i++)
    if (!read_code(loader, scope, &map->items[i], list))
      return NULL;
  return list ? share(loader, map, identity, list) : NULL;
}

static const struct node *find_code_list(const struct loader *loader,
                                         const struct scope *scope,
                                         const struct node *node) {
  struct filled name;
  if (!scope_fill(scope, node, &name))
    return NULL;
  const struct node *map = dictionary_get(&loader->code_lists, name.text);
  if (map)
    return map;
  struct nearest nearest = {.word = name.text};
  for (size_t i = 0; i < loader->file_count; i++) {
    const struct node *lists = node_get(loader->files[i].root, "codes");
    for (size_t j = 0; lists && j < lists->count; j++)
      nearest_offer(&nearest, lists->items[j].key);
  }
  nearest_refuse(&nearest, "code list", loader->error);
  node_blame(node, loader->error);
  return NULL;
}

static bool read_codes(struct loader *loader, const struct scope *scope,
                       struct point *point) {
  const struct node *node = scope->values[KEY_CODES];
  if (!node)
    return true;
  const struct node *map =
      node->kind == NODE_TEXT ? find_code_list(loader, scope, node) : node;
  const struct list *list = map ? get_codes(loader, scope, map) : NULL;
  if (!list)
    return false;
  point->codes = list->items;
  point->code_count = list->count;
  point->codes_only = list->count > 0 && !scope->values[KEY_RANGE];
  for (size_t i = 0; i < list->count; i++)
    if (!coding_can_hold(point->encoding, (double)point->codes[i].wire))
      return refuse_misfit(node, point->codes[i].wire, point->encoding,
                           loader->error);
  return true;
}

/* An alarm has no quality, and is never silent. */
static bool read_meaning(struct loader *loader, const struct scope *scope,
                         const struct node *map, bool alarm,
                         struct fault *fault) {
  static const char *const keys[] = {"quality", "meaning", "severity", NULL};
  struct error *error = loader->error;
  int skipped = alarm ? 1 : 0;
  int quality = 0, severity = SEVERITY_FAILURE - skipped;
  if (!node_check_keys(map, keys + skipped, error) ||
      !node_get_keyword(map, "quality", quality_names + QUALITY_BAD, &quality,
                        error) ||
      !node_get_keyword(map, "severity", severity_names + skipped, &severity,
                        error) ||
      !loader_text(loader, scope, node_get(map, "meaning"), &fault->meaning))
    return false;
  fault->quality = alarm ? QUALITY_GOOD : (enum quality)(QUALITY_BAD + quality);
  fault->severity = (enum severity)(severity + skipped);
  return fault->meaning[0] || node_refuse(map, error, "\"meaning\" is missing");
}

static bool has_fault(const struct list *list, int64_t wire) {
  const struct fault *faults = list->items;
  for (size_t i = 0; i < list->count; i++)
    if (faults[i].wire == wire)
      return true;
  return false;
}

static void add_fault(struct list *list, const struct fault *fault,
                      enum encoding encoding) {
  if (coding_can_hold(encoding, (double)fault->wire) &&
      !has_fault(list, fault->wire))
    ((struct fault *)list->items)[list->count++] = *fault;
}

/* Those of `map` that fit the encoding, then those of the profile. */
static struct list *get_faults(struct loader *loader, const struct scope *scope,
                               const struct node *map, enum encoding encoding) {
  struct identity identity = loader_identity(map, 1 + encoding);
  struct list *list = dictionary_get(&loader->meanings, identity.text);
  if (list)
    return list;
  list = new_list(loader, map, loader->fault_count, sizeof(struct fault));
  if (!list)
    return NULL;
  for (size_t i = 0; map && i < map->count; i++) {
    const struct node *item = &map->items[i];
    struct fault fault = {0};
    if (!read_wire(item, &fault.wire, loader->error) ||
        !read_meaning(loader, scope, item, false, &fault))
      return NULL;
    if (has_fault(list, fault.wire)) {
      node_refuse(item, loader->error, "fault %" PRId64 " is given twice",
                  fault.wire);
      return NULL;
    }
    if (scope_owns(scope, KEY_FAULTS) &&
        !coding_can_hold(encoding, (double)fault.wire)) {
      refuse_misfit(map, fault.wire, encoding, loader->error);
      return NULL;
    }
    add_fault(list, &fault, encoding);
  }
  list->own_count = list->count;
  for (size_t i = 0; i < loader->fault_count; i++)
    add_fault(list, &loader->faults[i], encoding);
  return share(loader, map, identity, list);
}

static bool read_faults(struct loader *loader, const struct scope *scope,
                        struct point *point) {
  if (point->class == CLASS_COMMAND)
    return true;
  const struct list *list =
      get_faults(loader, scope, scope->values[KEY_FAULTS], point->encoding);
  if (!list)
    return false;
  point->faults = list->count > 0 ? list->items : NULL;
  point->fault_count = list->count;
  point->has_quality = list->own_count > 0;
  return true;
}

static bool read_alarm(struct loader *loader, const struct scope *scope,
                       struct point *point) {
  const struct node *map = scope->values[KEY_ALARM];
  if (!map)
    return true;
  struct fault *alarm =
      arena_take(loader->arena, sizeof(*alarm), loader->error);
  point->alarm = alarm;
  return alarm && read_meaning(loader, scope, map, true, alarm);
}

bool meanings_read(struct loader *loader, const struct scope *scope,
                   struct point *point) {
  return read_codes(loader, scope, point) &&
         read_faults(loader, scope, point) && read_alarm(loader, scope, point);
}

bool meanings_read_shared(struct loader *loader) {
  struct scope scope = {.error = loader->error};
  for (size_t i = 0; i < loader->file_count; i++) {
    const struct node *lists = node_get(loader->files[i].root, "codes");
    for (size_t j = 0; lists && j < lists->count; j++)
      if (!get_codes(loader, &scope, &lists->items[j]))
        return false;
  }
  const struct node *map = loader_key(loader, "faults");
  if (!map)
    return true;
  const struct list *list = get_faults(loader, &scope, map, ENCODING_INT64);
  if (!list)
    return false;
  loader->faults = list->items;
  loader->fault_count = list->count;
  return true;
}
