/* What `instrumentctl dashboard` would print for one made-up gas detector of
 * the host "test", at Interval 10: gauge-refrigerant, bool-alarm1, and
 * gauge-mode, which has codes. */
#pragma once

#include "tools/instrumentctl/dashboard/backend.h"

const char *sample_page(const struct backend *backend, const char *name);
