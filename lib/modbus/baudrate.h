/* Any baud rate. This needs the kernel's own termios, which cannot share a file
 * with libc's. */
#pragma once

#include "base/error.h"

/* Fails unless the driver really runs at about that rate. */
bool baudrate_set(int fd, int baudrate, struct error *error);
