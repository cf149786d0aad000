/* The table format: columns aligned by the width that text takes on screen. */
#include "base/text.h"
#include "tools/instrumentctl/cell.h"
#include "tools/instrumentctl/text_layout.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define COLUMN_GAP 2
/* No column is wrapped to less than this. */
#define LEAST_WRAP_WIDTH 22
#define OVERFLOW_INDENT 4

struct shape {
  size_t width; /* 0: left out */
  bool to_right;
};

struct table {
  const struct output *output;
  struct shape *shapes;
  size_t count;    /* of columns */
  size_t wrapped;  /* the column that takes several lines, or `count` */
  size_t overflow; /* the first column that goes under its row */
  size_t width;    /* of the screen, or 0 */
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

/* What the column can be wrapped to. */
static size_t least_width(const struct table *table, size_t column) {
  size_t least = strlen(table->output->columns[column].key);
  least = least > LEAST_WRAP_WIDTH ? least : LEAST_WRAP_WIDTH;
  for (size_t at = column; at < table->output->cell_count; at += table->count) {
    for (const char *word = table->output->cells[at].text; *word;
         word += strspn(word, " \n")) {
      size_t length = strcspn(word, " \n"), width = layout_width(word, length);
      least = width > least ? width : least;
      word += length;
    }
  }
  return least < table->shapes[column].width ? least
                                             : table->shapes[column].width;
}

/* Whether the columns ahead of `overflow` fit the screen, with the one wrapped
 * that gains most by it. */
static bool fit(struct table *table) {
  size_t total = 0, gain = 0, wrapped = table->count;
  for (size_t i = 0; i < table->overflow; i++) {
    size_t width = table->shapes[i].width,
           spare = width - least_width(table, i);
    total += width > 0 ? width + (total > 0 ? COLUMN_GAP : 0) : 0;
    wrapped = spare > gain ? i : wrapped;
    gain = spare > gain ? spare : gain;
  }
  if (total - gain > table->width)
    return false;
  table->wrapped = wrapped;
  if (total > table->width)
    table->shapes[wrapped].width -= total - table->width;
  return true;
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
    column =
        layout_print(row[i].text, column + lead, table->width, table->stream);
  }
}

/* NULL is the heading. Spaces wait for text, so that no line ends in them. */
static void print_row(const struct table *table, const struct cell *row) {
  size_t column = 0, start = 0, indent = 0;
  const char *rest = "";
  for (size_t i = 0; i < table->overflow; i++) {
    struct shape shape = table->shapes[i];
    if (shape.width == 0)
      continue;
    char key[NAME_SIZE];
    const char *text =
        row ? row[i].text : title(key, table->output->columns[i].key, true);
    size_t at = start + (shape.to_right ? shape.width - text_width(text) : 0);
    size_t length =
        layout_first_line(text, i == table->wrapped ? shape.width : 0);
    if (length > 0) {
      fprintf(table->stream, "%*s", (int)(at - column), "");
      column = at + layout_print_line(text, length, table->stream);
    }
    if (row && text[length]) {
      rest = row[i].text + length + 1;
      indent = at;
    }
    start += shape.width + COLUMN_GAP;
  }
  if (rest[0]) {
    fprintf(table->stream, "\n%*s", (int)indent, "");
    layout_print(rest, indent, indent + table->shapes[table->wrapped].width,
                 table->stream);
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
    layout_print(output->cells[at].text, longest + 2, table->width,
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
  for (size_t i = 0; i < table.count; i++)
    table.shapes[i] = measure(output, i);
  table.overflow = table.wrapped = table.count;
  while (table.width > 0 && table.overflow > 1 && !fit(&table))
    table.overflow--;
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
