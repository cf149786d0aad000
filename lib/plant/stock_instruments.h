/* Stock blocks become buses, profiles and instruments like any other. */
#pragma once

#include "plant/plant.h"

/* Empties `plant->stock.hosts`. Comes after every Bus block, whose names and
 * settings win, and after the plant has its host name. */
bool stock_instruments_add(struct plant *plant, struct error *error);
