#include "tests/soak/links.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void link_kind_apply(const char *line, struct link_settings *settings) {
  if (strncmp(line, "pty", 3) == 0)
    text_format(settings->device, sizeof(settings->device), "virtual");
  else
    text_format(settings->host, sizeof(settings->host), "127.0.0.1");
  if (strncmp(line, "udp", 3) == 0)
    settings->framing = FRAMING_UDP;
  else if (strncmp(line, "tcp", 3) != 0)
    settings->framing =
        strstr(line, "framing ascii") ? FRAMING_ASCII : FRAMING_RTU;
  const char *baudrate = strstr(line, "baudrate ");
  settings->baudrate = baudrate ? (int)strtol(baudrate + 9, NULL, 10) : 0;
}
