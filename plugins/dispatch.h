/* The core's samples, notices and log lines, handed to collectd. */
#pragma once

#include "bus/sink.h"

/* The meta data of a value that is not good: its enum quality. */
#define QUALITY_META "instrument:quality"

extern const struct sink dispatch_sink;
