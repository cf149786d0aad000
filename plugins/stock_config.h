/* The <Data> and <Host> blocks of collectd's stock modbus plugin, by its rules:
 * a mistake drops its own block, with a warning, and stops nothing. */
#pragma once

#include "plant/stock_blocks.h"
#include "plugins/options.h"

/* Takes those among the children of a <Plugin> block. Fails only for want of
 * memory. */
bool stock_config_read(const oconfig_item_t *plugin,
                       struct stock_blocks *blocks,
                       enum invalid_values invalid_values, struct error *error);
