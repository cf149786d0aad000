/* Opening a serial port: locked, and set up by libmodbus. */
#pragma once

#include "modbus/port_openers.h"

#include <modbus.h>
#include <termios.h>

struct serial_port {
  modbus_t *modbus;
  int lock_fd;
  struct openers openers;
};

/* Returns the descriptor to read from, or -1. */
int serial_open(struct serial_port *port, const struct link_settings *settings,
                struct error *error);
void serial_close(struct serial_port *port);
/* Sends a whole frame, with RTS switched around it if so configured. */
bool serial_send(struct serial_port *port, const struct link_settings *settings,
                 const uint8_t *frame, size_t length);

/* Fails unless a driver that reports this c_cflag has taken the settings. */
bool serial_check_format(tcflag_t flags, const struct link_settings *settings,
                         struct error *error);
