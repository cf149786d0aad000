/* Settles the points: their final order, and what holds between them. */
#include "model/loader/loader.h"

#include "base/text.h"
#include "model/coding.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct point *point_at(const void *element) {
  return *(const struct point *const *)element;
}

static int compare_names(const void *a, const void *b) {
  return strcasecmp(point_at(a)->name, point_at(b)->name);
}

static int compare_addresses(const void *first, const void *second) {
  const struct point *a = point_at(first), *b = point_at(second);
  if (a->table != b->table)
    return a->table < b->table ? -1 : 1;
  if (a->address != b->address)
    return a->address < b->address ? -1 : 1;
  return (a > b) - (a < b);
}

static const struct point **sort(struct loader *loader,
                                 int (*compare)(const void *, const void *)) {
  const struct profile *profile = loader->profile;
  const struct point **sorted =
      arena_take(loader->arena, profile->point_count * sizeof(struct point *),
                 loader->error);
  if (!sorted)
    return NULL;
  for (size_t i = 0; i < profile->point_count; i++)
    sorted[i] = &profile->points[i];
  qsort(sorted, profile->point_count, sizeof(struct point *), compare);
  return sorted;
}

static const struct draft *draft_of(const struct loader *loader,
                                    const struct point *point) {
  return dictionary_get(&loader->drafts_by_name, point->name);
}

/* Why `target` cannot serve, or NULL. */
static const char *object_to(const struct loader *loader,
                             const struct point *point, enum link link,
                             const struct point *target) {
  if (target == point)
    return "the point itself";
  if (target->class == CLASS_COMMAND)
    return "a command";
  if (target->class == CLASS_SECRET)
    return "a secret";
  if (target->record_word >= 0)
    return "a field of a logger record";
  if (point_is_text(target))
    return "a text";
  if (link == LINK_RANGE_IF && !coding_can_hold(target, point->range_if.equals))
    return "never at the value of \"equals\"";
  if (link == LINK_TWIN &&
      (!point_is_float(target) || target->encoding == ENCODING_FLOAT16 ||
       target->encoding == point->encoding))
    return "not a float of the other precision";
  if (link == LINK_WRITE_AS && !target->writable)
    return "not writable";
  if (link == LINK_WRITE_AS && target->class != point->class &&
      (target->class == CLASS_SETTING || point->class == CLASS_SETTING))
    return "of another class, and a setting is written only as a setting";
  if (link == LINK_REFRESH && target->class != CLASS_SETTING)
    return "not a setting";
  if (link == LINK_DRIVES && target->class != CLASS_LIVE)
    return "not a live point";
  if (link == LINK_WRITE_AS && draft_of(loader, target)->links[link].name)
    return "itself dependent on another point in that way";
  return NULL;
}

static bool resolve(const struct loader *loader, const struct draft *draft,
                    struct point *point) {
  static const char *const keys[] = {"range",    "range",   "range_if", "twin",
                                     "write_as", "refresh", "drives"};
  const struct point **targets[] = {&point->min.point,      &point->max.point,
                                    &point->range_if.point, &point->twin,
                                    &point->write_as,       &point->refresh,
                                    &point->drives};
  for (enum link link = 0; link < LINK_COUNT; link++) {
    const char *name = draft->links[link].name;
    if (!name)
      continue;
    const struct point *target =
        profile_point(loader->profile, name, loader->error);
    const char *objection =
        target ? object_to(loader, point, link, target) : NULL;
    if (objection)
      error_set(loader->error, ERROR_INPUT, "\"%s\" is %s", name, objection);
    if (!target || objection) {
      error_prefix(loader->error, "%s",
                   link < LINK_NEED ? keys[link]
                                    : need_name((enum need)(link - LINK_NEED)));
      return node_blame(draft->links[link].node, loader->error);
    }
    *(link < LINK_NEED ? targets[link] : &point->needs[link - LINK_NEED]) =
        target;
  }
  return true;
}

static bool check_series(const struct loader *loader, const struct point *point,
                         const char *suffix) {
  char name[NAME_SIZE];
  text_format(name, sizeof(name), "%s%s", point->name, suffix);
  const struct draft *other = dictionary_get(&loader->drafts_by_name, name);
  return !other ||
         node_refuse(other->origin.entry, loader->error,
                     "the name \"%s\" is taken by a series of the point \"%s\"",
                     name, point->name);
}

static bool check_name(const struct loader *loader, const struct draft *draft) {
  const struct point *point = &draft->point;
  if (strcmp(point->name, "up") == 0 || strcmp(point->name, "requests") == 0)
    return node_refuse(draft->origin.entry, loader->error,
                       "the name \"%s\" is taken by a series that every "
                       "instrument has",
                       point->name);
  return check_series(loader, point, "_quality") &&
         (point->wraps == 0 || check_series(loader, point, "_total"));
}

static unsigned end_of(const struct point *point) {
  return point->address + point_width(point);
}

static bool refuse_overlap(const struct loader *loader,
                           const struct point *reader,
                           const struct point *shunned) {
  const struct node *entry = draft_of(loader, shunned)->origin.entry;
  node_refuse(draft_of(loader, reader)->origin.entry, loader->error,
              "reading it would also read the %s \"%s\" (%s:%u)",
              class_names[shunned->class], shunned->name, entry->file,
              entry->line);
  return node_name_subject("point", reader->name, loader->error);
}

/* Ordinary points, secrets and commands each keep to their own registers. */
static bool check_overlaps(const struct loader *loader) {
  const struct point *furthest[3] = {NULL};
  for (size_t i = 0; i < loader->profile->point_count; i++) {
    const struct point *point = loader->profile->by_address[i];
    if (point->record_word >= 0)
      continue;
    size_t kind = point->class == CLASS_COMMAND  ? 2
                  : point->class == CLASS_SECRET ? 1
                                                 : 0;
    for (size_t j = 0; j < ARRAY_SIZE(furthest); j++) {
      const struct point *other = furthest[j];
      if (other && other->table != point->table)
        furthest[j] = NULL;
      else if (other && j != kind && end_of(other) > point->address)
        return j < kind ? refuse_overlap(loader, other, point)
                        : refuse_overlap(loader, point, other);
    }
    if (!furthest[kind] || end_of(point) > end_of(furthest[kind]))
      furthest[kind] = point;
  }
  return true;
}

bool links_resolve(struct loader *loader) {
  struct profile *profile = loader->profile;
  struct point *points = arena_take(
      loader->arena, profile->point_count * sizeof(*points), loader->error);
  if (!points)
    return false;
  struct point *point = points;
  for (const struct draft *draft = loader->drafts; draft; draft = draft->next)
    *point++ = draft->point;
  profile->points = points;
  profile->by_address = sort(loader, compare_addresses);
  profile->storage->by_name = sort(loader, compare_names);
  if (!profile->by_address || !profile->storage->by_name)
    return false;

  point = points;
  for (const struct draft *draft = loader->drafts; draft; draft = draft->next) {
    if (!check_name(loader, draft))
      return false;
    if (!resolve(loader, draft, point++))
      return node_name_subject("point", draft->point.name, loader->error);
  }
  return check_overlaps(loader);
}
