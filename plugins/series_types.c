#include "plugins/series_types.h"

#include "collectd.h"

#include "plugin.h"

static const data_source_t *find_source(const char *type, struct error *error) {
  static const char *const usual[] = {
      "bool",     "count",       "current",   "derive",   "duration", "energy",
      "flow",     "gauge",       "frequency", "humidity", "percent",  "power",
      "pressure", "temperature", "timeleft",  "voltage"};
  const data_set_t *set = plugin_get_ds(type);
  if (set && set->ds_num == 1)
    return &set->ds[0];
  if (set) {
    error_set(error, ERROR_INPUT,
              "the type \"%s\" has %zu data sources, and a point has one", type,
              set->ds_num);
    return NULL;
  }
  struct nearest nearest = {.word = type};
  for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
    nearest_offer(&nearest, usual[i]);
  nearest_refuse(&nearest, "type", error);
  text_append(error->message, sizeof(error->message),
              " (a type of your own needs a TypesDB line)");
  return NULL;
}

bool series_types_find(const char *type, enum source_kind *kind,
                       struct error *error) {
  const data_source_t *source = find_source(type, error);
  if (source)
    *kind = source->type == DS_TYPE_GAUGE    ? SOURCE_GAUGE
            : source->type == DS_TYPE_DERIVE ? SOURCE_SIGNED
                                             : SOURCE_UNSIGNED;
  return source != NULL;
}

static bool resolve(struct series *series, struct error *error) {
  const data_source_t *source = find_source(series->type, error);
  if (!source)
    return false;
  series->type_source = source->name;
  series->type_counts = source->type != DS_TYPE_GAUGE;
  if (!series->type_counts) {
    series->type_min = source->min;
    series->type_max = source->max;
  }
  return true;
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
