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

/* Where an identifier comes from. `series` is NULL for none; `instrument` is
 * still set if the host, plugin and instance are those of one. */
struct series_owner {
  struct instrument *instrument;
  const struct series *series;
  bool is_quality; /* the identifier is that of the series's quality */
};
struct series_owner
instrument_list_find_series(const struct instrument_list *list,
                            const struct identifier *identifier);

/* line_init() with the bus's settings, and the models of those that are on it.
 */
bool instrument_list_init_line(const struct instrument_list *list,
                               const struct bus *bus, struct line *line,
                               struct error *error);
/* Leaves the instruments themselves. */
void instrument_list_finish(struct instrument_list *list);
