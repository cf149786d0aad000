#include "plugins/thresholds.h"

#include "utils/avltree/avltree.h"
#include "utils_cache.h"
#include "utils_threshold.h"

#include <math.h>

static bool is_past(const threshold_t *threshold, double value, double min,
                    double max) {
  if (isnan(value) || (isnan(min) && isnan(max)))
    return false;
  bool outside = value < min || value > max;
  return threshold->flags & UT_FLAG_INVERT ? !outside : outside;
}

/* Hysteresis only keeps an alarm for longer, so it is left out. */
static enum severity judge(const threshold_t *threshold,
                           const data_source_t *source, double value) {
  if (threshold->data_source[0] &&
      strcmp(threshold->data_source, source->name) != 0)
    return SEVERITY_NONE;
  if (threshold->flags & UT_FLAG_PERCENTAGE)
    value = value == 0 ? NAN : 100; /* of the sum of its one data source */
  if (is_past(threshold, value, threshold->failure_min, threshold->failure_max))
    return SEVERITY_FAILURE;
  return is_past(threshold, value, threshold->warning_min,
                 threshold->warning_max)
             ? SEVERITY_WARNING
             : SEVERITY_NONE;
}

static enum severity standing(const data_set_t *set, const value_list_t *list) {
  switch (uc_get_state(set, list)) {
  case STATE_OKAY:
    return SEVERITY_NONE;
  case STATE_WARNING:
    return SEVERITY_WARNING;
  default:
    return SEVERITY_FAILURE;
  }
}

bool thresholds_are_configured(void) { return threshold_tree != NULL; }

struct threshold_view thresholds_view(const value_list_t *list) {
  struct threshold_view view = {0};
  /* Thresholds are made with the configuration, and never freed. */
  pthread_mutex_lock(&threshold_lock);
  const threshold_t *threshold = threshold_search(list);
  pthread_mutex_unlock(&threshold_lock);
  const data_set_t *set = threshold ? plugin_get_ds(list->type) : NULL;
  if (!set)
    return view;
  view.exists = true;
  view.standing = standing(set, list);

  /* A counter is judged by its rate, which is not known here. */
  const data_source_t *source = &set->ds[0];
  double value = source->type == DS_TYPE_GAUGE ? list->values[0].gauge : NAN;
  if (value < source->min || value > source->max)
    value = NAN;
  for (; threshold; threshold = threshold->next) {
    enum severity verdict = judge(threshold, source, value);
    view.verdict = verdict > view.verdict ? verdict : view.verdict;
  }
  return view;
}
