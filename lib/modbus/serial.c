#include "modbus/serial.h"

#include "modbus/baudrate.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define LOCK_FOLDER "/var/lock"

static bool refuse_held_port(const char *path, struct error *error) {
  long pid = openers_flock_holder(path);
  if (pid <= 0)
    return error_set(error, ERROR_LINK, "in use by another program");
  char name[OPENER_TEXT_SIZE];
  openers_name_process(pid, name);
  return error_set(error, ERROR_LINK, "in use by %s%s", name,
                   strncmp(name, "collectd (", 10) == 0
                       ? "; set its Socket option and go through it with "
                         "instrumentctl --instrument NAME --socket PATH"
                       : "");
}

/* The lock comes before libmodbus, which would change the settings of a port
 * that another program is using. */
static bool lock_port(struct serial_port *port, const char *path,
                      struct error *error) {
  port->lock_fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (port->lock_fd < 0 && errno == EBUSY)
    return refuse_held_port(path, error);
  if (port->lock_fd < 0 && errno == EACCES)
    return error_set(error, ERROR_LINK,
                     "permission denied; add the user to the port's group, "
                     "usually dialout");
  if (port->lock_fd < 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot open");
  if (!isatty(port->lock_fd))
    return error_set(error, ERROR_LINK, "not a serial port");
  if (flock(port->lock_fd, LOCK_EX | LOCK_NB) != 0)
    return refuse_held_port(path, error);
  return openers_find_none(&port->openers, path, port->lock_fd) ||
         error_set(error, ERROR_LINK, "in use by %s", port->openers.name);
}

bool serial_check_format(tcflag_t flags, const struct link_settings *settings,
                         struct error *error) {
  char parity = (char)(!(flags & PARENB) ? 'N' : flags & PARODD ? 'O' : 'E');
  const char *option = NULL;
  if (parity != settings->parity)
    option = "Parity";
  else if ((flags & CSTOPB ? 2 : 1) != settings->stop_bits)
    option = "StopBits";
  else if ((flags & CSIZE) != (settings->data_bits == 7 ? CS7 : CS8))
    option = "DataBits";
  return !option ||
         error_set(error, ERROR_LINK,
                   "the driver does not take the %s of %d%c%d; a Raspberry "
                   "Pi's mini UART has no parity and one stop bit, so use its "
                   "other UART or a USB adapter",
                   option, settings->data_bits, settings->parity,
                   settings->stop_bits);
}

/* A pty carries no parity bit. It keeps the rest of the setting, which the
 * program at its other end may want to see. */
static void show_parity(int fd, char parity) {
  struct termios settings;
  if (parity == 'N' || tcgetattr(fd, &settings) != 0)
    return;
  settings.c_iflag |= INPCK;
  settings.c_cflag |= parity == 'O' ? PARODD : 0;
  tcsetattr(fd, TCSANOW, &settings);
}

static bool set_direction_control(modbus_t *modbus,
                                  const struct link_settings *settings,
                                  struct error *error) {
  if (settings->uart_type == UART_RS485 &&
      modbus_rtu_set_serial_mode(modbus, MODBUS_RTU_RS485) != 0 &&
      !settings->uart_is_optional)
    return error_from_errno(error, ERROR_LINK, errno,
                            "the driver refuses RS-485 mode; leave UARTType "
                            "out if the adapter switches direction by itself");
  if (settings->rts == RTS_NONE)
    return true;

  int lines;
  int mode = settings->rts == RTS_UP ? MODBUS_RTU_RTS_UP : MODBUS_RTU_RTS_DOWN;
  if (ioctl(modbus_get_socket(modbus), TIOCMGET, &lines) != 0 ||
      modbus_rtu_set_rts(modbus, mode) != 0 ||
      (settings->rts_delay_us >= 0 &&
       modbus_rtu_set_rts_delay(modbus, (int)settings->rts_delay_us) != 0))
    return error_from_errno(error, ERROR_LINK, errno,
                            "the driver cannot switch RTS");
  return true;
}

static bool set_up(struct serial_port *port,
                   const struct link_settings *settings, struct error *error) {
  /* A pty has no parity and may refuse it; and it would stay exclusive after a
   * crash. */
  bool pty = is_pseudo_terminal(&port->openers.port);
  struct link_settings wanted = *settings;
  if (pty) {
    wanted.parity = 'N';
    wanted.data_bits = 8;
  }
  port->modbus = modbus_new_rtu(wanted.device, wanted.baudrate, wanted.parity,
                                wanted.data_bits, wanted.stop_bits);
  int failure = port->modbus && modbus_connect(port->modbus) == 0 ? 0 : errno;
  /* A driver may drop what it cannot do, and libc may or may not call that an
   * error. */
  struct termios actual;
  if ((failure == 0 || failure == EINVAL) &&
      tcgetattr(port->lock_fd, &actual) == 0 &&
      !serial_check_format(actual.c_cflag, &wanted, error))
    return false;
  if (failure)
    return error_from_errno(error, ERROR_LINK, failure,
                            "cannot set %d baud, %d%c%d", settings->baudrate,
                            settings->data_bits, settings->parity,
                            settings->stop_bits);
  int fd = modbus_get_socket(port->modbus);
  if (pty)
    show_parity(fd, settings->parity);
  else
    ioctl(fd, TIOCEXCL);
  openers_watch(&port->openers, fd);
  /* libmodbus falls back to 9600 for a rate that it does not know. */
  return baudrate_set(fd, settings->baudrate, error) &&
         set_direction_control(port->modbus, settings, error);
}

int serial_open(struct serial_port *port, const struct link_settings *settings,
                struct error *error) {
  *port = (struct serial_port){.lock_fd = -1, .openers.watch_fd = -1};
  if (openers_check_lock_files(LOCK_FOLDER, settings->device, error) &&
      lock_port(port, settings->device, error) && set_up(port, settings, error))
    return modbus_get_socket(port->modbus);
  serial_close(port);
  return -1;
}

void serial_close(struct serial_port *port) {
  openers_unwatch(&port->openers);
  if (port->modbus) {
    ioctl(port->lock_fd, TIOCNXCL);
    modbus_close(port->modbus);
    modbus_free(port->modbus);
  }
  if (port->lock_fd >= 0)
    close(port->lock_fd);
  port->modbus = NULL;
  port->lock_fd = -1;
}

static void switch_rts(int fd, bool up) {
  ioctl(fd, up ? TIOCMBIS : TIOCMBIC, &(int){TIOCM_RTS});
}

/* libmodbus sends nothing but RTU frames. */
static bool send_as_is(modbus_t *modbus, enum rts_mode rts,
                       const uint8_t *frame, size_t length) {
  int fd = modbus_get_socket(modbus);
  if (rts == RTS_NONE)
    return write(fd, frame, length) == (ssize_t)length;
  useconds_t delay_us = (useconds_t)modbus_rtu_get_rts_delay(modbus);
  switch_rts(fd, rts == RTS_UP);
  usleep(delay_us);
  bool sent = write(fd, frame, length) == (ssize_t)length && tcdrain(fd) == 0;
  usleep(delay_us);
  switch_rts(fd, rts != RTS_UP);
  return sent;
}

bool serial_send(struct serial_port *port, const struct link_settings *settings,
                 const uint8_t *frame, size_t length) {
  if (settings->framing != FRAMING_RTU)
    return send_as_is(port->modbus, settings->rts, frame, length);
  /* libmodbus adds the CRC again. */
  return modbus_send_raw_request(port->modbus, frame, (int)length - 2) ==
         (int)length;
}
