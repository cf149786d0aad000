/* The types of the configured series, as types.db has them. */
#pragma once

#include "plant/plant.h"

/* Gives each series its type's range, or refuses the type. Not before collectd
 * has read its whole configuration. */
bool series_types_resolve(const struct plant *plant, struct error *error);
/* Refuses a type that no series can have. Not before then either. */
bool series_types_find(const char *type, enum source_kind *kind,
                       struct error *error);
