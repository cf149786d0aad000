#include "modbus/link.h"

#include "base/text.h"
#include "modbus/serial.h"
#include "modbus/tcp.h"
#include "modbus/wait.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

const struct link_settings link_defaults = {
    .port = 502,
    .framing = FRAMING_TCP,
    .data_bits = 8,
    .stop_bits = 1,
    .rts_delay_us = -1,
    .timeout_us = 500 * MILLISECOND_US,
    .gap_us = -1,
    .retries = 1,
};

struct system_link {
  struct link link;
  const struct link_settings *settings;
  struct serial_port port;
  int fd, stop_fd;
};

bool link_set_host(struct link_settings *settings, const char *host,
                   struct error *error) {
  size_t length = strlen(host);
  bool bracketed = length > 2 && host[0] == '[' && host[length - 1] == ']';
  text_format(settings->host, sizeof(settings->host), "%.*s",
              (int)(bracketed ? length - 2 : length), host + bracketed);
  const char *colon = strchr(settings->host, ':');
  if (length == 0 || length >= sizeof(settings->host) ||
      strpbrk(settings->host, " \t/[]") || (colon && !strchr(colon + 1, ':')))
    return error_set(error, ERROR_INPUT,
                     "the host \"%s\" is not a bare name or address; the port "
                     "has an option of its own",
                     host);
  return true;
}

bool link_add_quirk(struct link_settings *settings, const char *name,
                    struct error *error) {
  struct nearest nearest = {.word = name};
  for (unsigned bit = 0; quirk_names[bit]; bit++) {
    if (strcasecmp(name, quirk_names[bit]) == 0) {
      settings->quirks |= 1U << bit;
      return true;
    }
    nearest_offer(&nearest, quirk_names[bit]);
  }
  return nearest_refuse(&nearest, "quirk", error);
}

bool link_check_settings(const struct link_settings *settings,
                         struct error *error) {
  bool serial = framing_is_serial(settings->framing);
  const char *clash = NULL;
  if (settings->device[0] && !serial)
    clash = "Framing on a serial port is \"rtu\" or \"ascii\"";
  else if (settings->data_bits != 8 && settings->framing != FRAMING_ASCII)
    clash = "DataBits 7 needs Framing \"ascii\"";
  else if (settings->quirks & QUIRK_ANY_TRANSACTION && serial)
    clash = "Quirks \"any-transaction\" needs Framing \"tcp\" or \"udp\"";
  else if (settings->quirks & QUIRK_RECONNECT && settings->device[0])
    clash = "Quirks \"reconnect\" is for a host, not for a serial port";
  return !clash || error_set(error, ERROR_INPUT, "%s", clash);
}

bool link_check_address(const struct link_settings *settings, int address,
                        struct error *error) {
  bool serial = settings->device[0] || framing_is_serial(settings->framing);
  if (address >= (serial ? 1 : 0) && address <= UINT8_MAX)
    return true;
  return error_set(
      error, ERROR_INPUT, "Address must be from %s, not %d%s",
      serial ? "1 to 255 on a serial line" : "0 to 255", address,
      address == 0 ? ", which is the broadcast that nothing answers" : "");
}

void link_describe(const struct link_settings *settings, char *out,
                   size_t size) {
  if (settings->device[0])
    text_format(out, size, "%s", settings->device);
  else if (strchr(settings->host, ':'))
    text_format(out, size, "[%s]:%d", settings->host, settings->port);
  else
    text_format(out, size, "%s:%d", settings->host, settings->port);
}

static bool system_open(struct link *link, struct error *error) {
  struct system_link *self = (struct system_link *)link;
  self->fd = self->settings->device[0]
                 ? serial_open(&self->port, self->settings, error)
                 : tcp_connect(self->settings, self->stop_fd, error);
  return self->fd >= 0;
}

static void system_close(struct link *link) {
  struct system_link *self = (struct system_link *)link;
  if (self->port.modbus)
    serial_close(&self->port);
  else if (self->fd >= 0)
    close(self->fd);
  self->fd = -1;
}

static bool system_send(struct link *link, const uint8_t *frame, size_t length,
                        struct error *error) {
  struct system_link *self = (struct system_link *)link;
  errno = EIO; /* for a short write */
  bool sent =
      self->port.modbus
          ? serial_send(&self->port, self->settings, frame, length)
          : send(self->fd, frame, length, MSG_NOSIGNAL) == (ssize_t)length;
  return sent || error_from_errno(error, ERROR_LINK, errno, "cannot send");
}

static ssize_t system_receive(struct link *link, uint8_t *bytes, size_t size,
                              int64_t deadline_us, struct error *error) {
  struct system_link *self = (struct system_link *)link;
  for (;;) {
    int ready = wait_for(self->fd, POLLIN, self->stop_fd, deadline_us, error);
    if (ready <= 0)
      return ready;
    ssize_t count = read(self->fd, bytes, size);
    if (count > 0)
      return count;
    bool empty_datagram = count == 0 && self->settings->framing == FRAMING_UDP;
    if (empty_datagram || (count < 0 && (errno == EAGAIN || errno == EINTR))) {
      if (system_now_us() >= deadline_us)
        return 0;
      continue;
    }
    if (count < 0)
      error_from_errno(error, ERROR_LINK, errno, "cannot receive");
    else
      error_set(error, ERROR_LINK, "%s",
                self->port.modbus ? "the port went away"
                                  : "the other end closed the connection");
    return -1;
  }
}

static int64_t system_now(struct link *link) {
  (void)link;
  return system_now_us();
}

static int64_t system_wall(struct link *link) {
  (void)link;
  return system_wall_us();
}

static bool system_is_private(struct link *link,
                              char opener[OPENER_TEXT_SIZE]) {
  struct system_link *self = (struct system_link *)link;
  if (!self->settings->device[0])
    return true;
  bool alone = self->port.modbus ? openers_poll(&self->port.openers)
                                 : !self->port.openers.name[0];
  memcpy(opener, self->port.openers.name, OPENER_TEXT_SIZE);
  return alone;
}

static void system_free(struct link *link) {
  system_close(link);
  free(link);
}

struct link *link_new(const struct link_settings *settings, int stop_fd,
                      struct error *error) {
  static const struct link_operations operations = {
      .open = system_open,
      .close = system_close,
      .send = system_send,
      .receive = system_receive,
      .now_us = system_now,
      .wall_us = system_wall,
      .free = system_free,
      .is_private = system_is_private,
  };
  struct system_link *self = malloc(sizeof(*self));
  if (!self) {
    error_no_memory(error);
    return NULL;
  }
  *self = (struct system_link){.link = {&operations},
                               .settings = settings,
                               .fd = -1,
                               .stop_fd = stop_fd};
  return &self->link;
}
