/* Refusing a configuration, for both plugins. */
#pragma once

#include "plant/plant.h"

/* Logs the error, keeps the workers from starting and stops the daemon, which
 * on its own would carry on after a failed init. Returns -1, for the callback
 * to return. `plant` may be NULL. */
int startup_refuse(struct plant *plant, const char *plugin,
                   const struct error *error);
