#include "tools/instrumentctl/screen.h"

#include "tools/instrumentctl/text_layout.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLEAR_BELOW "\033[J"
#define LEFT_OUT "(%zu more; name the points to watch)"

/* The rows that a line takes once the terminal has wrapped it. */
static size_t rows_of(const char *line, size_t length, struct winsize size) {
  size_t width = layout_width(line, length);
  return size.ws_col > 0 && width > 0 ? (width - 1) / size.ws_col + 1 : 1;
}

void screen_draw(struct screen *screen, const char *text, const char *footer) {
  struct winsize size = {0};
  ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
  size_t footer_rows = rows_of(footer, strlen(footer), size),
         note_rows = rows_of(LEFT_OUT, strlen(LEFT_OUT), size);
  size_t reserved = footer_rows + note_rows + 1; /* and the cursor's */
  size_t room = size.ws_row == 0         ? SIZE_MAX
                : size.ws_row > reserved ? size.ws_row - reserved
                                         : 0;

  if (screen->lines > 0)
    printf("\r\033[%zuA", screen->lines);
  fputs(CLEAR_BELOW, stdout);
  size_t used = 0, left_out = 0;
  while (*text) {
    size_t length = strcspn(text, "\n"), rows = rows_of(text, length, size);
    if (left_out == 0 && used + rows <= room) {
      printf("%.*s\n", (int)length, text);
      used += rows;
    } else {
      left_out += left_out == 0 || text[0] != ' ';
    }
    text += length + (text[length] == '\n');
  }
  if (left_out > 0)
    printf(LEFT_OUT "\n", left_out);
  printf("%s\n", footer);
  screen->lines = used + (left_out > 0 ? note_rows : 0) + footer_rows;
}
