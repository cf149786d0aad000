/* Whether two sets of link settings name one port, and agree on it. */
#pragma once

#include "modbus/link.h"

bool link_same_port(const struct link_settings *a,
                    const struct link_settings *b);
/* The first option in which they differ, or NULL. */
const char *link_difference(const struct link_settings *a,
                            const struct link_settings *b);
