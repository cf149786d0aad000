/* The table format: columns aligned by the width that text takes on screen. */
#include "base/text.h"
#include "tools/instrumentctl/cell.h"
#include "tools/instrumentctl/text_layout.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define COLUMN_GAP 2
/* A last column with less room than this goes under its row instead. */
#define LEAST_WRAP_WIDTH 30
#define OVERFLOW_INDENT 4

struct shape {
  size_t width; /* 0: left out */
  bool to_right;
};

struct table {
  const struct output *output;
  struct shape *shapes;
  size_t count, last; /* of columns, and the last that is shown */
  size_t overflow;    /* the first column that goes under its row */
  size_t width;       /* of the screen, or 0 */
  FILE *stream;
};

static size_t text_width(const char *text) {
  return layout_width(text, strlen(text));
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

static const char *title(char out[NAME_SIZE], const char *key, bool capitals) {
  text_format(out, NAME_SIZE, "%s", key);
  for (char *at = out; *at; at++)
    *at = (char)(*at == '_' ? ' '
                 : capitals ? toupper((unsigned char)*at)
                            : *at);
  return out;
}

static size_t find_overflow(const struct table *table) {
  for (size_t i = 0, used = 0; table->width > 0 && i < table->count; i++) {
    size_t needed = table->shapes[i].width;
    if (needed == 0)
      continue;
    if (i == table->last && needed > LEAST_WRAP_WIDTH)
      needed = LEAST_WRAP_WIDTH;
    if (used > 0 && used + needed > table->width)
      return i;
    used += needed + COLUMN_GAP;
  }
  return table->count;
}

/* Each cell with its key, since no heading is above it. */
static void print_overflow(const struct table *table, const struct cell *row) {
  size_t column = 0;
  for (size_t i = table->overflow; i < table->count; i++) {
    if (table->shapes[i].width == 0 || !row[i].text[0])
      continue;
    char key[NAME_SIZE];
    size_t lead = text_width(title(key, table->output->columns[i].key, false)) +
                  strlen(": ");
    if (column > 0 &&
        column + COLUMN_GAP + lead + text_width(row[i].text) <= table->width) {
      column += (size_t)fprintf(table->stream, "%*s", COLUMN_GAP, "");
    } else {
      fprintf(table->stream, "\n%*s", OVERFLOW_INDENT, "");
      column = OVERFLOW_INDENT;
    }
    fprintf(table->stream, "%s: ", key);
    column = layout_print(row[i].text, column + lead, column + lead,
                          table->width, table->stream);
  }
}

/* NULL is the heading. Spaces wait for text, so that no line ends in them. */
static void print_row(const struct table *table, const struct cell *row) {
  size_t column = 0, start = 0;
  for (size_t i = 0; i < table->overflow; i++) {
    struct shape shape = table->shapes[i];
    if (shape.width == 0)
      continue;
    char key[NAME_SIZE];
    const char *text =
        row ? row[i].text : title(key, table->output->columns[i].key, true);
    size_t at = start + (shape.to_right ? shape.width - text_width(text) : 0);
    if (text[0]) {
      fprintf(table->stream, "%*s", (int)(at - column), "");
      column = layout_print(text, at, at, i == table->last ? table->width : 0,
                            table->stream);
    }
    start += shape.width + COLUMN_GAP;
  }
  if (row)
    print_overflow(table, row);
  fputc('\n', table->stream);
}

static void print_vertical(const struct table *table) {
  const struct output *output = table->output;
  size_t longest = 0;
  for (size_t i = 0; i < table->count; i++)
    if (table->shapes[i].width > 0 && strlen(output->columns[i].key) > longest)
      longest = strlen(output->columns[i].key);
  for (size_t at = 0; at < output->cell_count; at++) {
    char key[NAME_SIZE];
    if (table->shapes[at % table->count].width == 0)
      continue;
    title(key, output->columns[at % table->count].key, false);
    fprintf(table->stream, "%s:%*s", key, (int)(longest - strlen(key) + 1), "");
    layout_print(output->cells[at].text, longest + 2, longest + 2, table->width,
                 table->stream);
    fputc('\n', table->stream);
  }
}

bool table_print(const struct output *output, FILE *stream) {
  struct table table = {.output = output,
                        .count = output_column_count(output),
                        .width = output->width ? output->width
                                               : layout_screen_width(stream),
                        .stream = stream};
  if (output->cell_count == 0 || table.count == 0)
    return true;
  table.shapes = calloc(table.count, sizeof(*table.shapes));
  if (!table.shapes)
    return false;
  for (size_t i = 0; i < table.count; i++) {
    table.shapes[i] = measure(output, i);
    table.last = table.shapes[i].width > 0 ? i : table.last;
  }
  table.overflow = find_overflow(&table);
  if (output->vertical) {
    print_vertical(&table);
  } else {
    print_row(&table, NULL);
    for (size_t at = 0; at + table.count <= output->cell_count;
         at += table.count)
      print_row(&table, output->cells + at);
  }
  free(table.shapes);
  return true;
}
