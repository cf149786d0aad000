#pragma once

#include "tools/instrumentctl/subcommand.h"

/* Prints the help of one command, or with NULL of the tool. The bash completion
 * takes commands, flags and keywords from this text. */
void help_print(const struct subcommand *subcommand);
