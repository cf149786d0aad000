/* The commands in this folder; each is in the file NAME.c. */
#pragma once

#include "tools/instrumentctl/subcommand.h"

extern const struct subcommand subcommand_backup, subcommand_check,
    subcommand_clock, subcommand_dashboard, subcommand_datalog, subcommand_diff,
    subcommand_dump, subcommand_firings, subcommand_identify, subcommand_models,
    subcommand_plan, subcommand_points, subcommand_program, subcommand_raw,
    subcommand_read, subcommand_restore, subcommand_run, subcommand_scan,
    subcommand_status, subcommand_write;
