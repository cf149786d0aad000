/* count-alarms, count-faults and count-model_MODEL: an instrument's conditions
 * and its model as series, whether it answers or not. */
#pragma once

#include "instrument/instrument.h"

/* Logs those that give way to a series of the user's. */
void count_series_start(struct instrument *instrument);
/* `sample` gives the time and the interval. */
void count_series_publish(struct instrument *instrument, struct sample sample);
