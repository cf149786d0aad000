#include "tools/instrumentctl/commands/commands.h"

const struct subcommand *const subcommands[] = {
    &subcommand_scan,      &subcommand_identify, &subcommand_read,
    &subcommand_raw,       &subcommand_write,    &subcommand_run,
    &subcommand_program,   &subcommand_firings,  &subcommand_clock,
    &subcommand_datalog,   &subcommand_backup,   &subcommand_diff,
    &subcommand_restore,   &subcommand_dump,     &subcommand_status,
    &subcommand_dashboard, &subcommand_models,   &subcommand_points,
    &subcommand_plan,      &subcommand_check,    NULL,
};
