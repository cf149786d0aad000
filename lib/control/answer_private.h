/* What the files that make answers share. */
#pragma once

#include "control/answer.h"

/* Begins the row `instrument NAME BUS MODEL`. */
void answer_put_names(const struct instrument *instrument,
                      struct message *answer);

void answer_status(const struct instrument *instrument, struct message *answer);
