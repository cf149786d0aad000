/* The options of a <Bus> block that describe its link. */
#pragma once

#include "modbus/link.h"
#include "plugins/options.h"

/* `link` starts as link_defaults. */
bool link_config_read(const oconfig_item_t *block, struct link_settings *link,
                      struct error *error);
