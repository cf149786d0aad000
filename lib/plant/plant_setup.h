/* The end of the plant's configuration. plant.h has the calls that add to it.
 */
#pragma once

#include "plant/plant.h"

/* Once all configuration is read: plant_set_hostname(), and the stock blocks
 * become instruments. Whichever plugin starts first does it; again is fine. */
bool plant_complete(struct plant *plant, const char *hostname,
                    struct error *error);

/* Whether an instrument has that name, or a bus publishes under it. */
bool plant_has_name(const struct plant *plant, const char *name);
