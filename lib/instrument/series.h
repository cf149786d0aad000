/* Which series an instrument has, from Collect and the Point blocks. */
#pragma once

#include "instrument/instrument.h"

#define QUALITY_TYPE "gauge"
#define QUALITY_SUFFIX "_quality"
/* A series's name with any suffix. */
#define SERIES_NAME_SIZE (NAME_SIZE + 16)

/* Sets `series` and its counts. */
bool series_choose(struct instrument *instrument,
                   const struct instrument_settings *settings,
                   struct error *error);
void series_free(struct instrument *instrument);

/* What its values and notifications have in collectd. For a stock <Data> block
 * the plugin is `modbus`, and any part may have 127 bytes of any kind. */
struct identifier series_identifier(const struct instrument *instrument,
                                    const struct series *series);
/* That of its quality, which is published while `shows_quality`. */
struct identifier series_quality_identifier(const struct instrument *instrument,
                                            const struct series *series,
                                            char name[SERIES_NAME_SIZE]);

/* Whether its point is an alarm, or has limits in its status word. */
bool series_has_alarm(const struct series *series);

/* Refuses two series with one identifier, once the extension is set. */
bool series_check_identifiers(const struct instrument *instrument,
                              struct error *error);
/* Whether the series, or its quality, has that type and name under the plugin
 * name `instrument`. */
bool series_publishes(const struct series *series, const char *type,
                      const char *name);
/* Whether the plugin itself publishes that for the instrument. */
bool series_is_reserved(const struct instrument *instrument, const char *type,
                        const char *name);
