#include "tools/instrumentctl/screen.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define CLEAR_LINE "\033[2K"
#define CLEAR_BELOW "\033[J"
/* The count of lines left out, the footer and the cursor. */
#define RESERVED_LINES 3

static size_t usable_lines(void) {
  struct winsize size;
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 ||
      size.ws_row <= RESERVED_LINES)
    return SIZE_MAX;
  return (size_t)size.ws_row - RESERVED_LINES;
}

void screen_draw(struct screen *screen, const char *text, const char *footer) {
  if (screen->lines > 0)
    printf("\r\033[%zuA", screen->lines);
  fputs(WRAP_OFF, stdout);
  size_t room = usable_lines(), count = 0;
  while (*text) {
    size_t length = strcspn(text, "\n");
    if (count++ < room)
      printf(CLEAR_LINE "%.*s\n", (int)length, text);
    text += length + (text[length] == '\n');
  }
  if (count > room) {
    printf(CLEAR_LINE "(%zu more; name the points to watch)\n", count - room);
    count = room + 1;
  }
  printf(CLEAR_BELOW "%s\n" WRAP_ON, footer);
  screen->lines = count + 1;
}
