/* What wire values mean: codes, faults and alarms. Points share each list,
 * unless a {letter} makes it differ between them. */
#include "model/loader/loader.h"

#include "base/decimal.h"
#include "base/text.h"
#include "model/coding.h"
#include "model/loader/wire_numbers.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

struct list {
  void *items;
  size_t count;
  size_t own_count; /* faults: those before the profile's */
};

/* A fault before it is fitted to a point. */
struct written_fault {
  struct wire_number number;
  struct fault fault;
};

/* Tells apart the points for which one list reads differently. */
static unsigned variant_of(const struct point *point, bool own) {
  return (point->encoding * 128U + point->bit_count) * 2 + own;
}

static bool varies(const struct node *node) {
  if (node->kind == NODE_TEXT)
    return strchr(node->text, '{') != NULL;
  for (size_t i = 0; i < node->count; i++)
    if (varies(&node->items[i]))
      return true;
  return false;
}

/* Counts the map's entries, and `more`. `map` may be NULL. */
static bool check_list(struct loader *loader, const struct node *map,
                       size_t more) {
  if (map && !node_expect(map, NODE_MAP, loader->error))
    return false;
  loader->meaning_count += (map ? map->count : 0) + more;
  return !map ||
         (map->count <= LOADER_MAX_LIST &&
          loader->meaning_count <= LOADER_MAX_MEANINGS) ||
         node_refuse(
             map, loader->error,
             "more than %d codes or faults in a list, or %d after repeats",
             LOADER_MAX_LIST, LOADER_MAX_MEANINGS);
}

static struct list *new_list(struct loader *loader, const struct node *map,
                             size_t more, size_t item_size) {
  if (!check_list(loader, map, more))
    return NULL;
  size_t count = (map ? map->count : 0) + more;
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

/* `point` is NULL for a list that is only checked; `key` is its "codes". */
static bool read_code_wire(const struct node *item, const struct point *point,
                           const struct node *key, int64_t *wire,
                           struct error *error) {
  struct wire_number number;
  if (!wire_number_read(item, &number, error))
    return false;
  struct fault fit = {.wire = number.value};
  if (point && number.value == trunc(number.value) &&
      (!wire_number_fit(&number, point, false, &fit) || isnan(fit.wire)))
    return wire_number_refuse(&number, point, key, error);
  if (fit.wire != trunc(fit.wire) || fabs(fit.wire) > DECIMAL_EXACT_LIMIT ||
      (fit.wire == number.value && number.is_exact &&
       number.magnitude > (uint64_t)DECIMAL_EXACT_LIMIT))
    return node_refuse(item, error,
                       "the wire value %s is not a whole number within 2^53",
                       item->key);
  *wire = (int64_t)fit.wire;
  return true;
}

static bool read_code(struct loader *loader, const struct scope *scope,
                      const struct point *point, const struct node *item,
                      struct list *list) {
  struct code *codes = list->items, *code = &codes[list->count];
  if (!read_code_wire(item, point, scope->values[KEY_CODES], &code->wire,
                      loader->error) ||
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
                              const struct node *map,
                              const struct point *point) {
  struct identity identity =
      loader_identity(map, point ? 1 + 2 * variant_of(point, false) : 0);
  struct list *list = dictionary_get(&loader->meanings, identity.text);
  if (list)
    return list;
  list = new_list(loader, map, 0, sizeof(struct code));
  for (size_t i = 0; list && i < map->count; i++)
    if (!read_code(loader, scope, point, &map->items[i], list))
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
  const struct list *list = map ? get_codes(loader, scope, map, point) : NULL;
  if (!list)
    return false;
  point->codes = list->items;
  point->code_count = list->count;
  point->codes_only = list->count > 0 && !scope->values[KEY_RANGE];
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

/* What a message calls it: its value, unless only its spelling tells it. */
static bool name_fault(struct loader *loader, const struct wire_number *number,
                       struct fault *fault) {
  char value[NUMBER_TEXT_SIZE];
  const char *code = fault->wire == number->value && fabs(fault->wire) < 1e15
                         ? text_from_number(value, fault->wire)
                         : number->node->key;
  return loader_store_text(loader, code, &fault->code);
}

static struct written_fault *read_written(struct loader *loader,
                                          const struct scope *scope,
                                          const struct node *map) {
  struct written_fault *all =
      arena_take(&loader->scratch, map->count * sizeof(*all), loader->error);
  for (size_t i = 0; all && i < map->count; i++) {
    const struct node *item = &map->items[i];
    if (!wire_number_read(item, &all[i].number, loader->error) ||
        !read_meaning(loader, scope, item, false, &all[i].fault))
      return NULL;
    for (size_t j = 0; j < i; j++) {
      if (wire_number_same(&all[j].number, &all[i].number)) {
        node_refuse(item, loader->error, "fault %s is given twice",
                    all[j].number.node->key);
        return NULL;
      }
    }
  }
  return all;
}

static bool has_fault(const struct list *list, const struct fault *fault) {
  const struct fault *faults = list->items;
  for (size_t i = 0; i < list->count; i++)
    if (faults[i].by_bits == fault->by_bits &&
        (fault->by_bits ? faults[i].bits == fault->bits
                        : faults[i].wire == fault->wire))
      return true;
  return false;
}

/* Those that the point can give. With `own`, its key "faults", all must be. */
static bool add_faults(struct loader *loader, const struct written_fault *all,
                       size_t count, const struct point *point,
                       const struct node *own, struct list *list) {
  for (size_t i = 0; i < count; i++) {
    struct fault fault = all[i].fault;
    if (!wire_number_fit(&all[i].number, point, own != NULL, &fault)) {
      if (own)
        return wire_number_refuse(&all[i].number, point, own, loader->error);
    } else if (!has_fault(list, &fault)) {
      if (!name_fault(loader, &all[i].number, &fault))
        return false;
      ((struct fault *)list->items)[list->count++] = fault;
    }
  }
  return true;
}

/* Those of the point's "faults", then those of the profile. */
static struct list *get_faults(struct loader *loader, const struct scope *scope,
                               const struct point *point) {
  const struct node *map = scope->values[KEY_FAULTS];
  bool own = scope_owns(scope, KEY_FAULTS);
  struct identity identity =
      loader_identity(map, 2 + 2 * variant_of(point, own));
  struct list *list = dictionary_get(&loader->meanings, identity.text);
  if (list)
    return list;
  list = new_list(loader, map, loader->fault_count, sizeof(struct fault));
  if (!list)
    return NULL;
  if (map) {
    const struct written_fault *all = read_written(loader, scope, map);
    if (!all ||
        !add_faults(loader, all, map->count, point, own ? map : NULL, list))
      return NULL;
  }
  list->own_count = list->count;
  return add_faults(loader, loader->faults, loader->fault_count, point, NULL,
                    list)
             ? share(loader, map, identity, list)
             : NULL;
}

static bool read_faults(struct loader *loader, const struct scope *scope,
                        struct point *point) {
  if (point->class == CLASS_COMMAND || point_is_text(point))
    return true;
  const struct list *list = get_faults(loader, scope, point);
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
      if (!get_codes(loader, &scope, &lists->items[j], NULL))
        return false;
  }
  const struct node *map = loader_key(loader, "faults");
  if (!map)
    return true;
  if (!check_list(loader, map, 0))
    return false;
  loader->faults = read_written(loader, &scope, map);
  loader->fault_count = map->count;
  return loader->faults != NULL;
}
