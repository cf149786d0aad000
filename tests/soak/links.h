/* The kinds of link, as a set of those on which a fault can occur. */
#pragma once

#include "modbus/link.h"

enum {
  SERIAL = 1,
  SERVER = 2,
  TCP = 4,
  ASCII = 8,
  ASCII_SERVER = 16,
  UDP = 32,
  RTU = SERIAL | SERVER,
  CHECKSUMS = RTU | ASCII | ASCII_SERVER,
  HEADERS = TCP | UDP,
  CONNECTIONS = SERVER | ASCII_SERVER | TCP,
  HOSTS = CONNECTIONS | UDP,
  ALL = CHECKSUMS | HEADERS,
};

struct link_kind {
  unsigned bit;
  const char *name, *line;
};

/* ASCII takes twice the bytes, so its lines are twice as fast. */
static const struct link_kind link_kinds[] = {
    {SERIAL, "serial", "pty baudrate 19200"},
    {SERVER, "rtu-over-tcp", "rtu-over-tcp 0 baudrate 19200"},
    {TCP, "tcp", "tcp 0"},
    {ASCII, "ascii", "pty framing ascii baudrate 38400"},
    {ASCII_SERVER, "ascii-over-tcp",
     "rtu-over-tcp 0 framing ascii baudrate 38400"},
    {UDP, "udp", "udp 0"},
};

/* Makes the settings fit a line of the simulator: what follows "line bus". */
void link_kind_apply(const char *line, struct link_settings *settings);
