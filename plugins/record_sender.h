/* The thread that takes logger records to collectd's writers. A writer may
 * hang, and must hold up neither a bus nor the stop. */
#pragma once

#include "plant/plant.h"

/* From the plugin's init. Gives the plant its outlet, and has collectd refuse
 * to start if a DatalogWriter names no writer. */
void record_sender_init(struct plant *plant);
/* After plant_stop(). Never waits for a writer. May be called again. */
void record_sender_stop(void);
