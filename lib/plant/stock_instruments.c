#include "plant/stock_instruments.h"

#include "plant/plant_setup.h"
#include "plant/stock_buses.h"
#include "plant/stock_names.h"
#include "plant/stock_profile.h"

#include <stdlib.h>
#include <string.h>

struct adoption {
  struct plant *plant;
  struct dictionary profiles;  /* by their text */
  struct dictionary instances; /* the slave that has each, if only one */
  const struct stock_host *host;
};

/* Whether something publishes as HOST/instrument-INSTANCE already. */
static bool is_published(const struct adoption *adoption,
                         const char *instance) {
  const struct plant *plant = adoption->plant;
  for (size_t i = 0; i < plant->instruments.count; i++) {
    struct identifier health =
        instrument_identifier(plant->instruments.at[i], "", "");
    if (strcmp(health.instance, instance) == 0 &&
        strcmp(health.host, adoption->host->name) == 0)
      return true;
  }
  return strcmp(plant->hostname, adoption->host->name) == 0 &&
         plant_has_name(plant, instance) &&
         !instrument_list_find(&plant->instruments, instance, NULL);
}

static bool is_name_taken(const void *context, const char *name) {
  const struct adoption *adoption = context;
  return plant_has_name(adoption->plant, name) || is_published(adoption, name);
}

/* An instance that several have names none of them, or instrumentctl would
 * read one in place of another. */
static void choose_name(const struct adoption *adoption,
                        const struct stock_slave *slave, char name[NAME_SIZE]) {
  const char *host = adoption->host->name;
  char qualified[2 * IDENTIFIER_PART_SIZE];
  text_format(qualified, sizeof(qualified), "%s_%s", host, slave->instance);
  bool unique =
      dictionary_get(&adoption->instances, slave->instance) == slave &&
      !is_name_taken(adoption, slave->instance);
  stock_name_choose(name, unique ? slave->instance : qualified, is_name_taken,
                    adoption);
  if (strcmp(name, slave->instance) != 0)
    stock_blocks_warn(
        &adoption->plant->stock,
        "<Host \"%s\">: <Slave %d>: the instance \"%s\" %s, so the log "
        "and instrumentctl call it \"%s\"; its values keep their identifiers",
        host, slave->id, slave->instance,
        unique ? "is too long for a name, or holds what a name cannot"
               : "is not the only one of that name",
        name);
}

static const struct profile *
load_profile(struct adoption *adoption, const char *text, struct error *error) {
  const struct profile *profile = dictionary_get(&adoption->profiles, text);
  if (profile)
    return profile;
  profile = catalog_load_text(adoption->plant->catalog, STOCK_MODEL ".yaml",
                              text, strlen(text), error);
  return profile && dictionary_put(&adoption->profiles, text, (void *)profile,
                                   error)
             ? profile
             : NULL;
}

static bool add_instrument(struct adoption *adoption,
                           const struct stock_slave *slave,
                           const struct stock_profile *profile,
                           struct error *error) {
  const struct stock_host *host = adoption->host;
  char name[NAME_SIZE];
  choose_name(adoption, slave, name);
  const char *health =
      is_published(adoption, slave->instance) ? name : slave->instance;
  struct instrument_settings settings = {
      .name = name,
      .hostname = host->name,
      .device = device_defaults,
      .interval_us = host->interval_us,
      .points = profile->points,
      .point_count = profile->point_count,
      .stock = {slave->instance,
                stock_blocks_keep(&adoption->plant->stock, health, error),
                profile->text},
      .profile = load_profile(adoption, profile->text, error),
  };
  settings.device.address = slave->id;
  if (!settings.profile || !settings.stock.health_instance)
    return false;
  struct instrument *instrument =
      plant_add_instrument(adoption->plant, host->bus, &settings, error);
  if (instrument)
    instrument->invalid_values = host->invalid_values;
  return instrument != NULL;
}

static bool add_slaves(struct adoption *adoption, const struct stock_host *host,
                       struct error *error) {
  adoption->host = host;
  for (struct stock_slave *slave = host->slaves; slave; slave = slave->next) {
    struct stock_profile profile;
    bool added =
        stock_profile_make(&profile, &adoption->plant->stock, slave, error) &&
        add_instrument(adoption, slave, &profile, error);
    free(profile.points);
    if (!added)
      return error_prefix(error, "<Host \"%s\">: <Slave %d>", host->name,
                          slave->id);
  }
  return true;
}

static bool note_instances(struct adoption *adoption,
                           const struct stock_host *host, struct error *error) {
  for (struct stock_slave *slave = host->slaves; slave; slave = slave->next) {
    bool shared = dictionary_get(&adoption->instances, slave->instance);
    if (!dictionary_put(&adoption->instances, slave->instance,
                        shared ? (void *)adoption : slave, error))
      return false;
  }
  return true;
}

bool stock_instruments_add(struct plant *plant, struct error *error) {
  struct stock_blocks *blocks = &plant->stock;
  struct adoption adoption = {.plant = plant};
  bool ok =
      stock_blocks_prune(blocks, error) && stock_buses_assign(plant, error);
  for (struct stock_host *host = blocks->hosts; ok && host; host = host->next)
    ok = !host->bus || note_instances(&adoption, host, error);
  for (struct stock_host *host = blocks->hosts; ok && host; host = host->next)
    ok = !host->bus || add_slaves(&adoption, host, error);
  dictionary_free(&adoption.profiles);
  dictionary_free(&adoption.instances);
  stock_blocks_forget_hosts(blocks);
  return ok;
}
