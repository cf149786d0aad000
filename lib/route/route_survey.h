/* Reads the settings that decide what becomes of a feed: how long the
 * instrument keeps a value, and whether it follows the input at all. */
#pragma once

#include "route/route.h"

void survey_open(struct route *route);
/* From the worker, when a feed starts. */
void survey_wake(struct route *route);
