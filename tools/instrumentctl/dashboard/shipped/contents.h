/* What each shipped page has below its top row. Each is in a file of its name.
 */
#pragma once

#include "tools/instrumentctl/dashboard/shipped/family.h"

void shipped_overview(const struct family *family);
void shipped_kiln(const struct family *family);
void shipped_recorder(const struct family *family);
void shipped_refrigerant(const struct family *family);
void shipped_panel_meters(const struct family *family);
void shipped_bus_health(const struct family *family);
