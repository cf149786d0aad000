/* The types of collectd 5.12's own types.db that have one data source. */
#pragma once

#include "base/error.h"

/* The type as collectd spells it, from any letter case; a miss names the
 * nearest. */
const char *value_type_find(const char *name, struct error *error);
