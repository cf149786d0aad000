/* The flags that commands share, and which flags one command takes. */
#pragma once

#include "tools/instrumentctl/subcommand.h"

/* A command's own flags and then its shared ones: start with `*cursor` at 0,
 * and stop at NULL. `group` gets the flag's group, or 0. */
const struct flag *flags_next(const struct subcommand *subcommand,
                              size_t *cursor, unsigned *group);

/* By the first `length` bytes of `name`; NULL if the command lacks it. */
const struct flag *flags_find(const struct subcommand *subcommand,
                              const char *name, size_t length, unsigned *group);
