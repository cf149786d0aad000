#include "pty_settings.h"

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/syscall.h>
#include <unistd.h>

/* On PowerPC the plain structure holds the speed. */
#ifndef TCGETS2
#define termios2 termios
#define TCGETS2 TCGETS
#endif

bool sim_pty_settings(int master, struct pty_settings *settings) {
  struct termios2 kernel;
  if (syscall(SYS_ioctl, master, TCGETS2, &kernel) != 0)
    return false;
  settings->baudrate = kernel.c_ospeed;
  settings->parity = !(kernel.c_iflag & INPCK)   ? PARITY_NONE
                     : (kernel.c_cflag & PARODD) ? PARITY_ODD
                                                 : PARITY_EVEN;
  return true;
}
