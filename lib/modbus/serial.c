#include "modbus/serial.h"

#include "base/text.h"
#include "modbus/baudrate.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

/* The process that holds a flock() on the file, or 0. */
static long lock_holder(const struct stat *file) {
  char wanted[64];
  snprintf(wanted, sizeof(wanted), " %02x:%02x:%ju ", major(file->st_dev),
           minor(file->st_dev), (uintmax_t)file->st_ino);
  FILE *locks = fopen("/proc/locks", "re");
  if (!locks)
    return 0;
  long pid = 0;
  char row[256];
  while (pid == 0 && fgets(row, sizeof(row), locks)) {
    char *found = strstr(row, wanted);
    if (!found)
      continue;
    *found = '\0';
    const char *field = strrchr(row, ' ');
    pid = field ? strtol(field, NULL, 10) : 0;
  }
  fclose(locks);
  return pid;
}

static bool refuse_held_port(const char *path, struct error *error) {
  struct stat file;
  long pid = stat(path, &file) == 0 ? lock_holder(&file) : 0;
  if (pid <= 0)
    return error_set(error, ERROR_LINK, "in use by another program");

  char comm_path[48], name[32] = "another program";
  snprintf(comm_path, sizeof(comm_path), "/proc/%ld/comm", pid);
  FILE *comm = fopen(comm_path, "re");
  if (comm) {
    if (fgets(name, sizeof(name), comm))
      name[strcspn(name, "\n")] = '\0';
    fclose(comm);
  }
  return error_set(error, ERROR_LINK, "in use by %s (process %ld)%s", name, pid,
                   strcmp(name, "collectd") == 0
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
  return flock(port->lock_fd, LOCK_EX | LOCK_NB) == 0 ||
         refuse_held_port(path, error);
}

static bool is_pseudo_terminal(int fd) {
  struct stat file;
  return fstat(fd, &file) == 0 &&
         major(file.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
         major(file.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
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
  bool pty = is_pseudo_terminal(port->lock_fd);
  port->modbus = modbus_new_rtu(settings->device, settings->baudrate,
                                (char)(pty ? 'N' : settings->parity), 8,
                                settings->stop_bits);
  if (!port->modbus || modbus_connect(port->modbus) != 0)
    return error_from_errno(error, ERROR_LINK, errno,
                            "cannot set %d baud, 8%c%d", settings->baudrate,
                            settings->parity, settings->stop_bits);
  int fd = modbus_get_socket(port->modbus);
  if (pty)
    show_parity(fd, settings->parity);
  else
    ioctl(fd, TIOCEXCL);
  /* libmodbus falls back to 9600 for a rate that it does not know. */
  return baudrate_set(fd, settings->baudrate, error) &&
         set_direction_control(port->modbus, settings, error);
}

int serial_open(struct serial_port *port, const struct link_settings *settings,
                struct error *error) {
  port->modbus = NULL;
  if (lock_port(port, settings->device, error) && set_up(port, settings, error))
    return modbus_get_socket(port->modbus);
  serial_close(port);
  return -1;
}

void serial_close(struct serial_port *port) {
  if (port->modbus) {
    ioctl(port->lock_fd, TIOCNXCL);
    modbus_close(port->modbus);
    modbus_free(port->modbus);
  }
  if (port->lock_fd >= 0)
    close(port->lock_fd);
  *port = (struct serial_port){.lock_fd = -1};
}

bool serial_send(struct serial_port *port, const uint8_t *frame,
                 size_t length) {
  /* libmodbus adds the CRC again. */
  return modbus_send_raw_request(port->modbus, frame, (int)length - 2) ==
         (int)length;
}
