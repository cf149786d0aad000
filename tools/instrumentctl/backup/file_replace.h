/* Replacing a file so that the old one survives any failure. */
#pragma once

#include "tools/instrumentctl/options.h"

#include <stddef.h>

/* The path that stands for standard output. */
#define REPLACE_STANDARD_OUTPUT "-"

/* Finds out ahead of a long job whether replace_file() has a chance. */
bool replace_check(const char *path, struct error *error);

/* The same, and a person is asked before a file is replaced "with `content`".
 */
bool replace_ask(const struct options *options, const char *path,
                 const char *content, struct error *error);

/* Writes a file beside the old one, syncs it and renames it. The old one stays
 * as PATH~, with a warning. A symlink is followed. The mode is 0600 if
 * `secret`, else that of the old file. A device or a pipe is simply written to.
 */
bool replace_file(const char *path, const char *text, size_t length,
                  bool secret, struct error *error);
