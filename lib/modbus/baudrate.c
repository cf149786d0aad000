#include "modbus/baudrate.h"

#include <asm/termbits.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/ioctl.h>

/* A UART still frames bytes when the two ends differ by this much. */
#define TOLERANCE_PERCENT 2

bool baudrate_set(int fd, int baudrate, struct error *error) {
  struct termios2 settings;
  if (ioctl(fd, TCGETS2, &settings) != 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot get its speed");
  if (settings.c_ospeed == (speed_t)baudrate)
    return true;

  settings.c_cflag &= ~(tcflag_t)(CBAUD | CIBAUD);
  settings.c_cflag |= BOTHER;
  settings.c_ispeed = settings.c_ospeed = (speed_t)baudrate;
  if (ioctl(fd, TCSETS2, &settings) != 0 || ioctl(fd, TCGETS2, &settings) != 0)
    return error_from_errno(error, ERROR_LINK, errno, "cannot set %d baud",
                            baudrate);
  if (labs((long)settings.c_ospeed - baudrate) * 100 >
      (long)baudrate * TOLERANCE_PERCENT)
    return error_set(error, ERROR_LINK,
                     "the driver cannot do %d baud, and offers %u", baudrate,
                     settings.c_ospeed);
  return true;
}
