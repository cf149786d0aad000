/* One instrument's part of plant_page(): its values now, their graphs, and
 * timelines of its alarms, states and quality. */
#pragma once

#include "control/description.h"
#include "tools/instrumentctl/dashboard/page.h"

void instrument_section(struct page *page,
                        const struct described_instrument *instrument,
                        bool collapsed);
