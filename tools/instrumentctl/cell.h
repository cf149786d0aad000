/* What output.c and the three formats share. */
#pragma once

#include "tools/instrumentctl/output.h"

struct cell {
  char *text; /* printable, but for ",\n" in a list; "" for null */
  char *json;
  bool is_number;
};

size_t output_column_count(const struct output *output);
bool output_shows_column(const struct output *output, size_t column);

/* False if memory ran out. */
bool table_print(const struct output *output, FILE *stream);
