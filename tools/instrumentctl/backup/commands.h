/* The commands that work on an instrument's settings as a whole. */
#pragma once

#include "tools/instrumentctl/subcommand.h"

extern const struct subcommand subcommand_backup, subcommand_diff,
    subcommand_restore, subcommand_dump;
