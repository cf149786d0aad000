/* Opening a serial port: locked, and set up by libmodbus. */
#pragma once

#include "modbus/link.h"

#include <modbus.h>

struct serial_port {
  modbus_t *modbus;
  int lock_fd;
};

/* Returns the descriptor to read from, or -1. */
int serial_open(struct serial_port *port, const struct link_settings *settings,
                struct error *error);
void serial_close(struct serial_port *port);
/* Sends a whole RTU frame, with RTS switched around it if so configured. */
bool serial_send(struct serial_port *port, const uint8_t *frame, size_t length);
