#include "plant/stock_profile.h"

#include "instrument/health.h"
#include "instrument/series.h"
#include "plant/stock_names.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct naming {
  struct stock_blocks *blocks;
  struct dictionary points, series; /* the names so far */
  struct dictionary instances;      /* the Data that has each, if only one */
  const char *type;                 /* of the series that is being named */
};

/* A profile keeps NAME_quality for the quality of NAME. */
static bool is_point_taken(const void *context, const char *name) {
  const struct dictionary *points = &((const struct naming *)context)->points;
  char other[SERIES_NAME_SIZE];
  text_format(other, sizeof(other), "%s" QUALITY_SUFFIX, name);
  if (dictionary_get(points, name) || dictionary_get(points, other))
    return true;
  text_format(other, sizeof(other), "%s", name);
  char *suffix = strrchr(other, '_');
  if (!suffix || strcmp(suffix, QUALITY_SUFFIX) != 0)
    return strcmp(name, "up") == 0 || strcmp(name, "requests") == 0;
  *suffix = '\0';
  return dictionary_get(points, other) != NULL;
}

/* Conditions go by type and name, whatever the plugin name. */
static bool is_series_taken(const void *context, const char *name) {
  const struct naming *naming = context;
  return dictionary_get(&naming->series, name) ||
         health_publishes(naming->type, name);
}

static const char *reserve(struct naming *naming, struct dictionary *names,
                           const char *name, struct error *error) {
  const char *kept = stock_blocks_keep(naming->blocks, name, error);
  return kept && dictionary_put(names, kept, naming, error) ? kept : NULL;
}

static bool name_point(struct naming *naming, const struct stock_data *data,
                       struct point_settings *point, struct error *error) {
  char name[NAME_SIZE], typed[2 * IDENTIFIER_PART_SIZE];
  stock_name_choose_for_point(name, data->name, is_point_taken, naming);
  *point = (struct point_settings){
      .point = reserve(naming, &naming->points, name, error), .stock = data};

  bool telling = data->instance[0] &&
                 dictionary_get(&naming->instances, data->instance) == data;
  text_format(typed, sizeof(typed), "%s%s%s", data->type,
              data->instance[0] ? "_" : "", data->instance);
  naming->type = data->type;
  stock_name_choose(name, telling ? data->instance : typed, is_series_taken,
                    naming);
  point->name = reserve(naming, &naming->series, name, error);
  return point->point && point->name;
}

static bool name_points(struct stock_profile *profile,
                        struct stock_blocks *blocks,
                        const struct stock_slave *slave, struct error *error) {
  struct naming naming = {.blocks = blocks};
  bool ok = true;
  for (struct stock_collect *each = slave->collects; ok && each;
       each = each->next) {
    const char *instance = each->data->instance;
    bool shared = dictionary_get(&naming.instances, instance);
    ok = dictionary_put(&naming.instances, instance,
                        shared ? (void *)&naming : each->data, error);
  }

  for (struct stock_collect *each = slave->collects; ok && each;
       each = each->next)
    ok = name_point(&naming, each->data,
                    &profile->points[profile->point_count++], error);
  dictionary_free(&naming.points);
  dictionary_free(&naming.series);
  dictionary_free(&naming.instances);
  return ok;
}

/* The scale is for instrumentctl: collectd's values are stock_data_adjust()'s.
 */
static void print_point(FILE *file, const struct point_settings *point) {
  const struct stock_data *data = point->stock;
  fprintf(file, "- {name: \"%s\", table: %s, address: %u, encoding: %s",
          point->point, table_names[data->table], data->address,
          encoding_names[data->encoding]);
  if (data->order != ORDER_HIGH_FIRST)
    fprintf(file, ", order: %s", word_order_names[data->order]);
  char number[NUMBER_TEXT_SIZE];
  if (isnormal(data->scale) && data->scale != 1)
    fprintf(file, ", scale: %s", text_from_number(number, data->scale));
  if (isnormal(data->shift))
    fprintf(file, ", shift: %s", text_from_number(number, data->shift));
  fputs("}\n", file);
}

static bool print_profile(struct stock_profile *profile,
                          struct stock_blocks *blocks, struct error *error) {
  char *text = NULL;
  size_t length;
  FILE *file = open_memstream(&text, &length);
  if (!file)
    return error_no_memory(error);
  fputs("format: 1\n"
        "description: Data blocks of collectd's modbus plugin\n"
        "defaults: {quality: false}\n"
        "points:\n",
        file);
  for (size_t i = 0; i < profile->point_count; i++)
    print_point(file, &profile->points[i]);
  bool whole = !ferror(file);
  if (fclose(file) == 0 && whole)
    profile->text = stock_blocks_keep(blocks, text, error);
  else
    error_no_memory(error);
  free(text);
  return profile->text != NULL;
}

bool stock_profile_make(struct stock_profile *profile,
                        struct stock_blocks *blocks,
                        const struct stock_slave *slave, struct error *error) {
  size_t count = 0;
  for (struct stock_collect *each = slave->collects; each; each = each->next)
    count++;
  *profile = (struct stock_profile){
      .points = calloc(count + 1, sizeof(*profile->points))};
  if (!profile->points)
    return error_no_memory(error);
  return name_points(profile, blocks, slave, error) &&
         print_profile(profile, blocks, error);
}
