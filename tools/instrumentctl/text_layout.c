#include "tools/instrumentctl/text_layout.h"

#include <locale.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <wchar.h>

/* Without C.UTF-8, each character counts as one. */
static size_t measure(const char *text, size_t length) {
  size_t width = 0;
  for (size_t at = 0; at < length;) {
    wchar_t character;
    int size = mbtowc(&character, text + at, length - at);
    int columns = size > 0 ? wcwidth(character) : -1;
    width += columns >= 0 ? (size_t)columns : (text[at] & 0xC0) != 0x80;
    at += size > 0 ? (size_t)size : 1;
  }
  return width;
}

/* Making a locale is slow, and most text needs none. */
static bool is_latin(const char *text, size_t length, size_t *width) {
  *width = 0;
  for (size_t i = 0; i < length; i++) {
    if ((unsigned char)text[i] >= 0xCC)
      return false;
    *width += (text[i] & 0xC0) != 0x80;
  }
  return true;
}

size_t layout_width(const char *text, size_t length) {
  size_t width;
  if (is_latin(text, length, &width))
    return width;
  locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  locale_t before = uselocale(utf8);
  width = measure(text, length);
  uselocale(before);
  if (utf8)
    freelocale(utf8);
  return width;
}

size_t layout_screen_width(FILE *stream) {
  struct winsize size;
  return fileno(stream) >= 0 && ioctl(fileno(stream), TIOCGWINSZ, &size) == 0
             ? size.ws_col
             : 0;
}

size_t layout_first_line(const char *text, size_t room) {
  if (room == 0)
    return strlen(text);
  size_t length = strcspn(text, " \n");
  while (text[length] == ' ') {
    size_t longer = length + 1 + strcspn(text + length + 1, " \n");
    if (layout_width(text, longer) > room)
      break;
    length = longer;
  }
  return length;
}

size_t layout_print_line(const char *text, size_t length, FILE *stream) {
  for (size_t i = 0; i < length; i++)
    fputc(text[i] == '\n' ? ' ' : text[i], stream);
  return layout_width(text, length);
}

size_t layout_print(const char *text, size_t column, size_t width,
                    FILE *stream) {
  size_t room = width == 0 ? 0 : width > column ? width - column : 1;
  for (;; text++) {
    size_t length = layout_first_line(text, room),
           used = layout_print_line(text, length, stream);
    text += length;
    if (!*text)
      return column + used;
    fprintf(stream, "\n%*s", (int)column, "");
  }
}
