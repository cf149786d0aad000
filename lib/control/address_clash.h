/* No instrument is given an address that another has: both would then answer
 * each read, and carry out each write. */
#pragma once

#include "device/write.h"

/* The address that a write or a command gives its instrument, or 0. */
int address_needed_by_write(const struct write_order *order);
int address_needed_by_command(const struct command *command, int argument);

/* Fails if anything answers at `address` on the line of `mover`; passes 0.
 * `resident` is the device that the line has for that address, or NULL. */
bool address_check_free(const struct device *mover, int address,
                        struct device *resident, struct error *error);
