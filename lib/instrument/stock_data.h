/* A <Data> block of collectd's stock modbus plugin, and the value that this
 * plugin makes of its registers. */
#pragma once

#include "vendors/reading.h"

#define STOCK_PLUGIN "modbus"
/* Each part of an identifier in collectd, with its NUL. */
#define IDENTIFIER_PART_SIZE 128

/* The kinds of data source in types.db. COUNTER and ABSOLUTE are unsigned. */
enum source_kind { SOURCE_GAUGE, SOURCE_SIGNED, SOURCE_UNSIGNED };

struct stock_data {
  const char *name;
  const char *type, *instance; /* as in the identifier; `instance` may be "" */
  enum table table;
  uint16_t address;
  enum encoding encoding;
  enum word_order order;
  double scale, shift;
  enum source_kind kind;
};

/* The stock plugin takes 64 bits as signed or not by the type, if it counts.
 * Call this once `kind` is known. */
void stock_data_fit_encoding(struct stock_data *data);

/* Gives a reading of the block's point, bit for bit, the value that  the stock
 * plugin publishes. It is bad where the type counts and cannot hold the value:
 * the stock plugin's number then depends on the processor. */
struct reading stock_data_adjust(const struct stock_data *data,
                                 struct reading reading);

/* Whether the stock plugin publishes NaN or an infinity for an adjusted reading
 * that has no value, and which. */
bool stock_data_non_number(const struct stock_data *data,
                           const struct reading *reading, double *value);
