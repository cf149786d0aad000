/* The <Data> and <Host> blocks of collectd's stock modbus plugin, as they were
 * read. They wait here for plant_complete(), since they depend on the types and
 * the buses of the whole configuration. Start with {0}. */
#pragma once

#include "base/arena.h"
#include "base/dictionary.h"
#include "instrument/instrument.h"

struct stock_collect {
  struct stock_data *data;
  struct stock_collect *next;
};

struct stock_slave {
  int id;
  const char *instance;
  struct stock_collect *collects;
  struct stock_slave *next;
};

struct stock_host {
  const char *name; /* as in the identifier */
  struct link_settings link;
  int64_t interval_us;
  enum invalid_values invalid_values;
  struct stock_slave *slaves;
  struct bus *bus; /* once it has one */
  struct stock_host *next;
};

/* What only collectd can do. */
struct stock_callbacks {
  /* Refuses a type that is unknown or has several data sources. */
  bool (*find_type)(const char *type, enum source_kind *kind,
                    struct error *error);
  void (*warn)(const char *message);
};

struct stock_blocks {
  struct stock_callbacks callbacks;
  struct stock_host *hosts;
  struct dictionary data_by_name, hosts_by_name;
  struct arena scratch; /* hosts, slaves and their lists */

  struct dictionary texts;
  struct arena lasting; /* data and texts, which the instruments point to */
};

/* A copy that lasts, and is shared by all who ask for that text. */
const char *stock_blocks_keep(struct stock_blocks *blocks, const char *text,
                              struct error *error);
void stock_blocks_warn(const struct stock_blocks *blocks, const char *format,
                       ...) PRINTF_LIKE(2);

/* Leaves only what can be read and published, with a warning for the rest.
 * Slaves of a host that have one id and one instance become one. */
bool stock_blocks_prune(struct stock_blocks *blocks, struct error *error);

/* Frees all but what the instruments point to. */
void stock_blocks_forget_hosts(struct stock_blocks *blocks);
void stock_blocks_finish(struct stock_blocks *blocks);
