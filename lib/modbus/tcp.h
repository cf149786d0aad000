/* Connecting to a host, by TCP or UDP. libmodbus's own connect cannot be
 * interrupted, and aborts the process on a descriptor above 1023. */
#pragma once

#include "modbus/link.h"

/* Returns a non-blocking socket, or -1. */
int tcp_connect(const struct link_settings *settings, int stop_fd,
                struct error *error);
