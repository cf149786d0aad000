#include "instrument/series.h"

#include "instrument/health.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What the configuration says about one point of the profile. */
struct choice {
  bool chosen, watched;
  const struct point_settings *block;
};

static struct choice *choose_point(const struct profile *profile,
                                   struct choice *choices, const char *name,
                                   struct error *error) {
  const struct point *point = profile_point(profile, name, error);
  if (!point)
    return NULL;
  const char *reason =
      point->class == CLASS_SECRET    ? "is a password, and is never published"
      : point->class == CLASS_COMMAND ? "is a command, and has no value"
      : point_is_text(point)      ? "is a text, which only instrumentctl shows"
      : !point_is_readable(point) ? "comes from the logger: use Datalog true"
                                  : NULL;
  if (reason) {
    error_set(error, ERROR_INPUT, "%s %s", point->name, reason);
    return NULL;
  }
  struct choice *choice = &choices[point - profile->points];
  choice->chosen = true;
  return choice;
}

static bool is_default(const struct point *point) {
  return point->class == CLASS_LIVE && !point->optional &&
         point_is_readable(point) && !point_is_text(point);
}

static bool is_setting(const struct point *point) {
  return point->class == CLASS_SETTING && !point_is_text(point);
}

static bool choose_matches(const struct profile *profile,
                           struct choice *choices, const char *glob,
                           bool (*is_eligible)(const struct point *)) {
  bool any = false;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (is_eligible(point) && fnmatch(glob, point->name, FNM_CASEFOLD) == 0)
      any = choices[i].chosen = true;
  }
  return any;
}

/* A glob takes settings only if it matches no live point, or "*" would. */
static bool choose_word(const struct profile *profile, struct choice *choices,
                        const char *word, struct error *error) {
  if (!strpbrk(word, "*?["))
    return choose_point(profile, choices, word, error) != NULL;
  if (choose_matches(profile, choices, word, is_default) ||
      choose_matches(profile, choices, word, is_setting))
    return true;
  struct nearest nearest = {.word = word, .best = NULL};
  for (size_t i = 0; i < profile->point_count; i++)
    if (is_default(&profile->points[i]) || is_setting(&profile->points[i]))
      nearest_offer(&nearest, profile->points[i].name);
  return nearest_refuse(&nearest, "point", error);
}

static bool choose_all(const struct profile *profile,
                       const struct instrument_settings *settings,
                       struct choice *choices, struct error *error) {
  if (settings->collect_count == 0)
    choose_matches(profile, choices, "*", is_default);
  for (size_t i = 0; i < settings->collect_count; i++)
    if (!choose_word(profile, choices, settings->collect[i], error))
      return error_prefix(error, "Collect");

  for (size_t i = 0; i < settings->point_count; i++) {
    const struct point_settings *block = &settings->points[i];
    struct choice *choice = choose_point(profile, choices, block->point, error);
    if (choice && choice->block)
      error_set(error, ERROR_INPUT, "duplicate block for this point");
    else if (choice && (!block->name || text_check_name(block->name, error)))
      choice->block = block;
    if (!choice || choice->block != block)
      return error_prefix(error, "<Point \"%s\">", block->point);
  }
  return true;
}

static bool has_alarm(const struct point *point) {
  return point->alarm || point->status_word;
}

bool series_has_alarm(const struct series *series) {
  return has_alarm(series->point);
}

/* A twin has the same alarm, so one of the two is enough. */
static bool needs_watching(const struct profile *profile,
                           const struct choice *choices,
                           const struct point *point) {
  if (choices[point - profile->points].chosen ||
      (point->twin && choices[point->twin - profile->points].chosen))
    return false;
  return point->alarm ? point_is_readable(point) && point->class != CLASS_SECRET
                      : has_alarm(point) && is_default(point);
}

static bool add_series(struct instrument *instrument, const struct point *point,
                       const struct choice *choice, struct error *error) {
  static const struct point_settings plain = {0};
  const struct point_settings *block = choice->block ? choice->block : &plain;
  struct series *series =
      &instrument->series[instrument->series_count + instrument->watched_count];
  instrument->series_count += choice->chosen;
  instrument->watched_count += choice->watched;
  *series = (struct series){
      .point = point,
      .name = point->name,
      .type = point->type,
      .stock = block->stock,
      .scale = block->scale != 0 ? block->scale : 1,
      .shift = block->shift,
      .interval_us =
          block->interval_us ? block->interval_us : instrument->interval_us,
      .last = reading_without_value(FINDING_UNREAD, QUALITY_ABSENT,
                                    SEVERITY_NONE, 0),
      .type_min = NAN,
      .type_max = NAN,
      .shows_quality = point->has_quality,
      .collected = choice->chosen,
  };
  if (block->name)
    series->name = block->stock ? block->name : strdup(block->name);
  if (block->type || block->stock)
    series->type = block->stock ? block->stock->type : strdup(block->type);
  return (series->name && series->type) || error_no_memory(error);
}

static int compare_series(const void *left, const void *right, void *context) {
  const struct series *a = left, *b = right;
  int64_t own_us = ((const struct instrument *)context)->interval_us;
  if (a->interval_us == b->interval_us)
    return a->point < b->point ? -1 : a->point > b->point;
  if (a->interval_us == own_us || b->interval_us == own_us)
    return a->interval_us == own_us ? -1 : 1;
  return a->interval_us < b->interval_us ? -1 : 1;
}

static bool check_choices(const struct instrument *instrument,
                          const struct choice *choices, struct error *error) {
  const struct profile *profile = instrument->profile;
  bool any_chosen = false, any_alarm = false;
  for (size_t i = 0; i < profile->point_count; i++) {
    any_chosen = any_chosen || choices[i].chosen;
    any_alarm = any_alarm || choices[i].watched ||
                (choices[i].chosen && has_alarm(&profile->points[i]));
  }
  if (!any_chosen)
    return error_set(error, ERROR_INPUT,
                     "the model %s has no live point; name some with Collect",
                     profile->name);
  return any_alarm || !instrument->alarm_interval_us ||
         error_set(error, ERROR_INPUT,
                   "AlarmInterval: there is no alarm to look at; the model %s "
                   "has none, or Collect and Alarms false leave them out",
                   profile->name);
}

static bool add_all(struct instrument *instrument, const struct choice *choices,
                    struct error *error) {
  const struct profile *profile = instrument->profile;
  size_t count = 0;
  for (size_t i = 0; i < profile->point_count; i++)
    count += choices[i].chosen || choices[i].watched;
  instrument->series = calloc(count + 1, sizeof(*instrument->series));
  if (!instrument->series)
    return error_no_memory(error);
  bool ok = true;
  for (size_t i = 0; ok && i < profile->point_count; i++)
    if (choices[i].chosen)
      ok = add_series(instrument, &profile->points[i], &choices[i], error);
  qsort_r(instrument->series, instrument->series_count, sizeof(struct series),
          compare_series, instrument);
  for (size_t i = 0; ok && i < profile->point_count; i++)
    if (choices[i].watched)
      ok = add_series(instrument, &profile->points[i], &choices[i], error);
  return ok;
}

bool series_choose(struct instrument *instrument,
                   const struct instrument_settings *settings,
                   struct error *error) {
  const struct profile *profile = instrument->profile;
  struct choice *choices = calloc(profile->point_count + 1, sizeof(*choices));
  if (!choices)
    return error_no_memory(error);
  bool ok = choose_all(profile, settings, choices, error);
  for (size_t i = 0; i < profile->point_count; i++)
    choices[i].watched = !settings->only_collected_alarms &&
                         needs_watching(profile, choices, &profile->points[i]);
  ok = ok && check_choices(instrument, choices, error) &&
       add_all(instrument, choices, error);
  free(choices);
  return ok;
}

void series_free(struct instrument *instrument) {
  for (size_t i = 0; i < instrument->series_count + instrument->watched_count;
       i++) {
    struct series *series = &instrument->series[i];
    if (!series->stock && series->name != series->point->name)
      free((char *)series->name);
    if (!series->stock && series->type != series->point->type)
      free((char *)series->type);
  }
  free(instrument->series);
}

struct identifier series_identifier(const struct instrument *instrument,
                                    const struct series *series) {
  if (!series->stock)
    return instrument_identifier(instrument, series->type, series->name);
  return (struct identifier){instrument->hostname, STOCK_PLUGIN,
                             instrument->stock.instance, series->type,
                             series->stock->instance};
}

struct identifier series_quality_identifier(const struct instrument *instrument,
                                            const struct series *series,
                                            char name[SERIES_NAME_SIZE]) {
  stpcpy(stpcpy(name, series->name), QUALITY_SUFFIX);
  return instrument_identifier(instrument, QUALITY_TYPE, name);
}

bool series_publishes(const struct series *series, const char *type,
                      const char *name) {
  size_t length = strlen(series->name);
  if (strncmp(name, series->name, length) != 0)
    return false;
  if (name[length] == '\0')
    return !series->stock && strcmp(type, series->type) == 0;
  return strcmp(name + length, QUALITY_SUFFIX) == 0 &&
         strcmp(type, QUALITY_TYPE) == 0;
}

bool series_is_reserved(const struct instrument *instrument, const char *type,
                        const char *name) {
  const struct extension *extension = &instrument->extension;
  return health_publishes(type, name) ||
         extension->publishes(extension->context, type, name);
}

/* One name with two types would still share its quality series. */
static bool clash(const struct series *a, const struct series *b) {
  return strcmp(a->name, b->name) == 0 ||
         series_publishes(a, b->type, b->name) ||
         series_publishes(b, a->type, a->name);
}

bool series_check_identifiers(const struct instrument *instrument,
                              struct error *error) {
  for (size_t i = 0; i < instrument->series_count; i++) {
    const struct series *series = &instrument->series[i];
    if (series_is_reserved(instrument, series->type, series->name))
      return error_set(error, ERROR_INPUT,
                       "duplicate identifier: the plugin itself publishes "
                       "%s-%s; give %s another Name",
                       series->type, series->name, series->point->name);
    /* The profile's own names are known to differ. */
    if (series->name == series->point->name &&
        series->type == series->point->type)
      continue;
    for (size_t j = 0; j < instrument->series_count; j++)
      if (j != i && clash(series, &instrument->series[j]))
        return error_set(error, ERROR_INPUT,
                         "duplicate identifier: the name \"%s\" of %s clashes "
                         "with the series of %s",
                         series->name, series->point->name,
                         instrument->series[j].point->name);
  }
  return true;
}
