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

size_t layout_print(const char *text, size_t column, size_t indent,
                    size_t width, FILE *stream) {
  for (char gap = '\0';; gap = *text++) {
    size_t length = strcspn(text, " \n"), needed = layout_width(text, length);
    if (gap && width > 0 && (gap == '\n' || column + 1 + needed > width)) {
      fprintf(stream, "\n%*s", (int)indent, "");
      column = indent;
    } else if (gap) {
      fputc(' ', stream);
      column++;
    }
    fwrite(text, 1, length, stream);
    column += needed;
    text += length;
    if (!*text)
      return column;
  }
}
