/* What a stock <Slave> collects, as a profile and a Point block for each of its
 * points. */
#pragma once

#include "plant/stock_blocks.h"

#define STOCK_MODEL "stock"

struct stock_profile {
  const char
      *text; /* YAML; slaves that collect the same get the same pointer */
  struct point_settings *points; /* for the caller to free */
  size_t point_count;
};

/* The strings are kept in `blocks`. */
bool stock_profile_make(struct stock_profile *profile,
                        struct stock_blocks *blocks,
                        const struct stock_slave *slave, struct error *error);
