/* The vendors' register tables: factory values and write ranges. */
#pragma once

#include "device.h"

void sim_ht_build(struct device *device);
void sim_apoelmos_build(struct device *device);
