/* The types of collectd 5.12's own types.db that have one data source. */
#pragma once

#include "base/error.h"

/* The type as collectd spells it, from any letter case; a miss names the
 * nearest. */
const char *value_type_find(const char *name, struct error *error);
/* Whether a TypesDB could give a type this name. */
bool value_type_is_name(const char *name);
