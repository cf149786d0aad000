/* A simulated plant with all twelve models, each named after its model, and
 * some trouble: the Ht40B's sensor has failed, the Ht40T's alarm is on, and
 * nothing answers as "absent". */
#pragma once

#include "tests/support/simulator.h"

struct sim *showroom_start(void);
/* collectd's configuration for it, with the HtCeramic's logger. */
char *showroom_config(struct sim *sim);
