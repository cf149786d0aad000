#include "tools/instrumentctl/flags.h"

#include "control/client.h"

#include <string.h>

static const struct {
  enum flag_group group;
  struct flag flag;
} shared[] = {
#define FLAG(group_, name_, value_, help_)                                     \
  {                                                                            \
    group_, { .name = (name_), .value = (value_), .help = (help_) }            \
  }
    FLAG(FLAGS_CONSENT, "yes", NULL, "do not ask first"),
    FLAG(FLAGS_FORMAT, "format", "table|csv|json", "default: table"),
    FLAG(FLAGS_NAME, "instrument", "NAME",
         "an instrument of the running collectd"),
    FLAG(FLAGS_SOCKET, "socket", "PATH", "default: " CLIENT_DEFAULT_SOCKET),
    FLAG(FLAGS_LINK, "device", "PATH", "a serial port"),
    FLAG(FLAGS_LINK, "host", "HOST", "a name, or an IPv4 or IPv6 address"),
    FLAG(FLAGS_LINK, "port", "N", "default: 502"),
    FLAG(FLAGS_WIRE, "framing", "tcp|rtu|ascii|udp",
         "rtu for a plain serial server"),
    FLAG(FLAGS_DEVICE, "address", "N", "the instrument's Modbus address"),
    FLAG(FLAGS_DEVICE, "model", "MODEL", "one of \"instrumentctl models\""),
    FLAG(FLAGS_WIRE, "baudrate", "N",
         "default: the model's factory setting, or 9600"),
    FLAG(FLAGS_WIRE, "parity", "none|even|odd",
         "default: the model's factory setting, or none"),
    FLAG(FLAGS_WIRE, "data-bits", "7|8", "with --framing ascii; default: 8"),
    FLAG(FLAGS_WIRE, "stop-bits", "1|2", "default: 1"),
    FLAG(FLAGS_WIRE, "gap", "SECONDS",
         "between frames; default: 0.05, for plan the model's"),
    FLAG(FLAGS_LINK, "timeout", "SECONDS",
         "beyond wire time; default: 0.5, for scan 0.1"),
    FLAG(FLAGS_LINK, "retries", "N", "of a read; default: 1"),
    FLAG(FLAGS_LINK, "connect-delay", "SECONDS", "wait after opening the link"),
    FLAG(FLAGS_LINK, "local-echo", NULL, "the adapter returns what is sent"),
    FLAG(FLAGS_LINK, "quirks", "NAME,...",
         "any-unit any-transaction padding reconnect"),
    FLAG(FLAGS_LINK, "uart-type", "rs232|rs422|rs485",
         "rs485 turns on the driver's RS-485 mode"),
    FLAG(FLAGS_LINK, "rts", "none|up|down", "the level of RTS while sending"),
    FLAG(FLAGS_LINK, "rts-delay", "SECONDS", "default: one character"),
    FLAG(FLAGS_DEVICE, "word-order", "auto|high-first|low-first",
         "of an APOELMOS's floats"),
    FLAG(FLAGS_DEVICE, "first-byte", "low|high",
         "which half of its words is byte 0"),
    FLAG(FLAGS_DEVICE, "precision", "32|64", "of an Ecograph's floats"),
    FLAG(FLAGS_DEVICE, "no-verify-model", NULL,
         "skip the check that it is that model"),
    FLAG(FLAGS_LINK, "trace", NULL, "show the frames on standard error"),
#undef FLAG
    {FLAGS_PROFILES,
     {.name = "profile-dir",
      .value = "FOLDER",
      .help = "your own profiles; may be repeated",
      .repeats = true}},
};

const struct flag *flags_next(const struct subcommand *subcommand,
                              size_t *cursor, unsigned *group) {
  size_t own = 0;
  while (subcommand->flags && subcommand->flags[own].name)
    own++;
  *group = 0;
  if (*cursor < own)
    return &subcommand->flags[(*cursor)++];
  while (*cursor - own < ARRAY_SIZE(shared)) {
    size_t index = (*cursor)++ - own;
    if (subcommand->flag_groups & shared[index].group) {
      *group = shared[index].group;
      return &shared[index].flag;
    }
  }
  return NULL;
}

const struct flag *flags_find(const struct subcommand *subcommand,
                              const char *name, size_t length,
                              unsigned *group) {
  size_t cursor = 0;
  const struct flag *flag;
  while ((flag = flags_next(subcommand, &cursor, group)))
    if (strlen(flag->name) == length && memcmp(flag->name, name, length) == 0)
      break;
  return flag;
}
