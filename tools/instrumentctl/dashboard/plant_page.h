/* The dashboard of one collectd, with each series by its own name. */
#pragma once

#include "control/description.h"
#include "tools/instrumentctl/dashboard/backend.h"

/* `only` names an instrument in the title, if the
 * others have been left out. Returns JSON text, for free(), or NULL:
 * ERROR_INPUT if the database cannot store a name, or cannot tell two apart. */
char *plant_page(const struct described_instrument *instruments,
                 const char *only, const struct backend *backend,
                 struct writer writer, struct error *error);
