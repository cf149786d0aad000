/* What collectd's status comes to, for people and for a Nagios check. */
#pragma once

#include "control/client.h"
#include "tools/instrumentctl/subcommand.h"

#define FAULT_TEXT_SIZE 1024

/* The worst of its conditions. With none, it is unknown until it has answered.
 */
enum check_status check_instrument(const struct instrument_status *instrument);
/* "ok", "warning", "failure" or "unknown". */
const char *check_name(enum check_status status);

/* A condition in words, as its notification has it. Returns
 * `out`. */
const char *check_describe(char out[FAULT_TEXT_SIZE],
                           const struct condition_status *condition);

/* The worst of all instruments; `summary` gets its first cause. */
enum check_status check_plant(const struct plant_status *plant,
                              char summary[FAULT_TEXT_SIZE]);
/* The first line of a check's output: "CRITICAL: summary". */
void check_print_line(enum check_status status, const char *summary);
