/* Points that depend on points: no circle, and no chain without end. */
#include "model/loader/loader.h"

#include "base/text.h"

struct walk {
  const struct loader *loader;
  uint8_t *heights; /* by position: the longest chain from there; 0 if unseen */
  const struct point *path[LOADER_MAX_CHAIN];
};

static bool refuse(const struct walk *walk, const struct point *point) {
  const struct draft *draft =
      dictionary_get(&walk->loader->drafts_by_name, point->name);
  node_blame(draft->origin.entry, walk->loader->error);
  return node_name_subject("point", point->name, walk->loader->error);
}

static bool refuse_circle(const struct walk *walk, size_t first, size_t end) {
  char circle[400] = "";
  for (size_t i = first; i < end; i++)
    text_append(circle, sizeof(circle), "%s -> ", walk->path[i]->name);
  error_set(walk->loader->error, ERROR_INPUT,
            "it depends on itself, in a circle: %s%s", circle,
            walk->path[first]->name);
  return refuse(walk, walk->path[first]);
}

static bool descend(struct walk *walk, const struct point *point,
                    size_t depth) {
  for (size_t i = 0; i < depth; i++)
    if (walk->path[i] == point)
      return refuse_circle(walk, i, depth);
  const struct point *points = walk->loader->profile->points;
  uint8_t *height = &walk->heights[point - points];
  if (depth + (*height ? *height : 1U) > LOADER_MAX_CHAIN) {
    error_set(walk->loader->error, ERROR_INPUT,
              "it starts a circle, or a chain of more than %d points that each "
              "depend on the next",
              LOADER_MAX_CHAIN);
    return refuse(walk, depth > 0 ? walk->path[0] : point);
  }
  if (*height)
    return true;
  walk->path[depth] = point;
  uint8_t below = 0;
  for (enum need need = 0; need < NEED_COUNT; need++) {
    const struct point *other = point->needs[need];
    if (other && !descend(walk, other, depth + 1))
      return false;
    if (other && walk->heights[other - points] > below)
      below = walk->heights[other - points];
  }
  *height = (uint8_t)(below + 1);
  return true;
}

bool needs_check(struct loader *loader) {
  const struct profile *profile = loader->profile;
  struct walk walk = {
      .loader = loader,
      .heights =
          arena_take(&loader->scratch, profile->point_count, loader->error)};
  if (!walk.heights)
    return false;
  for (size_t i = 0; i < profile->point_count; i++)
    if (!descend(&walk, &profile->points[i], 0))
      return false;
  return true;
}
