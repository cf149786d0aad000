/* Text that is drawn again in place on a terminal's standard output. */
#pragma once

#include <stddef.h>

/* Start with {0}. */
struct screen {
  size_t lines; /* of the last drawing */
};

/* Replaces the last drawing with these lines and a line under them. Lines that
 * the terminal has no room for are left out whole, so that nothing scrolls and
 * no number is cut. */
void screen_draw(struct screen *screen, const char *text, const char *footer);
