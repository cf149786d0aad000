/* Which settings a command is about: --only, --secrets and --communication. */
#pragma once

#include "tools/instrumentctl/backup/inventory.h"

#define SCOPE_FLAGS                                                            \
  {"only", "PATTERN", "a section, a setting or a glob; may be repeated",       \
   true},                                                                      \
      {"secrets", NULL, "include the passwords", false}, {                     \
    "communication", NULL, "include the address, baud rate and the like",      \
        false                                                                  \
  }

/* Sets `chosen`: among all that a backup can hold, or with `file` among those
 * that have a node, in which case it says what the flags left out. Refuses a
 * pattern that chooses nothing. */
bool scope_apply(struct inventory *settings, const struct options *options,
                 const char *file, struct error *error);
