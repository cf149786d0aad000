#pragma once

#include "tools/instrumentctl/scanner.h"

/* Prints collectd's configuration for what a scan has found. An instrument
 * whose model is not sure is there as a comment. */
bool scan_config_print(const struct scanner *scanner,
                       const struct options *options, struct error *error);
