#include "modbus/baudrate.h"

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* On PowerPC the plain structure holds the speed. */
#ifndef TCGETS2
#define termios2 termios
#define TCGETS2 TCGETS
#define TCSETS2 TCSETS
#endif

/* A UART still frames bytes when the two ends differ by this much. */
#define TOLERANCE_PERCENT 2

/* musl's <sys/ioctl.h> clashes with the kernel's headers. */
static long control(int fd, unsigned long request, struct termios2 *settings) {
  return syscall(SYS_ioctl, fd, request, settings);
}

bool baudrate_set(int fd, int baudrate, struct error *error) {
  struct termios2 settings;
  if (control(fd, TCGETS2, &settings) != 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot get its speed");
  if (settings.c_ospeed == (speed_t)baudrate)
    return true;

  settings.c_cflag &= ~(tcflag_t)(CBAUD | CIBAUD);
  settings.c_cflag |= BOTHER;
  settings.c_ispeed = settings.c_ospeed = (speed_t)baudrate;
  if (control(fd, TCSETS2, &settings) != 0 ||
      control(fd, TCGETS2, &settings) != 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot set %d baud",
                            baudrate);
  if (labs((long)settings.c_ospeed - baudrate) * 100 >
      (long)baudrate * TOLERANCE_PERCENT)
    return error_set(error, ERROR_LINK,
                     "the driver cannot do %d baud, and offers %u", baudrate,
                     settings.c_ospeed);
  return true;
}
