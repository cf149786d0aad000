/* A <Plugin instrument> block becomes buses and instruments of the plant. */
#pragma once

#include "plant/plant.h"
#include "plugins/options.h"

struct socket_settings {
  char *path, *group; /* allocated; NULL if not given */
};

bool instrument_config_read(const oconfig_item_t *block, struct plant *plant,
                            struct socket_settings *socket,
                            struct error *error);
