/* Knowing when collectd's writers have had a value. Its write threads reorder
 * a burst and drop their queue at shutdown, so history goes out one value per
 * series at a time, each against a receipt. */
#pragma once

#include "collectd.h"

#include "plugin.h"

/* From module_register(). */
void receipt_register(void);

/* Dispatches the value, in place of any of its series that is still awaited. */
void receipt_send(const value_list_t *values);
/* Whether the last value sent of that series is past the writers, or was
 * filtered out. Never waits. Both may come from any thread. */
bool receipt_arrived(const value_list_t *values);
