/* The keys of one point: which apply to it, and those that need no file of
 * their own. */
#include "model/loader/loader.h"

#include "base/text.h"

#include "model/value_type.h"

static bool is_published(const struct point *point) {
  return point->class != CLASS_COMMAND && point->class != CLASS_SECRET &&
         !point_is_text(point);
}

/* Why no write could set the point, or NULL. */
static const char *why_read_only(const struct scope *scope,
                                 const struct point *point) {
  if ((point->table != TABLE_HOLDING && point->table != TABLE_COIL) ||
      point->record_word >= 0)
    return "only holding registers and coils are writable";
  if (point_is_text(point))
    return "a text is only read";
  if (scope->values[KEY_PLUS] && point->class != CLASS_COMMAND)
    return "a sum is only read, since it could be split in many ways";
  return NULL;
}

static bool read_writable(const struct loader *loader, struct scope *scope,
                          struct point *point) {
  const char *obstacle = why_read_only(scope, point);
  bool possible = !obstacle;
  bool needed = point->class == CLASS_COMMAND || point->class == CLASS_INPUT;
  bool wanted = point->class != CLASS_LIVE;
  if (!scope_boolean(scope, KEY_WRITABLE, &wanted))
    return false;
  point->writable = possible && (wanted || needed);
  if (needed && !possible)
    return node_refuse(scope->entry, scope->error,
                       "class %s is written, but %s", class_names[point->class],
                       obstacle);
  if (scope_owns(scope, KEY_WRITABLE) && point->writable != wanted)
    return node_refuse(scope->values[KEY_WRITABLE], scope->error, "%s",
                       obstacle ? obstacle
                                : "a command or an input is always writable");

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
  static const char readings[] =
      "points that are not commands, secrets or texts";
  static const char values[] = "points that are not commands or texts";
  static const char numbers[] = "numbers, not bits, texts or commands";
  static const char written[] = "writable points that are not commands";
  static const char settings[] = "settings and secrets";
  bool command = point->class == CLASS_COMMAND;
  bool published = is_published(point);
  bool text = point_is_text(point);
  bool number = !command && !text && point->encoding != ENCODING_BIT;
  bool stored = point->class == CLASS_SETTING || point->class == CLASS_SECRET;
  bool fed = point->writable && published && point->class != CLASS_SETTING;
  const struct {
    enum key key;
    bool applies;
    const char *whom;
  } rules[] = {
      {KEY_SCALE, number, numbers},
      {KEY_SHIFT, number, numbers},
      {KEY_TYPE, published, readings},
      {KEY_FAULTS, !command && !text, values},
      {KEY_RANGE, !text, "numbers"},
      {KEY_CODES, !text, "numbers"},
      {KEY_RANGE_IF, point->writable && !command, written},
      {KEY_NEGATIVE_IF, number, numbers},
      {KEY_PLUS, number, numbers},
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
      {KEY_TWIN,
       published && point_is_float(point) &&
           point->encoding != ENCODING_FLOAT16,
       "float32 and float64"},
      {KEY_WRITE_AS, point->writable && !command, written},
      {KEY_REFRESH, fed, "points that the master feeds"},
      {KEY_DRIVES, point->writable && !command, written},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
    if (!scope_restrict(scope, rules[i].key, rules[i].applies, rules[i].whom))
      return false;
  return true;
}

/* Only collectd knows the types of a user's own TypesDB. */
static bool read_type(struct loader *loader, const struct scope *scope,
                      struct point *point) {
  const struct node *node = scope->values[KEY_TYPE];
  point->type = point->encoding == ENCODING_BIT ? "bool" : "gauge";
  if (!node)
    return true;
  struct filled name;

  if (!scope_fill(scope, node, &name))
    return false;
  point->type = value_type_find(name.text);
  if (point->type)
    return true;
  if (!value_type_is_name(name.text))
    return node_refuse(
        node, scope->error,
        "the type \"%.64s\" must be 1 to %d letters, digits and _", name.text,
        NAME_MAX_BYTES);
  const char *guess = value_type_guess(name.text);
  return loader_store_text(loader, name.text, &point->type) &&
         loader_hint(loader, point->type, node,
                     "\"%s\" is none of collectd's own types with one value, "
                     "so a TypesDB of yours must have it%s%s%s",
                     name.text, guess ? "; did you mean \"" : "",
                     guess ? guess : "", guess ? "\"?" : "");
}

/* A total or a logger record is worked out from the point's registers alone. */
static bool check_alone(const struct scope *scope, const struct draft *draft) {
  const struct point *point = &draft->point;
  for (enum need need = 0; need <= NEED_PLUS; need++) {
    const struct node *node = draft->links[LINK_NEED + need].node;
    const char *other = point->wraps != 0         ? "wraps"
                        : point->record_word >= 0 ? "record_word"
                        : need == NEED_NEGATIVE_IF && point->shift != 0
                            ? "shift"
                            : NULL;
    if (draft->links[LINK_NEED + need].name && other)
      return node_refuse(
          node, scope->error, "\"%s\" does not go with \"%s\"%s",
          need_name(need), other,
          point->wraps != 0
              ? ", whose total counts wire steps of one size; publish the "
                "reading alone, or with \"type: derive\""
              : "");
  }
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
  point->has_quality |= point_doubts_outside(point) || point->status_word ||
                        (point->class == CLASS_LIVE &&
                         (point_is_float(point) ||
                          encoding_family(point->encoding) == FAMILY_BCD));
  for (enum need need = 0; need < NEED_DERIVED_FROM; need++)
    point->has_quality |= draft->links[LINK_NEED + need].name != NULL;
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
         read_texts(loader, scope, point) &&
         values_read(loader, scope, draft) && read_type(loader, scope, point) &&
         links_read(loader, scope, draft) && check_alone(scope, draft) &&
         meanings_read(loader, scope, point) && read_flags(scope, draft);
}
