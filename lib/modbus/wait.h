/* Waiting on a descriptor in a way that a shutdown can interrupt. */
#pragma once

#include "modbus/link.h"

/* Returns 1 when `fd` has one of the poll() events or an error, 0 at the
 * deadline, and -1 with ERROR_LINK once `stop_fd` is readable. */
int wait_for(int fd, short events, int stop_fd, int64_t deadline_us,
             struct error *error);
