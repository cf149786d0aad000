/* A <Plugin write_instrument> block becomes routes of the plant. */
#pragma once

#include "plugins/options.h"
#include "route/route_table.h"

bool write_config_read(const oconfig_item_t *block, struct route_table *table,
                       struct error *error);

/* collectd reads types.db after its configuration, so this comes at init. */
bool write_config_find_data_sources(struct route_table *table,
                                    struct error *error);
