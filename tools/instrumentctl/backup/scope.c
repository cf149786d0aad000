#include "tools/instrumentctl/backup/scope.h"

#include <fnmatch.h>

static bool matches(const char *pattern, const struct point *point) {
  return fnmatch(pattern, point->name, FNM_CASEFOLD) == 0 ||
         fnmatch(pattern, setting_section(point), FNM_CASEFOLD) == 0 ||
         (point->group[0] && fnmatch(pattern, point->group, FNM_CASEFOLD) == 0);
}

static bool matches_any(const struct options *options,
                        const struct point *point) {
  const char *pattern;
  size_t count = 0;
  while ((pattern = options_value_at(options, "only", count++)))
    if (matches(pattern, point))
      return true;
  return count == 1;
}

/* The flag that the point needs and that was not given, or NULL. */
static const char *missing_flag(const struct options *options,
                                const struct point *point) {
  if (point->class == CLASS_SECRET && !options_has(options, "secrets"))
    return "secrets";
  if (point->communication && !options_has(options, "communication"))
    return "communication";
  return NULL;
}

static bool check_pattern(const struct inventory *settings,
                          const struct options *options, const char *pattern,
                          const char *file, struct error *error) {
  struct nearest nearest = {.word = pattern};
  const char *flag = NULL;
  bool known = false;
  for (size_t i = 0; i < settings->count; i++) {
    const struct setting *setting = &settings->items[i];
    if (!setting_is_kept(setting->point))
      continue;
    nearest_offer(&nearest, setting_section(setting->point));
    nearest_offer(&nearest, setting->point->name);
    if (!matches(pattern, setting->point))
      continue;
    if (setting->chosen)
      return true;
    known = true;
    if (!file || setting->node)
      flag = missing_flag(options, setting->point);
  }
  if (flag)
    return error_set(error, ERROR_INPUT, "--only %s needs --%s as well",
                     pattern, flag);
  if (known)
    return error_set(error, ERROR_INPUT, "%s has nothing for --only %s", file,
                     pattern);
  nearest_refuse(&nearest, "section or setting", error);
  return error_prefix(error, "--only");
}

bool scope_apply(struct inventory *settings, const struct options *options,
                 const char *file, struct error *error) {
  size_t secrets = 0, communication = 0;
  for (size_t i = 0; i < settings->count; i++) {
    struct setting *setting = &settings->items[i];
    const struct point *point = setting->point;
    if (!setting_is_kept(point) || (file && !setting->node) ||
        !matches_any(options, point))
      continue;
    setting->chosen = !missing_flag(options, point);
    secrets += !setting->chosen && point->class == CLASS_SECRET;
    communication += !setting->chosen && point->communication;
  }

  const char *pattern;
  for (size_t i = 0; (pattern = options_value_at(options, "only", i)); i++)
    if (!check_pattern(settings, options, pattern, file, error))
      return false;
  if (file && secrets > 0)
    terminal_say("the passwords in %s are left out; --secrets includes them",
                 file);
  if (file && communication > 0)
    terminal_say("the communication settings in %s are left out; "
                 "--communication includes them",
                 file);
  return true;
}
