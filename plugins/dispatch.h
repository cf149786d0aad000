/* The core's samples, notices and log lines, handed to collectd. */
#pragma once

#include "bus/sink.h"

#include "collectd.h"

#include "plugin.h"

/* The meta data of a value that is not good: its enum quality. */
#define QUALITY_META "instrument:quality"

/* `context` is the plugin's, and must outlive the workers. */
struct sink dispatch_sink(plugin_ctx_t *context);

/* False if its type cannot hold the value. The caller destroys the meta data.
 */
bool dispatch_convert(const struct sample *sample, value_list_t *list,
                      value_t *value);
