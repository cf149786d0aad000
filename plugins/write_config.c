#include "plugins/write_config.h"

#include "utils/common/common.h"

static bool read_from(const char *text, struct route_settings *route,
                      struct error *error) {
  value_list_t list = VALUE_LIST_INIT;
  const char *slash = strchr(text, '/');
  const char *last = strrchr(text, '/');
  if (!slash || strchr(slash + 1, '/') != last ||
      strlen(text) >= 3 * DATA_MAX_NAME_LEN || strpbrk(text, "*?") ||
      parse_identifier_vl(text, &list) != 0 || !list.host[0] ||
      !list.plugin[0] || !list.type[0])
    return error_set(error, ERROR_INPUT,
                     "From must be one exact identifier, "
                     "host/plugin[-instance]/type[-instance], not \"%s\"",
                     text);
  sstrncpy(route->from.host, list.host, ROUTE_FIELD_SIZE);
  sstrncpy(route->from.plugin, list.plugin, ROUTE_FIELD_SIZE);
  sstrncpy(route->from.instance, list.plugin_instance, ROUTE_FIELD_SIZE);
  sstrncpy(route->from.type, list.type, ROUTE_FIELD_SIZE);
  sstrncpy(route->from.name, list.type_instance, ROUTE_FIELD_SIZE);
  return true;
}

static bool copy_name(char out[NAME_SIZE], const char *name,
                      struct error *error) {
  sstrncpy(out, name, NAME_SIZE);
  return text_check_name(name, error);
}

static bool read_route(const oconfig_item_t *block, struct route_table *table,
                       struct error *error) {
  struct route_settings route = route_defaults;
  const char *name, *from = "", *instrument = "", *point = "", *source = "";
  const struct block_option options[] = {
      {"From", OPTION_TEXT, &from, .required = true},
      {"Instrument", OPTION_TEXT, &instrument, .required = true},
      {"Point", OPTION_TEXT, &point, .required = true},
      {"DataSource", OPTION_TEXT, .value = &source},
      {"Scale", OPTION_NUMBER, .value = &route.scale},
      {"Shift", OPTION_NUMBER, .value = &route.shift},
      {"Min", OPTION_NUMBER, .value = &route.min},
      {"Max", OPTION_NUMBER, .value = &route.max},
      {"MinInterval", OPTION_SECONDS, &route.min_interval_us, 0, .max = 86400},
      {"AllowRemote", OPTION_BOOLEAN, .value = &route.allow_remote},
  };
  if (!item_text(block, &name, error) || !copy_name(route.name, name, error) ||
      !options_read(block, options, ARRAY_SIZE(options), error) ||
      !read_from(from, &route, error))
    return false;
  if (!copy_name(route.instrument, instrument, error))
    return error_prefix(error, "Instrument");
  if (!copy_name(route.point, point, error))
    return error_prefix(error, "Point");
  if (route.scale == 0)
    return error_set(error, ERROR_INPUT, "Scale is 0");
  sstrncpy(route.data_source, source, sizeof(route.data_source));
  return route_table_add(table, &route, error);
}

bool write_config_read(const oconfig_item_t *block, struct route_table *table,
                       struct error *error) {
  const struct block_option options[] = {{"Route", .kind = OPTION_OTHER}};
  if (!options_read(block, options, ARRAY_SIZE(options), error))
    return false;
  for (int i = 0; i < block->children_num; i++)
    if (!read_route(&block->children[i], table, error))
      return item_blame(&block->children[i], error);
  return route_table_check(table, error);
}

static bool choose_data_source(struct route *route, const data_set_t *set,
                               size_t index) {
  static const enum stored_as kinds[] = {[DS_TYPE_GAUGE] = STORED_GAUGE,
                                         [DS_TYPE_DERIVE] = STORED_DERIVE,
                                         [DS_TYPE_COUNTER] = STORED_COUNTER,
                                         [DS_TYPE_ABSOLUTE] = STORED_ABSOLUTE};
  route->source.index = index;
  route->source.kind = kinds[set->ds[index].type];
  route->source.rate_min = set->ds[index].min;
  route->source.rate_max = set->ds[index].max;
  return true;
}

static bool find_data_source(struct route *route, struct error *error) {
  const char *type = route->settings.from.type;
  const data_set_t *set = plugin_get_ds(type);
  if (!set)
    return error_set(error, ERROR_INPUT, "From: types.db has no type \"%s\"",
                     type);
  struct nearest nearest = {.word = route->settings.data_source};
  if (!nearest.word[0])
    return set->ds_num == 1
               ? choose_data_source(route, set, 0)
               : error_set(
                     error, ERROR_INPUT,
                     "the type \"%s\" has several values; choose one with "
                     "DataSource, such as \"%s\"",
                     type, set->ds[0].name);
  for (size_t i = 0; i < set->ds_num; i++) {
    if (strcasecmp(set->ds[i].name, nearest.word) == 0)
      return choose_data_source(route, set, i);
    nearest_offer(&nearest, set->ds[i].name);
  }
  return nearest_refuse(&nearest, "DataSource", error);
}

bool write_config_find_data_sources(struct route_table *table,
                                    struct error *error) {
  for (struct route *route = table->routes; route; route = route->next)
    if (!find_data_source(route, error))
      return error_prefix(error, "<Route \"%s\">", route->settings.name);
  return true;
}
