#include "plugins/series_types.h"

#include "collectd.h"

#include "plugin.h"

static bool resolve(struct series *series, struct error *error) {
  const char *type = series->type;
  static const char *const usual[] = {
      "bool",     "count",       "current",   "derive",   "duration", "energy",
      "flow",     "gauge",       "frequency", "humidity", "percent",  "power",
      "pressure", "temperature", "timeleft",  "voltage"};
  const data_set_t *set = plugin_get_ds(type);
  if (set && set->ds[0].type == DS_TYPE_GAUGE) {
    series->type_min = set->ds[0].min;
    series->type_max = set->ds[0].max;
  }
  if (set)
    return set->ds_num == 1 ||
           error_set(
               error, ERROR_INPUT,
               "the type \"%s\" has %zu data sources, and a point has one",
               type, set->ds_num);
  struct nearest nearest = {.word = type};
  for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
    nearest_offer(&nearest, usual[i]);
  return nearest_refuse(&nearest, "type", error);
}

bool series_types_resolve(const struct plant *plant, struct error *error) {
  for (size_t i = 0; i < plant->instruments.count; i++) {
    const struct instrument *instrument = plant->instruments.at[i];
    for (size_t j = 0; j < instrument->series_count; j++)
      if (!resolve(&instrument->series[j], error))
        return error_prefix(error, "<Instrument \"%s\">: <Point \"%s\">",
                            instrument->name,
                            instrument->series[j].point->name);
  }
  return true;
}
