/* Blocks that are read whole and written whole. */
#include "model/loader/loader.h"

#include <stdlib.h>

bool together_open(struct loader *loader, struct scope *scope) {
  bool wanted = false;
  if (!scope_boolean(scope, KEY_TOGETHER, &wanted))
    return false;
  if (!wanted || scope->group)
    return true;
  struct group group = {.entry = scope->entry, .next = loader->groups};
  scope->group =
      arena_copy(&loader->scratch, &group, sizeof(group), loader->error);
  if (!scope->group)
    return false;
  loader->groups = scope->group;
  loader->group_count++;
  return true;
}

static unsigned end_of(const struct point *point) {
  return point->address + point_width(point);
}

bool together_add(const struct scope *scope, const struct point *point) {
  struct group *group = scope->group;
  if (!group)
    return true;
  if (!point_is_readable(point))
    return node_refuse(scope->entry, scope->error,
                       "a command or a field of a logger record cannot be in a "
                       "block with \"together\", which is read whole");
  if (group->end > 0 && group->table != point->table)
    return node_refuse(scope->entry, scope->error,
                       "a block with \"together\" lies in one table, and this "
                       "one began in \"%s\"",
                       table_names[group->table]);
  if (group->end == 0 || point->address < group->start)
    group->start = point->address;
  if (end_of(point) > group->end)
    group->end = end_of(point);
  group->table = point->table;
  return true;
}

static int compare_groups(const void *left, const void *right) {
  const struct group *a = left, *b = right;
  return a->table != b->table ? (int)a->table - (int)b->table
                              : (int)a->start - (int)b->start;
}

static bool check_size(const struct loader *loader, const struct group *group,
                       bool written) {
  const struct profile *profile = loader->profile;
  unsigned limit = !written                  ? profile->max_read[group->table]
                   : profile->write_multiple ? profile->max_write
                                             : 1;
  if (limit > POINT_MAX_LENGTH)
    limit = POINT_MAX_LENGTH;
  return group->end - group->start <= limit ||
         node_refuse(group->entry, loader->error,
                     "together: the block's %u addresses are more than one %s "
                     "can take (%u)",
                     group->end - group->start, written ? "write" : "read",
                     limit);
}

/* `first` is the group's first point so far, or NULL. */
static bool admit(const struct loader *loader, const struct group *group,
                  const struct point *first, struct point *point) {
  const char *objection = NULL;
  if (point->address < group->start || end_of(point) > group->end)
    objection = "lies only partly in it";
  else if (point->class == CLASS_COMMAND)
    objection = "is a command, and is never read";
  else if (first &&
           (first->class == CLASS_SECRET) != (point->class == CLASS_SECRET))
    objection = "would be read with a point of which only one is a secret";
  if (objection)
    return node_refuse(group->entry, loader->error,
                       "together: the block covers \"%s\", which %s",
                       point->name, objection);
  point->together.address = (uint16_t)group->start;
  point->together.count = (uint16_t)(group->end - group->start);
  return !point->writable || check_size(loader, group, true);
}

/* `*next` is the first point, by address, that may reach into the group. */
static bool settle(const struct loader *loader, const struct group *group,
                   size_t *next) {
  const struct profile *profile = loader->profile;
  const struct point *first = NULL;
  for (; *next < profile->point_count; ++*next) {
    struct point *point = (struct point *)profile->by_address[*next];
    if (point->table > group->table ||
        (point->table == group->table && point->address >= group->end))
      break;
    if (point->table < group->table || end_of(point) <= group->start ||
        point->record_word >= 0)
      continue;
    if (!admit(loader, group, first, point))
      return false;
    first = first ? first : point;
  }
  return check_size(loader, group, false);
}

bool together_settle(struct loader *loader) {
  struct group *sorted = arena_take(
      &loader->scratch, loader->group_count * sizeof(*sorted), loader->error);
  if (!sorted)
    return false;
  size_t count = 0, next = 0;
  for (const struct group *group = loader->groups; group; group = group->next)
    sorted[count++] = *group;
  qsort(sorted, count, sizeof(*sorted), compare_groups);
  for (size_t i = 0; i < count; i++) {
    const struct group *group = &sorted[i];
    bool overlaps = i > 0 && group[-1].table == group->table &&
                    group[-1].end > group->start;
    /* A file may give an included block again. */
    if (overlaps && compare_groups(group - 1, group) == 0 &&
        group[-1].end == group->end)
      continue;
    if (overlaps)
      return node_refuse(group->entry, loader->error,
                         "together: the block overlaps the one at %s:%u",
                         group[-1].entry->file, group[-1].entry->line);
    if (!settle(loader, group, &next))
      return false;
  }
  return true;
}
