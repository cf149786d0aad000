/* The options of stock blocks, taken as the stock plugin takes them: the last
 * of two wins, a number in quotes is none, and a fraction is cut off. */
#pragma once

#include "plant/stock_blocks.h"
#include "plugins/options.h"

/* How a block starts, for a warning: <Slave 12>. */
struct place {
  char text[2 * IDENTIFIER_PART_SIZE];
};
struct place stock_options_place(const oconfig_item_t *block);

/* The item's text as a part of an identifier: cut to collectd's length, and
 * with its slashes replaced as collectd does. It is kept in `blocks`. */
bool stock_options_part(struct stock_blocks *blocks, const oconfig_item_t *item,
                        const char **part, struct error *error);
bool stock_options_integer(const oconfig_item_t *item, int *value,
                           struct error *error);
/* Finds the key of an item of `block` in `keys`, which ends in NULL. Warns of
 * an option that is given again. */
bool stock_options_key(const struct stock_blocks *blocks,
                       const oconfig_item_t *block, const oconfig_item_t *item,
                       const char *const *keys, int *index,
                       struct error *error);

/* All of a <Data> block but its name. */
bool stock_options_data(struct stock_blocks *blocks,
                        const oconfig_item_t *block, struct stock_data *data,
                        struct error *error);
/* The link and the interval of a <Host> block that has its name. */
bool stock_options_host(const struct stock_blocks *blocks,
                        const oconfig_item_t *block, struct stock_host *host,
                        struct error *error);
