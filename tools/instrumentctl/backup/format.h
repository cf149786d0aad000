/* The backup file, as docs/backup.md describes it. Nested keys, joined by
 * underscores, make a point's name. */
#pragma once

#include "tools/instrumentctl/backup/inventory.h"

#include <stdio.h>

#define BACKUP_FORMAT 1

/* Whether a key at the top is one that heads the file, and so not a section. */
bool format_is_heading(const char *key);

/* Writes the chosen settings as they were read. One without a value becomes a
 * comment. `origin` is a line for people. */
bool format_write(const struct inventory *settings, const char *origin,
                  FILE *stream, struct error *error);

/* Checks the format and the model, and gives each setting its `node`. `input`
 * is the file's, or INPUT_UNKNOWN. */
bool format_read(struct inventory *settings, const struct document *document,
                 enum input_kind *input, struct error *error);
/* The wire value of a setting's node. Errors start with the place. */
bool format_read_value(const struct setting *setting, double scale,
                       double *wire, struct error *error);
