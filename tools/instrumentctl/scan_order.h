/* The order in which `scan --search` tries serial settings and addresses. */
#pragma once

#include <stddef.h>

#define SCAN_ORDER_MAX_STEPS 54

struct scan_step {
  int baudrate;
  char parity;     /* 'N', 'E' or 'O' */
  int first, last; /* addresses */
};

/* Fills in the steps, likeliest first, and returns their number. A `baudrate`
 * or `parity` that is not 0 is the only one tried. */
size_t scan_order(int baudrate, char parity,
                  struct scan_step steps[SCAN_ORDER_MAX_STEPS]);
