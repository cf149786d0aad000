/* The serial settings that a pty's client has chosen. This needs the kernel's
 * own termios, which cannot share a file with libc's. */
#pragma once

#include <stdbool.h>

/* In the order of the `parity` setting's words. */
enum { PARITY_NONE, PARITY_EVEN, PARITY_ODD };

struct pty_settings {
  unsigned baudrate;
  int parity;
};

/* A pty drops the parity bit, so parity is told by whether the client has asked
 * for it to be checked. */
bool sim_pty_settings(int master, struct pty_settings *settings);
