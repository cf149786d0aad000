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

/* Bit for bit what the stock plugin publishes for that wire value. NaN where
 * the type counts and cannot hold it: the stock plugin's number then depends on
 * the processor. */
double stock_data_value(const struct stock_data *data, double wire);
