/* `collectd -T` tries a configuration, often beside a daemon that holds the
 * ports. What it finds is for its log, and nobody is notified of it. */
#pragma once

#include "bus/sink.h"

/* A sink that is `real` until trial_begin(). */
struct sink trial_sink(struct sink real);
/* Before any worker runs. */
void trial_begin(void);
