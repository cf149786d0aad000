/* What collectd's threshold plugin makes of a value list. */
#pragma once

#include "bus/sink.h"

#include "collectd.h"

#include "plugin.h"

bool thresholds_are_configured(void);
/* Only if they are. */
struct threshold_view thresholds_view(const value_list_t *list);
