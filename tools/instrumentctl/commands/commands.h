/* The commands in this folder; each is in the file command_NAME.c. */
#pragma once

#include "tools/instrumentctl/subcommand.h"

extern const struct subcommand subcommand_check, subcommand_clock,
    subcommand_datalog, subcommand_identify, subcommand_models, subcommand_plan,
    subcommand_points, subcommand_read, subcommand_run, subcommand_scan,
    subcommand_status, subcommand_write;
