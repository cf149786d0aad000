/* What a reading does to the conditions of its series. A series can have three:
 * its alarm, a value that is faulty, and a value that does not come. */
#pragma once

#include "instrument/instrument.h"

void series_claim_conditions(struct instrument *instrument,
                             const struct series *series);
void series_review_alarm(struct instrument *instrument,
                         const struct series *series,
                         const struct reading *reading);
/* The other two, by `series->last`. */
void series_review_faults(struct instrument *instrument,
                          const struct series *series);
