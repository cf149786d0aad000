/* The write plugin: hands the values of other plugins and hosts that have a
 * route to the core, and never waits for a bus. */
#include "plant/plant_setup.h"
#include "plugins/dispatch.h"
#include "plugins/startup.h"
#include "plugins/write_config.h"
#include "route/route_source.h"

#include "utils_cache.h"

#include <math.h>

static struct plant *plant;

static int configure(oconfig_item_t *block) {
  struct error error;
  if (!plant)
    plant = plant_acquire(&error);
  if (plant && write_config_read(block, plant->routes, &error))
    return 0;
  return startup_refuse(plant, ROUTE_PLUGIN, &error);
}

static bool is_remote(const value_list_t *list) {
  return list->meta && meta_data_exists(list->meta, "network:received") == 1;
}

static bool is_admitted(struct route *route, const value_list_t *list) {
  if (route->settings.allow_remote || !is_remote(list))
    return true;
  if (!atomic_exchange(&route->source.remote_logged, true))
    WARNING("%s plugin: route %s ignores values that come through the network "
            "plugin; AllowRemote true takes them",
            ROUTE_PLUGIN, route->settings.name);
  return false;
}

/* False for the first value of a counter, which has no rate yet. */
static bool take_value(const data_set_t *set, const value_list_t *list,
                       size_t index, double *value) {
  if (set->ds[index].type == DS_TYPE_GAUGE) {
    *value = list->values[index].gauge;
    return true;
  }
  gauge_t *rates = uc_get_rate(set, list);
  *value = rates ? rates[index] : NAN;
  free(rates);
  return !isnan(*value);
}

static void pass_on(const struct tap *tap, const data_set_t *set,
                    const value_list_t *list) {
  struct offer offer = {
      .wall_us = (int64_t)CDTIME_T_TO_US(list->time),
      .interval_us = (int64_t)CDTIME_T_TO_US(list->interval),
      .life_us = (int64_t)CDTIME_T_TO_US(list->interval) * timeout_g,
  };
  if (tap->is_quality) {
    double quality = list->values[0].gauge;
    offer.quality = quality >= QUALITY_GOOD && quality <= QUALITY_ABSENT
                        ? (enum quality)quality
                        : QUALITY_BAD;
    route_rate(tap->route, &offer);
    return;
  }
  uint64_t quality = QUALITY_GOOD;
  if (list->meta)
    meta_data_get_unsigned_int(list->meta, QUALITY_META, &quality);
  offer.quality =
      quality <= QUALITY_ABSENT ? (enum quality)quality : QUALITY_BAD;
  /* The network plugin carries no meta data. */
  offer.unrated = tap->route->source.quality_name[0] && is_remote(list);
  if (take_value(set, list, tap->route->source.index, &offer.value))
    route_offer(tap->route, &offer);
}

static size_t find_taps(const value_list_t *list, struct tap **taps) {
  struct identifier identifier = {list->host, list->plugin,
                                  list->plugin_instance, list->type,
                                  list->type_instance};
  return route_table_find(plant->routes, &identifier, taps);
}

static int write_values(const data_set_t *set, const value_list_t *list,
                        __attribute__((unused)) user_data_t *data) {
  struct tap *taps = NULL;
  size_t count = find_taps(list, &taps);
  for (size_t i = 0; i < count; i++) {
    taps[i].route->source.reached = true;
    if (plant->routes->is_open && !taps[i].is_own &&
        is_admitted(taps[i].route, list))
      pass_on(&taps[i], set, list);
  }
  return 0;
}

/* The cache sees a new series ahead of the filter chain that picks its writers.
 * To feed from here would pass by a chain that means to stop a value. */
static int note_new_series(cache_event_t *event,
                           __attribute__((unused)) user_data_t *data) {
  struct tap *taps = NULL;
  size_t count =
      event->type == CE_VALUE_NEW ? find_taps(event->value_list, &taps) : 0;
  for (size_t i = 0; i < count; i++)
    source_note_sighting(taps[i].route);
  return 0;
}

static int init(void) {
  if (!plant || !plant->routes->routes)
    return 0;
  struct error error;
  if (!plant_complete(plant, hostname_g, &error) ||
      !route_table_finish(plant->routes, &error) ||
      !write_config_find_data_sources(plant->routes, &error))
    return startup_refuse(plant, ROUTE_PLUGIN, &error);
  plant->routes->fresh_intervals = timeout_g;
  plugin_register_cache_event(ROUTE_PLUGIN, note_new_series, NULL);
  return plugin_register_write(ROUTE_PLUGIN, write_values, NULL);
}

static int shut_down(void) {
  if (!plant)
    return 0;
  plugin_unregister_write(ROUTE_PLUGIN);
  plant_release();
  return 0;
}

void module_register(void) {
  plugin_register_complex_config(ROUTE_PLUGIN, configure);
  plugin_register_init(ROUTE_PLUGIN, init);
  plugin_register_shutdown(ROUTE_PLUGIN, shut_down);
}
