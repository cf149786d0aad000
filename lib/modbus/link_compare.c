#include "modbus/link_compare.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool same_host(const char *a, const char *b) {
  struct in6_addr x, y;
  if (inet_pton(AF_INET6, a, &x) == 1 && inet_pton(AF_INET6, b, &y) == 1)
    return memcmp(&x, &y, sizeof(x)) == 0;
  return strcasecmp(a, b) == 0;
}

bool link_same_port(const struct link_settings *a,
                    const struct link_settings *b) {
  if (!a->device[0] || !b->device[0])
    return a->port == b->port &&
           (a->framing == FRAMING_UDP) == (b->framing == FRAMING_UDP) &&
           same_host(a->host, b->host);
  char x[PATH_MAX], y[PATH_MAX];
  return strcmp(a->device, b->device) == 0 ||
         (realpath(a->device, x) && realpath(b->device, y) &&
          strcmp(x, y) == 0);
}

const char *link_difference(const struct link_settings *a,
                            const struct link_settings *b) {
  const struct {
    const char *option;
    bool differs;
  } options[] = {
      {"Framing", a->framing != b->framing},
      {"Baudrate", a->baudrate != b->baudrate},
      {"DataBits", a->data_bits != b->data_bits},
      {"Quirks", a->quirks != b->quirks},
      {"Parity", a->parity != b->parity},
      {"StopBits", a->stop_bits != b->stop_bits},
      {"UARTType", a->uart_type != b->uart_type},
      {"RTS", a->rts != b->rts},
      {"RTSDelay", a->rts_delay_us != b->rts_delay_us},
      {"Timeout", a->timeout_us != b->timeout_us},
      {"Gap", a->gap_us != b->gap_us},
      {"ConnectDelay", a->connect_delay_us != b->connect_delay_us},
      {"Retries", a->retries != b->retries},
      {"LocalEcho", a->local_echo != b->local_echo},
  };
  for (size_t i = 0; i < ARRAY_SIZE(options); i++)
    if (options[i].differs)
      return options[i].option;
  return NULL;
}
