/* Seeded random <Data> and <Host> blocks, mistakes and odd names included, and
 * simulated slaves for them to read. */
#pragma once

#include <stdint.h>

/* The types that the blocks use, beyond collectd's own, as lines of a TypesDB.
 */
extern const char random_stock_types[];

/* Starts a simulator, and returns <Plugin PLUGIN> blocks that read it. One seed
 * gives the same registers and blocks, on other ports. */
const char *random_stock_start(uint64_t seed, const char *plugin);
