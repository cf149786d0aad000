/* The read plugin. The core's workers do the polling and publish each value as
 * it comes, so collectd's read threads never wait for a bus. */
#include "control/server.h"
#include "plant/plant_setup.h"
#include "plugins/dispatch.h"
#include "plugins/instrument_config.h"
#include "plugins/record_sender.h"
#include "plugins/series_types.h"
#include "plugins/startup.h"
#include "plugins/trial.h"
#include "route/route_table.h"

#include "utils_cache.h"

#include <malloc.h>

#define DRAIN_STEP_US 5000
#define DRAIN_STEPS 400

static struct {
  struct plant *plant;
  struct socket_settings socket;
  struct control *control;
  plugin_ctx_t context;
  pthread_t main_thread;
  bool started;
} self;

static int configure(oconfig_item_t *block) {
  struct error error;
  if (!self.plant)
    self.plant = plant_acquire(&error);
  if (self.plant &&
      instrument_config_read(block, self.plant, &self.socket, &error) &&
      route_table_check(self.plant->routes, &error))
    return 0;
  return startup_refuse(self.plant, INSTRUMENT_PLUGIN, &error);
}

/* collectd drops its write queue when it stops. The last value of a single
 * poll is the last bus's, and once that is in the cache all have left the
 * queue. */
static void await_writers(void) {
  const struct bus *bus = self.plant->buses;
  while (bus && bus->next)
    bus = bus->next;
  if (!bus)
    return;
  char name[6 * DATA_MAX_NAME_LEN];
  text_format(name, sizeof(name), "%s/%s-%s/percent-load", bus->hostname,
              INSTRUMENT_PLUGIN, bus->names->instance);
  value_t *values = NULL;
  size_t count;
  for (int step = 0; step < DRAIN_STEPS; step++) {
    usleep(DRAIN_STEP_US);
    if (uc_get_value_by_name(name, &values, &count) == 0)
      break;
  }
  free(values);
}

static bool start_for_good(struct error *error) {
  if (self.socket.path) {
    self.control =
        control_start(self.plant, self.socket.path, self.socket.group, error);
    /* The instruments matter more than the tool's way in. */
    if (!self.control)
      ERROR("%s plugin: Socket: %s", INSTRUMENT_PLUGIN, error->message);
  }
#ifdef __GLIBC__
  /* What reading the configuration has freed is of no use to other threads. */
  malloc_trim(0);
#endif
  return plant_start(self.plant, error);
}

/* The first read starts the workers, because only then is it known whether this
 * is `collectd -T`, which reads from its main thread. */
static int start(user_data_t *data) {
  (void)data;
  if (self.started || self.plant->failed)
    return 0;
  self.started = true;
  struct error error;
  bool once = pthread_equal(pthread_self(), self.main_thread);
  if (once)
    trial_begin();
  if (!(once ? plant_poll_once(self.plant, &error) : start_for_good(&error)))
    return startup_refuse(self.plant, INSTRUMENT_PLUGIN, &error);
  if (once)
    await_writers();
  return 0;
}

/* collectd frees a read callback's data before it stops its writers and any
 * plugin, which is when the workers must end. */
static void stop(void *plant) {
  control_stop(self.control);
  plant_stop(plant);
  record_sender_stop();
}

static int init(void) {
  if (!self.plant)
    return 0;
  struct error error;
  self.main_thread = pthread_self();
  self.context = plugin_get_ctx();
  struct sink sink = trial_sink(dispatch_sink(&self.context));
  if (!plant_complete(self.plant, hostname_g, &error) ||
      !series_types_resolve(self.plant, &error) ||
      !plant_prepare(self.plant, &sink, &error))
    return startup_refuse(self.plant, INSTRUMENT_PLUGIN, &error);
  record_sender_init(self.plant);
  return plugin_register_complex_read(
      NULL, INSTRUMENT_PLUGIN, start, 0,
      &(user_data_t){.data = self.plant, .free_func = stop});
}

static int shut_down(void) {
  if (!self.plant)
    return 0;
  stop(self.plant);
  control_free(self.control);
  free(self.socket.path);
  free(self.socket.group);
  plant_release();
  return 0;
}

void module_register(void) {
  plugin_register_complex_config(INSTRUMENT_PLUGIN, configure);
  plugin_register_init(INSTRUMENT_PLUGIN, init);
  plugin_register_shutdown(INSTRUMENT_PLUGIN, shut_down);
}
