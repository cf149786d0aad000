#include "plugins/instrument_config.h"

#include "control/server.h"
#include "plugins/link_config.h"
#include "plugins/stock_config.h"

#define INTERVAL_MIN 0.01
#define INTERVAL_MAX (7 * 86400)

struct scope {
  struct plant *plant;
  enum invalid_values invalid_values;
};

static bool read_point(const oconfig_item_t *block,
                       struct point_settings *point, struct error *error) {
  *point = (struct point_settings){.scale = 1};
  const struct block_option options[] = {
      {"Name", OPTION_TEXT, .value = &point->name},
      {"Type", OPTION_TEXT, .value = &point->type},
      {"Scale", OPTION_NUMBER, .value = &point->scale},
      {"Shift", OPTION_NUMBER, .value = &point->shift},
      {"Interval", OPTION_SECONDS, &point->interval_us, INTERVAL_MIN,
       .max = INTERVAL_MAX},
  };
  return item_text(block, &point->point, error) &&
         options_read(block, options, ARRAY_SIZE(options), error) &&
         (point->scale != 0 || error_set(error, ERROR_INPUT, "Scale is 0"));
}

static bool read_collect(const oconfig_item_t *item, const char **words,
                         size_t *count, struct error *error) {
  bool ok = item->values_num > 0 && item->children_num == 0;
  for (int i = 0; ok && i < item->values_num; i++) {
    ok = item->values[i].type == OCONFIG_TYPE_STRING;
    words[(*count)++] = item->values[i].value.string;
  }
  return ok || error_set(error, ERROR_INPUT,
                         "Collect: needs names or globs, in double quotes");
}

/* The arrays have room for every child and every argument. */
static bool read_lists(const oconfig_item_t *block,
                       struct instrument_settings *settings, const char **words,
                       struct point_settings *points, struct error *error) {
  settings->collect = words;
  settings->points = points;
  for (int i = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (item_is(item, "Collect") &&
        !read_collect(item, words, &settings->collect_count, error))
      return false;
    if (item_is(item, "Point") &&
        !read_point(item, &points[settings->point_count++], error))
      return item_blame(item, error);
  }
  return true;
}

static bool read_instrument_options(const oconfig_item_t *block,
                                    struct instrument_settings *settings,
                                    struct error *error) {
  static const char *const orders[] = {"auto", "high-first", "low-first", NULL};
  static const char *const halves[] = {"auto", "low", "high", NULL};
  static const char *const policies[] = {"auto", "omit", "publish", NULL};
  struct device_settings *device = &settings->device;
  int order = 0, half = 0, uncertain = UNCERTAIN_AUTO;
  bool all_alarms = true;
  const struct block_option options[] = {
      {"Model", OPTION_TEXT, &settings->model, .required = true},
      {"Address", OPTION_INTEGER, &device->address, 0, 255, .required = true},
      {"Interval", OPTION_SECONDS, &settings->interval_us, INTERVAL_MIN,
       .max = INTERVAL_MAX},
      {"AlarmInterval", OPTION_SECONDS, &settings->alarm_interval_us,
       INTERVAL_MIN, .max = INTERVAL_MAX},
      {"Alarms", OPTION_BOOLEAN, .value = &all_alarms},
      {"UncertainValues", OPTION_KEYWORD, &uncertain, .keywords = policies},
      {"Hostname", OPTION_TEXT, .value = &settings->hostname},
      {"Collect", .kind = OPTION_OTHER},
      {"Point", .kind = OPTION_OTHER},
      {"Writable", OPTION_BOOLEAN, .value = &device->writable},
      {"VerifyModel", OPTION_BOOLEAN, .value = &device->verify_model},
      {"Precision", OPTION_INTEGER, &device->precision, 32, .max = 64},
      {"WordOrder", OPTION_KEYWORD, &order, .keywords = orders},
      {"FirstByte", OPTION_KEYWORD, &half, .keywords = halves},
      {"TimeZone", OPTION_TEXT, .value = &settings->time_zone},
      {"SyncClock", OPTION_BOOLEAN, .value = &settings->sync_clock},
      {"Datalog", OPTION_BOOLEAN, .value = &settings->datalog},
      {"DatalogWriter", OPTION_TEXT, .value = &settings->datalog_writer},
      {"WatchSettings", OPTION_BOOLEAN, .value = &settings->watch_settings},
  };
  if (!item_text(block, &settings->name, error) ||
      !options_read(block, options, ARRAY_SIZE(options), error))
    return false;
  settings->only_collected_alarms = !all_alarms;
  settings->uncertain_values = (enum uncertain_values)uncertain;
  device->word_order =
      (enum word_order[]){ORDER_AUTO, ORDER_HIGH_FIRST, ORDER_LOW_FIRST}[order];
  device->first_byte =
      (enum byte_place[]){BYTE_NONE, BYTE_LOW, BYTE_HIGH}[half];
  return true;
}

static bool read_instrument(const oconfig_item_t *block,
                            const struct scope *scope, struct bus *bus,
                            struct error *error) {
  struct instrument_settings settings = {
      .device = device_defaults,
      .interval_us = (int64_t)CDTIME_T_TO_US(plugin_get_interval()),
  };
  size_t arguments = 1;
  for (int i = 0; i < block->children_num; i++)
    arguments += (size_t)block->children[i].values_num;
  const char **words = calloc(arguments, sizeof(*words));
  struct point_settings *points =
      calloc((size_t)block->children_num + 1, sizeof(*points));

  struct instrument *instrument = NULL;
  if (!words || !points)
    error_no_memory(error);
  else if (read_instrument_options(block, &settings, error) &&
           read_lists(block, &settings, words, points, error))
    instrument = plant_add_instrument(scope->plant, bus, &settings, error);
  free(words);
  free(points);
  if (instrument)
    instrument->invalid_values = scope->invalid_values;
  return instrument != NULL;
}

static bool read_bus(const oconfig_item_t *block, const struct scope *scope,
                     struct error *error) {
  const char *name;
  struct link_settings link = link_defaults;
  if (!item_text(block, &name, error) || !link_config_read(block, &link, error))
    return false;
  struct bus *bus = plant_add_bus(scope->plant, name, &link, error);
  for (int i = 0; bus && i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (item_is(item, "Instrument") &&
        !read_instrument(item, scope, bus, error))
      return item_blame(item, error);
  }
  return bus != NULL;
}

/* For options of the whole plugin, which blocks may repeat but not contradict.
 */
static bool set_once(char **kept, const char *given, const char *key,
                     struct error *error) {
  if (given && *kept && strcmp(given, *kept) != 0)
    return error_set(error, ERROR_INPUT, "%s is \"%s\" in another block", key,
                     *kept);
  if (!given || *kept)
    return true;
  *kept = strdup(given);
  return *kept || error_no_memory(error);
}

static bool read_plugin_options(const oconfig_item_t *block,
                                struct scope *scope,
                                struct socket_settings *socket,
                                struct error *error) {
  static const char *const policies[] = {"omit", "nan", NULL};
  const char *path = NULL, *group = NULL;
  int policy = -1;
  const struct block_option options[] = {
      {"Bus", .kind = OPTION_OTHER},
      {"Data", .kind = OPTION_OTHER},
      {"Host", .kind = OPTION_OTHER},
      {"ProfileDir", .kind = OPTION_OTHER},
      {"InvalidValues", OPTION_KEYWORD, &policy, .keywords = policies},
      {"TrustClock", OPTION_BOOLEAN,
       .value = &scope->plant->job_host.trust_clock},
      {"Socket", OPTION_TEXT, .value = &path},
      {"SocketGroup", OPTION_TEXT, .value = &group},
  };
  if (!options_read(block, options, ARRAY_SIZE(options), error))
    return false;
  if (policy >= 0)
    scope->invalid_values = policy == 0 ? INVALID_OMIT : INVALID_NAN;
  if (policy >= 0 && !item_child(block, "Bus") && !item_child(block, "Host"))
    scope->plant->invalid_values = scope->invalid_values;
  if (group && !path)
    return error_set(error, ERROR_INPUT, "SocketGroup needs Socket beside it");
  return !path || (control_check(path, group, error) &&
                   set_once(&socket->path, path, "Socket", error) &&
                   set_once(&socket->group, group, "SocketGroup", error));
}

bool instrument_config_read(const oconfig_item_t *block, struct plant *plant,
                            struct socket_settings *socket,
                            struct error *error) {
  struct scope scope = {.plant = plant};
  if (!read_plugin_options(block, &scope, socket, error))
    return false;
  for (int i = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    const char *path;
    if (item_is(item, "ProfileDir") &&
        !(item_text(item, &path, error) &&
          plant_add_profile_folder(plant, path, error)))
      return error_prefix(error, "ProfileDir");
  }
  for (int i = 0; i < block->children_num; i++) {
    const oconfig_item_t *item = &block->children[i];
    if (item_is(item, "Bus") && !read_bus(item, &scope, error))
      return item_blame(item, error);
  }
  return stock_config_read(block, &plant->stock, scope.invalid_values, error);
}
