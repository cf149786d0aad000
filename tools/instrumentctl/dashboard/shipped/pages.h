/* The source of conf.d/grafana/dashboards. `make update-dashboards` writes the
 * files, and a test fails when they differ. */
#pragma once

#include "base/error.h"

#include <stddef.h>

/* The file's name without ".json"; NULL past the last. */
const char *shipped_page_name(size_t index);
/* Its JSON text, for free(), or NULL. */
char *shipped_page(size_t index, struct error *error);
