/* The plant's life. Its configuration is in plant_setup.c. */
#include "plant/plant.h"

#include "bus/load.h"
#include "bus/message_threads.h"
#include "bus/turns.h"
#include "instrument/conditions.h"
#include "instrument/poll.h"
#include "jobs/instrument_jobs.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define WAVE_BUSES 8
#define SPREAD_MAX_US (10 * SECOND_US)
/* How long a stop waits for recorders, and for notification handlers. */
#define MARK_PATIENCE_US SECOND_US
#define HANDLER_PATIENCE_US (2 * SECOND_US)

/* The one mutable global: each plugin is loaded with local symbols, and this
 * library is all that they have in common. */
static struct {
  struct plant *plant;
  unsigned users;
} shared;

struct plant *plant_new(struct error *error) {
  struct plant *plant = calloc(1, sizeof(*plant));
  if (!plant) {
    error_no_memory(error);
    return NULL;
  }
  plant->stop_fd = -1;
  plant->new_link = link_new;
  plant->catalog = catalog_new(error);
  plant->routes =
      plant->catalog ? route_table_new(&plant->instruments, error) : NULL;
  if (plant->routes)
    return plant;
  plant_free(plant);
  return NULL;
}

void plant_free(struct plant *plant) {
  if (!plant)
    return;
  plant_stop(plant);
  message_threads_free(plant->sink.threads);
  route_table_free(plant->routes);
  for (size_t i = 0; i < plant->instruments.count; i++) {
    jobs_free(plant->instruments.at[i]);
    instrument_free(plant->instruments.at[i]);
  }
  instrument_list_finish(&plant->instruments);
  stock_blocks_finish(&plant->stock);
  while (plant->buses) {
    struct bus *bus = plant->buses;
    plant->buses = bus->next;
    bus_free(bus);
  }
  for (size_t i = 0; i < plant->profile_folder_count; i++)
    free(plant->profile_folders[i]);
  free(plant->profile_folders);

  if (plant->catalog)
    catalog_free(plant->catalog);
  if (plant->stop_fd >= 0)
    close(plant->stop_fd);
  free(plant);
}

struct plant *plant_acquire(struct error *error) {
  if (!shared.plant)
    shared.plant = plant_new(error);
  shared.users += shared.plant != NULL;
  return shared.plant;
}

void plant_release(void) {
  if (--shared.users > 0)
    return;
  plant_free(shared.plant);
  shared.plant = NULL;
}

static bool prepare_bus(struct plant *plant, struct bus *bus,
                        struct error *error) {
  if (!instrument_list_init_line(&plant->instruments, bus, &bus->line, error))
    return false;
  bus->line.link = plant->new_link(&bus->line.settings, plant->stop_fd, error);
  turns_attach(bus);
  bus->sink = &plant->sink;
  bus->hostname = plant->hostname;
  return bus->line.link != NULL;
}

static void tap_sample(void *routes, const struct sample *sample) {
  route_table_take(routes, sample);
}

bool plant_prepare(struct plant *plant, const struct sink *sink,
                   struct error *error) {
  plant->sink = *sink;
  plant->sink.tap = plant->routes->routes ? tap_sample : NULL;
  plant->sink.tap_context = plant->routes;
  plant->stop_fd = eventfd(0, EFD_CLOEXEC);
  if (plant->stop_fd < 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot make a descriptor");
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    if (!prepare_bus(plant, bus, error))
      return false;
  for (size_t i = 0; i < plant->instruments.count; i++) {
    struct instrument *instrument = plant->instruments.at[i];
    if (instrument->invalid_values == INVALID_UNSET)
      instrument->invalid_values = plant->invalid_values;
    if (!instrument_prepare(instrument, error))
      return false;
  }
  return true;
}

/* Buses that all polled at once would flood collectd's write queue; each on its
 * own would wake the writers far more often. So they go in waves. */
static int64_t phase_us(const struct plant *plant, size_t bus_index,
                        int64_t period_us) {
  int64_t waves = (int64_t)((plant->bus_count + WAVE_BUSES - 1) / WAVE_BUSES);
  int64_t spread_us = period_us < SPREAD_MAX_US ? period_us : SPREAD_MAX_US;
  return spread_us * (int64_t)(bus_index / WAVE_BUSES) / waves;
}

void plant_schedule(struct plant *plant) {
  size_t index = 0;
  for (struct bus *bus = plant->buses; bus; bus = bus->next, index++) {
    int64_t now_us = bus_now_us(bus);
    load_schedule(bus, now_us + phase_us(plant, index, load_period_us(bus)));
    for (size_t i = 0; i < plant->instruments.count; i++) {
      struct instrument *each = plant->instruments.at[i];
      if (each->bus != bus)
        continue;
      for (struct poll *poll = each->polls;
           poll < each->polls + each->poll_count; poll++)
        bus_schedule(bus, &poll->task,
                     now_us + phase_us(plant, index, poll->task.period_us));
      instrument_start(each, true);
      jobs_start(each, plant->job_host);
    }
  }
  plant->running = true;
  route_table_open(plant->routes);
  for (size_t i = 0; i < plant->instruments.count; i++)
    conditions_drop_orphans(plant->instruments.at[i]);
}

static bool start_workers(struct plant *plant, bool until_idle,
                          struct error *error) {
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    if (bus->claims && !bus_start(bus, until_idle, error))
      return false;
  return true;
}

bool plant_start(struct plant *plant, struct error *error) {
  plant->sink.threads = message_threads_start(&plant->sink, error);
  if (!plant->sink.threads)
    return false;
  plant_schedule(plant);
  return start_workers(plant, false, error);
}

bool plant_poll_once(struct plant *plant, struct error *error) {
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    bus->load_since_us = bus_now_us(bus);
  for (size_t i = 0; i < plant->instruments.count; i++) {
    instrument_start(plant->instruments.at[i], false);
    poll_schedule_once(plant->instruments.at[i]);
  }
  bool started = start_workers(plant, true, error);
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    bus_join(bus);
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    load_publish(bus);
  return started;
}

void plant_stop(struct plant *plant) {
  if (plant->running)
    route_table_leave(plant->routes, MARK_PATIENCE_US);
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    bus_request_stop(bus);
  if (plant->stop_fd >= 0)
    eventfd_write(plant->stop_fd, 1);
  for (struct bus *bus = plant->buses; bus; bus = bus->next)
    bus_join(bus);
  for (size_t i = 0; plant->running && i < plant->instruments.count; i++)
    jobs_stop(plant->instruments.at[i]);
  if (plant->sink.threads)
    message_threads_stop(plant->sink.threads, HANDLER_PATIENCE_US);
  for (size_t i = 0; plant->running && i < plant->instruments.count; i++)
    conditions_retry_save(plant->instruments.at[i]);
  plant->running = false;
}
