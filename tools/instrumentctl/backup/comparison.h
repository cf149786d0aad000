/* A backup held against its instrument: what `diff` shows and `restore` mends.
 */
#pragma once

#include "tools/instrumentctl/backup/inventory.h"
#include "tools/instrumentctl/value_text.h"

struct comparison {
  const char *path;
  struct target *target;
  struct document *document;
  struct inventory settings;
  size_t differences;
};

/* Reads the file of the first argument and the instrument, and sets each
 * `wanted`. Close the comparison even if this fails. */
bool comparison_open(struct comparison *comparison,
                     const struct options *options, unsigned access,
                     struct error *error);
void comparison_close(struct comparison *comparison);

/* Checks each value that differs against its codes, its steps and its range,
 * and unless `past_limits` against the limits as they will be. Says what is
 * wrong with each, before it fails. */
bool comparison_check(const struct comparison *comparison, bool past_limits,
                      struct error *error);

/* A wire value with its unit, at the scale that will hold; never a secret's. */
const char *comparison_describe(char out[VALUE_TEXT_SIZE],
                                const struct setting *setting, double wire);

#define OUTCOME_TEXT_SIZE (VALUE_TEXT_SIZE + 32)

/* A row for each setting that differs or has an outcome. `outcomes` is NULL, or
 * has a text for each setting, "" for none. */
bool comparison_print(const struct comparison *comparison,
                      char (*outcomes)[OUTCOME_TEXT_SIZE], enum format format,
                      FILE *stream, struct error *error);
