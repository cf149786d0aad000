/* Adding to the plant, and refusing what clashes with the rest of it. */
#include "plant/plant_setup.h"

#include "instrument/series.h"
#include "jobs/instrument_jobs.h"
#include "modbus/link_compare.h"
#include "plant/stock_instruments.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool plant_add_profile_folder(struct plant *plant, const char *path,
                              struct error *error) {
  if (!catalog_add_folder(plant->catalog, path, error))
    return false;
  char **folders = reallocarray(
      plant->profile_folders, plant->profile_folder_count + 1, sizeof(char *));
  if (!folders)
    return error_no_memory(error);
  plant->profile_folders = folders;
  folders[plant->profile_folder_count] = realpath(path, NULL);
  if (!folders[plant->profile_folder_count])
    return error_from_errno(error, ERROR_INPUT, errno, "%s", path);
  plant->profile_folder_count++;
  return true;
}

static const struct bus_name *find_bus_instance(const struct plant *plant,
                                                const char *instance) {
  for (const struct bus *bus = plant->buses; bus; bus = bus->next)
    for (const struct bus_name *name = bus->names; name; name = name->next)
      if (strcmp(name->instance, instance) == 0)
        return name;
  return NULL;
}

bool plant_has_name(const struct plant *plant, const char *name) {
  return instrument_list_find(&plant->instruments, name, NULL) ||
         find_bus_instance(plant, name);
}

static struct bus *bus_for_port(struct plant *plant,
                                const struct link_settings *settings,
                                struct error *error) {
  struct bus **at = &plant->buses;
  while (*at && !link_same_port(&(*at)->settings, settings))
    at = &(*at)->next;
  if (*at) {
    const char *option = link_difference(&(*at)->settings, settings);
    if (!option)
      return *at;
    error_set(error, ERROR_INPUT,
              "<Bus \"%s\"> uses the same port with another %s; one port has "
              "one set of settings",
              (*at)->names->name, option);
    return NULL;
  }
  if (plant->bus_count == PLANT_MAX_BUSES) {
    error_set(error, ERROR_INPUT, "too many links: at most %d are allowed",
              PLANT_MAX_BUSES);
    return NULL;
  }
  *at = bus_new(settings, error);
  plant->bus_count += *at != NULL;
  return *at;
}

struct bus *plant_add_bus(struct plant *plant, const char *name,
                          const struct link_settings *settings,
                          struct error *error) {
  if (!text_check_name(name, error))
    return NULL;
  struct bus_name *entry = calloc(1, sizeof(*entry));
  if (!entry) {
    error_no_memory(error);
    return NULL;
  }
  text_format(entry->name, sizeof(entry->name), "%s", name);
  text_format(entry->instance, sizeof(entry->instance), "bus_%s", name);

  struct bus *bus = NULL;
  if (find_bus_instance(plant, entry->instance))
    error_set(error, ERROR_INPUT, "duplicate name: another bus has it");
  else if (instrument_list_find(&plant->instruments, entry->instance, NULL))
    error_set(error, ERROR_INPUT,
              "duplicate identifier: an instrument is named \"%s\"",
              entry->instance);
  else
    bus = bus_for_port(plant, settings, error);
  if (!bus) {
    free(entry);
    return NULL;
  }
  struct bus_name **at = &bus->names;
  while (*at)
    at = &(*at)->next;
  *at = entry;
  return bus;
}

static bool check_place(const struct plant *plant, const struct bus *bus,
                        const struct instrument_settings *settings,
                        struct error *error) {
  int address = settings->device.address;
  if (plant->instruments.count == PLANT_MAX_INSTRUMENTS)
    return error_set(error, ERROR_INPUT,
                     "too many instruments: at most %d are allowed",
                     PLANT_MAX_INSTRUMENTS);
  if (instrument_list_find(&plant->instruments, settings->name, NULL))
    return error_set(error, ERROR_INPUT,
                     "duplicate name: another instrument has it");
  if (find_bus_instance(plant, settings->name))
    return error_set(error, ERROR_INPUT,
                     "duplicate identifier: a bus publishes under this name");
  if (!link_check_address(&bus->settings, address, error))
    return false;
  for (size_t i = 0; i < plant->instruments.count; i++) {
    const struct instrument *each = plant->instruments.at[i];
    if (each->bus == bus && each->settings.address == address &&
        !settings->stock.instance)
      return error_set(error, ERROR_INPUT,
                       "duplicate address: \"%s\" has Address %d on the same "
                       "port",
                       each->name, address);
  }
  return true;
}

struct instrument *
plant_add_instrument(struct plant *plant, struct bus *bus,
                     const struct instrument_settings *settings,
                     struct error *error) {
  const struct profile *profile =
      settings->profile ? settings->profile
                        : catalog_get(plant->catalog, settings->model, error);
  if (!profile || !check_place(plant, bus, settings, error))
    return NULL;
  struct instrument *instrument = instrument_new(settings, profile, error);
  if (!instrument)
    return NULL;
  instrument->bus = bus;
  if (jobs_new(instrument, settings, error) &&
      (settings->stock.instance ||
       series_check_identifiers(instrument, error)) &&
      instrument_list_add(&plant->instruments, instrument, error))
    return instrument;
  jobs_free(instrument);
  instrument_free(instrument);
  return NULL;
}

void plant_set_hostname(struct plant *plant, const char *hostname) {
  text_format(plant->hostname, sizeof(plant->hostname), "%s", hostname);
  for (size_t i = 0; i < plant->instruments.count; i++) {
    struct instrument *instrument = plant->instruments.at[i];
    if (!instrument->hostname[0])
      text_format(instrument->hostname, sizeof(instrument->hostname), "%s",
                  hostname);
  }
}

/* A Bus block needs no Instrument if it is there to set a stock host's link. */
static bool check_buses_are_used(const struct plant *plant,
                                 struct error *error) {
  for (const struct bus *bus = plant->buses; bus; bus = bus->next) {
    bool used = false;
    for (size_t i = 0; !used && i < plant->instruments.count; i++)
      used = plant->instruments.at[i]->bus == bus;
    if (!used)
      return error_set(error, ERROR_INPUT,
                       "<Bus \"%s\">: Instrument is missing, and no Host block "
                       "uses the port",
                       bus->names->name);
  }
  return true;
}

bool plant_complete(struct plant *plant, const char *hostname,
                    struct error *error) {
  plant_set_hostname(plant, hostname);
  return stock_instruments_add(plant, error) &&
         check_buses_are_used(plant, error);
}
