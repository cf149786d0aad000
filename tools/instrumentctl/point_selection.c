#include "tools/instrumentctl/point_selection.h"

#include "base/text.h"
#include "model/mnemonic.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

struct picker {
  struct selection *selection;
  const struct profile *profile;
  bool *taken;
};

static void take(struct picker *picker, const struct point *point) {
  bool *taken = &picker->taken[point - picker->profile->points];
  if (!*taken)
    picker->selection->points[picker->selection->count++] = point;
  *taken = true;
  picker->selection->has_secret |= point->class == CLASS_SECRET;
}

static bool may_match_glob(const struct point *point) {
  return point_is_readable(point) && point->class != CLASS_SECRET &&
         !point->optional;
}

static bool take_glob(struct picker *picker, const char *glob,
                      struct error *error) {
  const struct profile *profile = picker->profile;
  struct nearest nearest = {.word = glob};
  bool found = false;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (may_match_glob(point) &&
        fnmatch(glob, point->name, FNM_CASEFOLD) == 0) {
      take(picker, point);
      found = true;
    } else if (!found && point_is_readable(point)) {
      nearest_offer(&nearest, point->name);
    }
  }
  return found || nearest_refuse(&nearest, "point", error);
}

const struct point *selection_find(const struct profile *profile,
                                   const char *name, struct error *error) {
  const struct point *point = profile_point(profile, name, NULL);
  if (!point)
    point = mnemonic_point(profile, name);
  if (point || mnemonic_explain(profile, name, error))
    return point;
  return profile_point(profile, name, error);
}

static bool take_name(struct picker *picker, const char *name,
                      struct error *error) {
  const struct point *point = selection_find(picker->profile, name, error);
  if (!point)
    return false;
  if (point->class == CLASS_COMMAND)
    return error_set(error, ERROR_INPUT,
                     "%s is a command, with no value to read; see "
                     "\"instrumentctl run\"",
                     point->name);
  if (!point_is_readable(point))
    return error_set(error, ERROR_INPUT,
                     "%s is a field of the logger; see \"instrumentctl "
                     "datalog\"",
                     point->name);
  take(picker, point);
  return true;
}

static bool take_live(struct picker *picker, struct error *error) {
  const struct profile *profile = picker->profile;
  for (size_t i = 0; i < profile->point_count; i++)
    if (profile->points[i].class == CLASS_LIVE &&
        may_match_glob(&profile->points[i]))
      take(picker, &profile->points[i]);
  return picker->selection->count > 0 ||
         error_set(error, ERROR_INPUT,
                   "the model %s has no live points; name some", profile->name);
}

bool selection_make(struct selection *selection, const struct profile *profile,
                    const char *const *words, size_t word_count,
                    struct error *error) {
  size_t room = profile->point_count + 1;
  *selection =
      (struct selection){.points = calloc(room, sizeof(const struct point *))};
  struct picker picker = {selection, profile, calloc(room, sizeof(bool))};
  bool made = selection->points && picker.taken;
  if (!made)
    error_no_memory(error);
  else if (word_count == 0)
    made = take_live(&picker, error);
  for (size_t i = 0; made && i < word_count; i++)
    made = strpbrk(words[i], "*?[") ? take_glob(&picker, words[i], error)
                                    : take_name(&picker, words[i], error);
  free(picker.taken);
  return made;
}

void selection_finish(struct selection *selection) {
  free(selection->points);
  *selection = (struct selection){0};
}
