/* The words and colours that a panel gives to values. */
#pragma once

#include "tools/instrumentctl/dashboard/panels.h"

/* Sets them in a panel's field defaults. */
void look_apply(struct page *page, json_t *defaults, enum look look);
/* Whether its colour is for the whole tile, and not only for the text. */
bool look_fills_tile(enum look look);
void look_add_codes(struct page *page, json_t *mappings,
                    const struct described_code *codes, bool coloured);
