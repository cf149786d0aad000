/* A <Plugin write_instrument> block becomes routes of the plant. */
#pragma once

#include "bus/routing.h"
#include "plugins/options.h"

bool write_config_read(const oconfig_item_t *block, struct routing *routing,
                       struct error *error);

/* collectd reads types.db after its configuration, so this comes at init. */
bool write_config_find_data_sources(struct routing *routing,
                                    struct error *error);
