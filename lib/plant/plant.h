/* The plant: every bus, instrument and route of one collectd. It is configured
 * from one thread, then prepared, started, stopped and freed. */
#pragma once

#include "instrument/instrument_list.h"
#include "jobs/job_host.h"
#include "model/catalog.h"
#include "plant/stock_blocks.h"
#include "route/route_table.h"

#define PLANT_MAX_BUSES 1000
#define PLANT_MAX_INSTRUMENTS 5000

struct plant {
  struct catalog *catalog;
  char **profile_folders; /* absolute */
  size_t profile_folder_count;
  struct bus *buses;
  size_t bus_count;
  struct instrument_list instruments;
  struct stock_blocks stock;
  struct route_table *routes;
  enum invalid_values invalid_values; /* for instruments that leave it unset */
  struct job_host job_host;
  struct sink sink;
  char hostname[128];
  int stop_fd;
  bool running; /* from plant_schedule() to plant_stop() */
  bool failed;  /* a plugin refused its configuration: nothing may start */

  /* link_new(), unless a test puts in its own. */
  struct link *(*new_link)(const struct link_settings *settings, int stop_fd,
                           struct error *error);
};

struct plant *plant_new(struct error *error);
void plant_free(struct plant *plant);

/* The plant that both plugins share: made by the first to ask for it, and freed
 * when the last lets go. Only for collectd's main thread. */
struct plant *plant_acquire(struct error *error);
void plant_release(void);

bool plant_add_profile_folder(struct plant *plant, const char *path,
                              struct error *error);
/* A port that is known already, with the same settings, gives the same bus. */
struct bus *plant_add_bus(struct plant *plant, const char *name,
                          const struct link_settings *settings,
                          struct error *error);
struct instrument *
plant_add_instrument(struct plant *plant, struct bus *bus,
                     const struct instrument_settings *settings,
                     struct error *error);
/* Gives the instruments without a Hostname this one. */
void plant_set_hostname(struct plant *plant, const char *hostname);
/* Sets up lines, devices and plans; no I/O yet. */
bool plant_prepare(struct plant *plant, const struct sink *sink,
                   struct error *error);

/* Queues all periodic work and opens the routes, with no thread: a test then
 * calls bus_step(). */
void plant_schedule(struct plant *plant);
/* plant_schedule(), a worker for each bus, and the threads that call the
 * sink with notices and log lines. */
bool plant_start(struct plant *plant, struct error *error);
/* Polls everything once, all buses side by side, and returns. Writes nothing.
 */
bool plant_poll_once(struct plant *plant, struct error *error);
/* Marks the channels that are fed as invalid, interrupts every wait, joins the
 * workers, and lets the handlers finish. May be called again. */
void plant_stop(struct plant *plant);
