/* The keys of one point, apart from its place and its lists of meanings. */
#include "model/loader/loader.h"

#include "base/text.h"
#include "model/coding.h"
#include "model/value_type.h"

#include <math.h>
#include <strings.h>

static bool is_published(const struct point *point) {
  return point->class != CLASS_COMMAND && point->class != CLASS_SECRET;
}

static bool read_writable(const struct loader *loader, struct scope *scope,
                          struct point *point) {
  bool possible =
      (point->table == TABLE_HOLDING || point->table == TABLE_COIL) &&
      point->record_word < 0;
  bool needed = point->class == CLASS_COMMAND || point->class == CLASS_INPUT;
  bool wanted = point->class != CLASS_LIVE;
  if (!scope_boolean(scope, KEY_WRITABLE, &wanted))
    return false;
  point->writable = possible && (wanted || needed);
  if (needed && !possible)
    return node_refuse(scope->entry, scope->error,
                       "class %s is written, which the table \"%s\" cannot be",
                       class_names[point->class], table_names[point->table]);
  if (scope_owns(scope, KEY_WRITABLE) && point->writable != wanted)
    return node_refuse(scope->values[KEY_WRITABLE], scope->error,
                       needed
                           ? "a command or an input is always writable"
                           : "only holding registers and coils are writable");

  /* Hours and minutes are two numbers, and can be written one by one. */
  const struct profile *profile = loader->profile;
  unsigned limit = profile->write_multiple ? profile->max_write : 1;
  if (point->writable && point_width(point) > limit &&
      point->encoding != ENCODING_HOURS_MINUTES)
    return node_refuse(scope->entry, scope->error,
                       "its %u registers are more than one write can take (%u)",
                       point_width(point), limit);
  return true;
}

static bool restrict_keys(struct scope *scope, const struct point *point) {
  static const char readings[] = "points that are not commands or secrets";
  static const char values[] = "points that are not commands";
  static const char settings[] = "settings and secrets";
  bool command = point->class == CLASS_COMMAND;
  bool published = is_published(point);
  bool number = !command && point->encoding != ENCODING_BIT;
  bool stored = point->class == CLASS_SETTING || point->class == CLASS_SECRET;
  bool fed = point->writable && published && point->class != CLASS_SETTING;
  const struct {
    enum key key;
    bool applies;
    const char *whom;
  } rules[] = {
      {KEY_SCALE, number, "numbers, not bits or commands"},
      {KEY_SHIFT, number, "numbers, not bits or commands"},
      {KEY_TYPE, published, readings},
      {KEY_FAULTS, !command, values},
      {KEY_OUTSIDE, published && scope->values[KEY_RANGE],
       "readings with a \"range\""},
      {KEY_ALARM, published, readings},
      {KEY_VALID_IF, published, readings},
      {KEY_INVALID_IF, published, readings},
      {KEY_DERIVED_FROM, published, readings},
      {KEY_QUALITY, published, readings},
      {KEY_OPTIONAL, point->class == CLASS_LIVE, "live points"},
      {KEY_COMMUNICATION, stored, settings},
      {KEY_DRIFTS, point->class == CLASS_SETTING, "settings"},
      {KEY_GROUP, stored, settings},
      {KEY_WRAPS, published && number, "counters that are read"},
      {KEY_TWIN, published && point_is_float(point), "floats"},
      {KEY_WRITE_AS, point->writable && !command,
       "writable points that are not commands"},
      {KEY_REFRESH, fed, "points that the master feeds"},
      {KEY_DRIVES, point->writable && !command,
       "writable points that are not commands"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
    if (!scope_restrict(scope, rules[i].key, rules[i].applies, rules[i].whom))
      return false;
  return true;
}

static bool read_scale(const struct loader *loader, const struct scope *scope,
                       struct point *point) {
  const struct node *scale = scope->values[KEY_SCALE];
  point->scale = 1;
  point->vendor_scale =
      scale && scale->kind == NODE_TEXT && strcasecmp(scale->text, "dec1") == 0;
  if (point->vendor_scale ? !loader_need_vendor(loader, scale, VENDOR_HT)
                          : !scope_number(scope, KEY_SCALE, &point->scale))
    return false;
  if (point->scale == 0)
    return node_refuse(scale, scope->error,
                       "a scale of 0 makes every value the same");
  return scope_number(scope, KEY_SHIFT, &point->shift);
}

static bool read_wraps(const struct scope *scope, struct point *point) {
  const struct node *node = scope->values[KEY_WRAPS];
  if (!scope_number(scope, KEY_WRAPS, &point->wraps))
    return false;
  if (node && (point->wraps < 2 || point->wraps != trunc(point->wraps) ||
               point->wraps - 1 > coding_highest(point->encoding)))
    return node_refuse(node, scope->error,
                       "wraps: %s is not a count that %s reaches", node->text,
                       encoding_names[point->encoding]);
  return true;
}

static bool read_type(const struct scope *scope, struct point *point) {
  const struct node *node = scope->values[KEY_TYPE];
  point->type = point->encoding == ENCODING_BIT ? "bool" : "gauge";
  if (!node)
    return true;
  struct filled name;
  if (!scope_fill(scope, node, &name))
    return false;
  point->type = value_type_find(name.text, scope->error);
  return point->type || node_blame(node, scope->error);
}

static bool read_link(struct loader *loader, const struct scope *scope,
                      const struct node *node, enum link link,
                      struct draft *draft) {
  draft->links[link].node = node;
  return !node || loader_name(loader, scope, node, &draft->links[link].name);
}

/* A block may hold the very point that its default names. */
static bool read_key_link(struct loader *loader, const struct scope *scope,
                          enum key key, const struct node *node, enum link link,
                          struct draft *draft) {
  if (!read_link(loader, scope, node, link, draft))
    return false;
  if (draft->links[link].name == draft->point.name && !scope_owns(scope, key))
    draft->links[link].name = NULL;
  return true;
}

static bool read_origins(struct loader *loader, const struct scope *scope,
                         struct draft *draft) {
  const struct node *node = scope->values[KEY_DERIVED_FROM];
  bool list = node && node->kind == NODE_LIST;
  if (list && node->count > POINT_MAX_ORIGINS)
    return node_refuse(node, scope->error,
                       "\"derived_from\" lists more than %d points",
                       POINT_MAX_ORIGINS);
  for (size_t i = 0; i < (list ? node->count : 1); i++)
    if (!read_key_link(loader, scope, KEY_DERIVED_FROM,
                       list ? &node->items[i] : node,
                       (enum link)(LINK_NEED + NEED_DERIVED_FROM + i), draft))
      return false;
  return true;
}

static bool read_links(struct loader *loader, const struct scope *scope,
                       struct draft *draft) {
  static const struct {
    enum key key;
    enum link link;
  } links[] = {
      {KEY_TWIN, LINK_TWIN},
      {KEY_WRITE_AS, LINK_WRITE_AS},
      {KEY_REFRESH, LINK_REFRESH},
      {KEY_DRIVES, LINK_DRIVES},
      {KEY_VALID_IF, LINK_NEED + NEED_VALID_IF},
      {KEY_INVALID_IF, LINK_NEED + NEED_INVALID_IF},
  };
  for (size_t i = 0; i < ARRAY_SIZE(links); i++)
    if (!read_key_link(loader, scope, links[i].key, scope->values[links[i].key],
                       links[i].link, draft))
      return false;
  return read_origins(loader, scope, draft);
}

static bool read_limit(struct loader *loader, const struct scope *scope,
                       const struct node *node, enum link link,
                       struct draft *draft) {
  struct point *point = &draft->point;
  struct filled end;
  if (!scope_fill(scope, node, &end))
    return false;
  bool name = end.text[0] >= 'A';
  if (name && point->class == CLASS_COMMAND)
    return node_refuse(node, scope->error, "a command's range is two numbers");
  if (name)
    return read_link(loader, scope, node, link, draft);
  double *number = link == LINK_MIN ? &point->min.number : &point->max.number;
  end.node.key = "range";
  if (!node_to_number(&end.node, number, scope->error))
    return false;
  if (*number < coding_lowest(point->encoding) ||
      *number > coding_highest(point->encoding) ||
      (!point_is_float(point) && *number != trunc(*number)))
    return node_refuse(node, scope->error,
                       "range: %s cannot hold %s; a range is in wire units, "
                       "before the scale",
                       encoding_names[point->encoding], end.text);
  return true;
}

static bool read_range(struct loader *loader, const struct scope *scope,
                       struct draft *draft) {
  const struct node *range = scope->values[KEY_RANGE];
  struct point *point = &draft->point;
  point->min.number = -INFINITY;
  point->max.number = INFINITY;
  if (!range)
    return true;
  if (range->kind != NODE_LIST || range->count != 2)
    return node_refuse(range, scope->error, "a range is [MIN, MAX]%s",
                       range->count > 2 ? ", with decimal points, not commas"
                                        : "");
  if (!read_limit(loader, scope, &range->items[0], LINK_MIN, draft) ||
      !read_limit(loader, scope, &range->items[1], LINK_MAX, draft))
    return false;
  if (point->min.number > point->max.number)
    return node_refuse(range, scope->error,
                       "the range's minimum, %s, is above its maximum, %s",
                       range->items[0].text, range->items[1].text);
  return true;
}

static bool read_outside(struct loader *loader, const struct scope *scope,
                         struct point *point) {
  static const char *const keys[] = {"meaning", "quality", NULL};
  static const char *const qualities[] = {"uncertain", "bad", NULL};
  const struct node *node = scope->values[KEY_OUTSIDE];
  if (!node || node->kind != NODE_MAP)
    return !node || loader_text(loader, scope, node, &point->outside);
  int bad = 0;
  if (!node_check_keys(node, keys, scope->error) ||
      !node_require(node, "meaning", scope->error) ||
      !node_get_keyword(node, "quality", qualities, &bad, scope->error))
    return false;
  point->outside_is_bad = bad;
  return loader_text(loader, scope, node_get(node, "meaning"), &point->outside);
}

static bool read_texts(struct loader *loader, const struct scope *scope,
                       struct point *point) {
  const struct node *const *values = scope->values;
  return loader_text(loader, scope, values[KEY_DESCRIPTION],
                     &point->description) &&
         loader_text(loader, scope, values[KEY_UNIT], &point->unit) &&
         loader_text(loader, scope, values[KEY_MNEMONIC], &point->mnemonic) &&
         loader_text(loader, scope, values[KEY_GROUP], &point->group) &&
         read_outside(loader, scope, point);
}

static bool read_flags(const struct scope *scope, struct draft *draft) {
  struct point *point = &draft->point;
  point->has_quality |= point_doubts_outside(point) ||
                        draft->links[LINK_NEED + NEED_VALID_IF].name ||
                        draft->links[LINK_NEED + NEED_INVALID_IF].name ||
                        point->status_word ||
                        (point->class == CLASS_LIVE && point_is_float(point));
  point->has_quality &= is_published(point);
  return scope_boolean(scope, KEY_QUALITY, &point->has_quality) &&
         scope_boolean(scope, KEY_OPTIONAL, &point->optional) &&
         scope_boolean(scope, KEY_COMMUNICATION, &point->communication) &&
         scope_boolean(scope, KEY_DRIFTS, &point->drifts);
}

bool fields_read(struct loader *loader, struct scope *scope, long round,
                 long stride, struct draft *draft) {
  struct point *point = &draft->point;
  int class = CLASS_LIVE;
  if (!scope_keyword(scope, KEY_CLASS, class_names, &class))
    return false;
  point->class = (enum point_class) class;
  return place_read(loader, scope, round, stride, point) &&
         read_writable(loader, scope, point) && restrict_keys(scope, point) &&
         read_texts(loader, scope, point) && read_scale(loader, scope, point) &&
         read_wraps(scope, point) && read_type(scope, point) &&
         read_range(loader, scope, draft) && read_links(loader, scope, draft) &&
         meanings_read(loader, scope, point) && read_flags(scope, draft);
}
