/* The keys of one point that speak of its values: scale, range and wrap. */
#include "model/loader/loader.h"

#include "model/coding.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool read_scale_point(struct loader *loader, const struct scope *scope,
                             struct draft *draft) {
  static const char *const keys[] = {"decimals", "exponent", NULL};
  const struct node *map = scope->values[KEY_SCALE];
  if (!node_check_keys(map, keys, scope->error))
    return false;
  if (map->count != 1)
    return node_refuse(
        map, scope->error,
        "a scale is a number, {decimals: POINT} or {exponent: POINT}");
  enum need need = node_get(map, "decimals") ? NEED_DECIMALS : NEED_EXPONENT;
  return link_read(loader, scope, KEY_SCALE, &map->items[0],
                   (enum link)(LINK_NEED + need), draft);
}

static bool read_scale(struct loader *loader, const struct scope *scope,
                       struct draft *draft) {
  const struct node *scale = scope->values[KEY_SCALE];
  struct point *point = &draft->point;
  point->scale = 1;
  if (scale && scale->kind == NODE_MAP)
    return read_scale_point(loader, scope, draft);
  point->vendor_scale =
      scale && scale->kind == NODE_TEXT && strcasecmp(scale->text, "dec1") == 0;
  if (point->vendor_scale)
    return loader_need_vendor(loader, scale, VENDOR_HT);
  return scope_number(scope, KEY_SCALE, &point->scale) &&
         (point->scale != 0 ||
          node_refuse(scale, scope->error,
                      "a scale of 0 makes every value the same"));
}

static bool read_wraps(const struct scope *scope, struct point *point) {
  const struct node *node = scope->values[KEY_WRAPS];
  if (!scope_number(scope, KEY_WRAPS, &point->wraps) ||
      (node && !node_check_not_thousands(node, scope->error)))
    return false;
  if (node && (point->wraps < 2 || point->wraps != trunc(point->wraps) ||
               point->wraps - 1 > coding_top(point)))
    return node_refuse(node, scope->error,
                       "wraps: %s is not a count that %s reaches", node->text,
                       coding_name(point));
  return true;
}

static bool read_wire(struct filled *end, const struct point *point,
                      double *number, struct error *error) {
  end->node.key = "range";
  if (!node_to_number(&end->node, number, error) ||
      (!point_is_float(point) && !node_check_not_thousands(&end->node, error)))
    return false;
  if (encoding_family(point->encoding) == FAMILY_BCD &&
      strpbrk(end->text, "xX"))
    return node_refuse(
        &end->node, error,
        "range: give the digits of BCD as a decimal number, not as %s",
        end->text);
  if (*number < coding_lowest(point->encoding) || *number > coding_top(point) ||
      (!point_is_float(point) && *number != trunc(*number)))
    return node_refuse(
        &end->node, error,
        "range: %s cannot hold %s; a range is in wire units, before the scale",
        coding_name(point), end->text);
  return true;
}

/* `ends` are its minimum and maximum. With `may_name`, either may be a point.
 */
static bool read_ends(struct loader *loader, const struct scope *scope,
                      const struct node *range, bool may_name,
                      double *const ends[2], struct draft *draft) {
  if (range->kind != NODE_LIST || range->count != 2)
    return node_refuse(range, scope->error, "a range is [MIN, MAX]%s",
                       range->count > 2 ? ", with decimal points, not commas"
                                        : "");
  for (size_t i = 0; i < 2; i++) {
    const struct node *node = &range->items[i];
    enum link link = i == 0 ? LINK_MIN : LINK_MAX;
    struct filled end;
    if (!scope_fill(scope, node, &end))
      return false;
    bool is_name = may_name && end.text[0] >= 'A';
    if (is_name && draft->point.class == CLASS_COMMAND)
      return node_refuse(node, scope->error,
                         "a command's range is two numbers");
    if (is_name)
      draft->links[link].node = node;
    if (is_name ? !loader_name(loader, scope, node, &draft->links[link].name)
                : !read_wire(&end, &draft->point, ends[i], scope->error))
      return false;
  }
  return *ends[0] <= *ends[1] ||
         node_refuse(range, scope->error,
                     "the range's minimum, %s, is above its maximum, %s",
                     range->items[0].text, range->items[1].text);
}

static bool read_range(struct loader *loader, const struct scope *scope,
                       struct draft *draft) {
  const struct node *range = scope->values[KEY_RANGE];
  struct point *point = &draft->point;
  point->min.number = -INFINITY;
  point->max.number = INFINITY;
  return !range ||
         read_ends(loader, scope, range, true,
                   (double *[]){&point->min.number, &point->max.number}, draft);
}

static bool read_range_if(struct loader *loader, const struct scope *scope,
                          struct draft *draft) {
  static const char *const keys[] = {"point", "equals", "range", NULL};
  const struct node *map = scope->values[KEY_RANGE_IF];
  struct point *point = &draft->point;
  if (!map)
    return true;
  if (!node_check_keys(map, keys, scope->error))
    return false;
  for (const char *const *key = keys; *key; key++)
    if (!node_require(map, *key, scope->error))
      return false;
  return link_read(loader, scope, KEY_RANGE_IF, node_get(map, "point"),
                   LINK_RANGE_IF, draft) &&
         node_to_number(node_get(map, "equals"), &point->range_if.equals,
                        scope->error) &&
         read_ends(loader, scope, node_get(map, "range"), false,
                   (double *[]){&point->range_if.min, &point->range_if.max},
                   draft);
}

bool values_read(struct loader *loader, const struct scope *scope,
                 struct draft *draft) {
  return read_scale(loader, scope, draft) &&
         scope_number(scope, KEY_SHIFT, &draft->point.shift) &&
         read_wraps(scope, &draft->point) && read_range(loader, scope, draft) &&
         read_range_if(loader, scope, draft);
}
