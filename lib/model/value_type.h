/* The types of collectd 5.12's own types.db that have one data source. */
#pragma once

#include <stdbool.h>

/* The type as collectd spells it, from any letter case; or NULL. */
const char *value_type_find(const char *name);
/* The type that is a slip of the fingers away, or NULL. */
const char *value_type_guess(const char *name);
/* Whether a TypesDB could give a type this name. */
bool value_type_is_name(const char *name);
