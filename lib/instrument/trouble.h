/* Telling of what is wrong with an instrument. */
#pragma once

#include "instrument/instrument.h"

/* Something that can be wrong. Each change is one notification and one log
 * line, with the instrument's name ahead of the message. */
struct trouble {
  const char *name; /* the notification's type instance */
  enum severity severity;
};

/* SEVERITY_NONE is the all-clear. Does nothing if the severity is as it was. */
void trouble_set(struct trouble *trouble, const struct instrument *instrument,
                 enum severity severity, const char *format, ...)
    PRINTF_LIKE(4);
/* Something that happened, and has no all-clear: a warning. */
void trouble_warn(const struct instrument *instrument, const char *type,
                  const char *name, const char *format, ...) PRINTF_LIKE(4);
