/* The bus of each stock <Host> block. */
#pragma once

#include "plant/plant.h"

/* Sets each host's `bus`: the one that has its port, or a new one. It stays
 * NULL, with a warning, if an earlier host needs the port set otherwise. Fails
 * if a <Bus> block does. */
bool stock_buses_assign(struct plant *plant, struct error *error);
