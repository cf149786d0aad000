/* Instruments in the order of the configuration, and by name. Start with {0}.
 */
#pragma once

#include "instrument/instrument.h"

struct instrument_list {
  struct instrument **at;
  size_t count;
};

bool instrument_list_add(struct instrument_list *list,
                         struct instrument *instrument, struct error *error);
/* With `error` given, a miss names the nearest. */
struct instrument *instrument_list_find(const struct instrument_list *list,
                                        const char *name, struct error *error);
/* Leaves the instruments themselves. */
void instrument_list_finish(struct instrument_list *list);
