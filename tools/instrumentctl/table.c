/* The table format: columns aligned by the width that text takes on screen. */
#include "tools/instrumentctl/cell.h"

#include <ctype.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define COLUMN_GAP 2

struct shape {
  size_t width; /* 0: left out */
  bool to_right;
};

/* The text is UTF-8 whatever the user's locale; without C.UTF-8, each character
 * counts as one. */
static size_t text_width(const char *text) {
  size_t width = 0;
  while (*text) {
    wchar_t character;
    int length = mbtowc(&character, text, MB_CUR_MAX);
    int columns = length > 0 ? wcwidth(character) : -1;
    width += columns >= 0 ? (size_t)columns : (*text & 0xC0) != 0x80;
    text += length > 0 ? length : 1;
  }
  return width;
}

static struct shape measure(const struct output *output, size_t column) {
  struct shape shape = {.to_right = true};
  size_t count = output_column_count(output);
  if (!output_shows_column(output, column))
    return shape;
  for (size_t at = column; at < output->cell_count; at += count) {
    const struct cell *cell = &output->cells[at];
    size_t width = text_width(cell->text);
    shape.to_right &= cell->is_number || width == 0;
    if (width > shape.width)
      shape.width = width;
  }
  size_t heading = strlen(output->columns[column].key);
  if (shape.width > 0 && heading > shape.width)
    shape.width = heading;
  return shape;
}

static void print_key(const char *key, bool capitals, FILE *stream) {
  for (; *key; key++)
    fputc(*key == '_' ? ' '
          : capitals  ? toupper((unsigned char)*key)
                      : *key,
          stream);
}

/* NULL is the heading. Spaces wait for text, so that no line ends in them. */
static void print_row(const struct output *output, const struct shape *shapes,
                      const struct cell *row, FILE *stream) {
  size_t spaces = 0;
  for (size_t i = 0; output->columns[i].key; i++) {
    if (shapes[i].width == 0)
      continue;
    const char *text = row ? row[i].text : output->columns[i].key;
    size_t padding = shapes[i].width - text_width(text);
    spaces += shapes[i].to_right ? padding : 0;
    if (text[0]) {
      fprintf(stream, "%*s%s", (int)spaces, "", row ? text : "");
      if (!row)
        print_key(text, true, stream);
      spaces = 0;
    }
    spaces += (shapes[i].to_right ? 0 : padding) + COLUMN_GAP;
  }
  fputc('\n', stream);
}

static void print_vertical(const struct output *output,
                           const struct shape *shapes, FILE *stream) {
  size_t count = output_column_count(output), longest = 0;
  for (size_t i = 0; i < count; i++)
    if (shapes[i].width > 0 && strlen(output->columns[i].key) > longest)
      longest = strlen(output->columns[i].key);
  for (size_t at = 0; at < output->cell_count; at += count) {
    for (size_t i = 0; i < count; i++) {
      const char *key = output->columns[i].key;
      if (shapes[i].width == 0)
        continue;
      print_key(key, false, stream);
      fprintf(stream, ":%*s%s\n", (int)(longest - strlen(key) + 1), "",
              output->cells[at + i].text);
    }
  }
}

static void print_shaped(const struct output *output, struct shape *shapes,
                         FILE *stream) {
  size_t count = output_column_count(output);
  for (size_t i = 0; i < count; i++)
    shapes[i] = measure(output, i);
  if (output->vertical) {
    print_vertical(output, shapes, stream);
    return;
  }
  print_row(output, shapes, NULL, stream);
  for (size_t at = 0; at + count <= output->cell_count; at += count)
    print_row(output, shapes, output->cells + at, stream);
}

bool table_print(const struct output *output, FILE *stream) {
  if (output->cell_count == 0)
    return true;
  struct shape *shapes = calloc(output_column_count(output), sizeof(*shapes));
  if (!shapes)
    return false;
  locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  locale_t before = uselocale(utf8);
  print_shaped(output, shapes, stream);
  uselocale(before);
  if (utf8)
    freelocale(utf8);
  free(shapes);
  return true;
}
