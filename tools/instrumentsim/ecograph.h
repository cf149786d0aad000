/* The Ecograph T's channels: a status word and a float, in two precisions. A
 * channel is named by the address of either status word. */
#pragma once

#include "device.h"

bool sim_ecograph_is_channel(unsigned address);
/* Sets the value in both precisions, and leaves the status. */
void sim_ecograph_store(struct device *device, unsigned channel, double value);
/* Whether these addresses hold part of the channel's value. */
bool sim_ecograph_value_within(unsigned channel, unsigned address,
                               unsigned count);
