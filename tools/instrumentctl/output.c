#include "tools/instrumentctl/output.h"

#include "base/civil_time.h"
#include "base/text.h"
#include "tools/instrumentctl/cell.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static char *copy_printable(const char *text) {
  size_t size = 4 * strlen(text) + 1; /* any byte may become \xNN */
  char *copy = malloc(size);
  if (copy)
    text_copy_printable(copy, size, text);
  return copy;
}

static json_t *make_string(const char *text) {
  char *printable = copy_printable(text);
  json_t *string = printable ? json_string(printable) : NULL;
  free(printable);
  return string;
}

static bool make_room(struct output *output) {
  if (output->cell_count < output->capacity)
    return true;
  size_t capacity = 2 * output->capacity + 64;
  struct cell *cells = reallocarray(output->cells, capacity, sizeof(*cells));
  if (!cells)
    return false;
  output->cells = cells;
  output->capacity = capacity;
  return true;
}

static void add_cell(struct output *output, const char *text, const char *json,
                     bool is_number) {
  struct cell cell = {text ? copy_printable(text) : NULL,
                      json ? strdup(json) : NULL, is_number};
  if (cell.text && cell.json && make_room(output)) {
    output->cells[output->cell_count++] = cell;
    return;
  }
  free(cell.text);
  free(cell.json);
  output->out_of_memory = true;
}

void output_structure(struct output *output, const char *text,
                      const char *json) {
  add_cell(output, text, json, false);
}

void output_json(struct output *output, const char *text, json_t *value) {
  char *json =
      value ? json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15))
            : NULL;
  output_structure(output, text, json);
  free(json);
  json_decref(value);
}

void output_text(struct output *output, const char *text) {
  output_json(output, text ? text : "", text ? make_string(text) : json_null());
}

/* jansson would print 200.1 as 200.09999999999999. */
void output_number(struct output *output, double number) {
  char text[NUMBER_TEXT_SIZE] = "";
  if (isfinite(number))
    text_from_number(text, number);
  add_cell(output, text, text[0] ? text : "null", true);
}

void output_minutes(struct output *output, double minutes) {
  char text[2 * NUMBER_TEXT_SIZE], json[sizeof(text) + 2];
  text_format(text, sizeof(text), "%.0f:%02.0f", floor(round(minutes) / 60),
              fmod(round(minutes), 60));
  text_format(json, sizeof(json), "\"%s\"", text);
  add_cell(output, text, json, true);
}

void output_boolean(struct output *output, bool value) {
  const char *json = value ? "true" : "false", *word = value ? "yes" : "no";
  output_structure(output, output->format == FORMAT_TABLE ? word : json, json);
}

void output_moment(struct output *output, int64_t utc_s, int64_t offset_s) {
  char text[CIVIL_TEXT_SIZE + 8];
  civil_format(text, civil_from_seconds(utc_s + offset_s), true);
  text[strcspn(text, " ")] = 'T';
  int minutes = abs((int)(offset_s / MINUTE_S));
  text_append(text, sizeof(text), "%c%02d:%02d", offset_s < 0 ? '-' : '+',
              minutes / 60, minutes % 60);
  output_text(output, text);
}

void output_time(struct output *output, int64_t wall_us) {
  time_t seconds = (time_t)(wall_us / 1000000);
  struct tm local;
  if (wall_us != 0 && localtime_r(&seconds, &local))
    output_moment(output, seconds, local.tm_gmtoff);
  else
    output_text(output, NULL);
}

void output_list(struct output *output, const char *const *texts,
                 size_t count) {
  output_structure(output, "", "[]");
  for (size_t i = 0; i < count; i++)
    output_list_add(output, texts[i]);
}

/* Replaces all but the first `kept` bytes of `*text`. */
static bool extend(char **text, size_t kept, const char *separator,
                   const char *item, const char *end) {
  char *longer;
  if (!item || asprintf(&longer, "%.*s%s%s%s", (int)kept, *text, separator,
                        item, end) < 0)
    return false;
  free(*text);
  *text = longer;
  return true;
}

void output_list_add(struct output *output, const char *text) {
  if (output->out_of_memory)
    return;
  struct cell *cell = &output->cells[output->cell_count - 1];
  bool first = strcmp(cell->json, "[]") == 0;
  char *printable = copy_printable(text);
  json_t *string = make_string(text);
  char *json = string ? json_dumps(string, JSON_ENCODE_ANY) : NULL;
  output->out_of_memory = !extend(&cell->text, strlen(cell->text),
                                  first ? "" : ",\n", printable, "") ||
                          !extend(&cell->json, strlen(cell->json) - 1,
                                  first ? "" : ", ", json, "]");
  free(json);
  json_decref(string);
  free(printable);
}

void output_take_rows(struct output *output, struct output *rows) {
  struct error ignored;
  char *json = output_render(rows, &ignored);
  if (json)
    json[strlen(json) - 1] = '\0';
  output_structure(output, "", json);
  free(json);
  output_clear(rows);
}

size_t output_column_count(const struct output *output) {
  size_t count = 0;
  while (output->columns[count].key)
    count++;
  return count;
}

bool output_shows_column(const struct output *output, size_t column) {
  return output->columns[column].use != (output->format == FORMAT_TABLE
                                             ? COLUMN_FOR_PROGRAMS
                                             : COLUMN_FOR_PEOPLE);
}

static bool starts_formula(const char *text) {
  text += strspn(text, " \"");
  return *text && strchr("=+-@", *text);
}

/* A spreadsheet takes a cell that starts with an apostrophe as text. Where the
 * decimal mark is a comma, it starts a new cell at each semicolon too. */
static void print_csv_text(const char *text, FILE *stream) {
  size_t length = strlen(text);
  bool quoted = strpbrk(text, ",;\"") ||
                (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
  if (quoted)
    fputc('"', stream);
  for (size_t i = 0; i < length; i++) {
    if ((i == 0 || text[i - 1] == ';') && starts_formula(text + i))
      fputc('\'', stream);
    if (text[i] == '"')
      fputc('"', stream);
    fputc(text[i] == '\n' ? ' ' : text[i], stream);
  }
  if (quoted)
    fputc('"', stream);
}

/* NULL is the heading. */
static void print_csv_row(const struct output *output, const struct cell *row,
                          FILE *stream) {
  const char *separator = "";
  for (size_t i = 0; output->columns[i].key; i++) {
    if (!output_shows_column(output, i))
      continue;
    fputs(separator, stream);
    if (row && row[i].is_number)
      fputs(row[i].text, stream);
    else
      print_csv_text(row ? row[i].text : output->columns[i].key, stream);
    separator = ",";
  }
  fputc('\n', stream);
}

static void print_csv(const struct output *output, FILE *stream) {
  size_t width = output_column_count(output);
  if (!output->continued)
    print_csv_row(output, NULL, stream);
  for (size_t at = 0; at + width <= output->cell_count; at += width)
    print_csv_row(output, output->cells + at, stream);
}

static void print_json(const struct output *output, FILE *stream) {
  size_t width = output_column_count(output);
  fputc('[', stream);
  for (size_t at = 0; at + width <= output->cell_count; at += width) {
    fprintf(stream, "%s%s{", at ? "," : "", output->one_line ? "" : "\n  ");
    const char *separator = "";
    for (size_t i = 0; i < width; i++) {
      if (!output_shows_column(output, i))
        continue;
      fprintf(stream, "%s\"%s\": %s", separator, output->columns[i].key,
              output->cells[at + i].json);
      separator = ", ";
    }
    fputc('}', stream);
  }
  fputs(output->one_line || output->cell_count == 0 ? "]\n" : "\n]\n", stream);
}

bool output_print(const struct output *output, FILE *stream,
                  struct error *error) {
  if (output->out_of_memory)
    return error_no_memory(error);
  if (output->format == FORMAT_CSV)
    print_csv(output, stream);
  else if (output->format == FORMAT_JSON)
    print_json(output, stream);
  else if (!table_print(output, stream))
    return error_no_memory(error);
  return output_flush(stream, error);
}

char *output_render(const struct output *output, struct error *error) {
  char *text = NULL;
  size_t size;
  FILE *stream = open_memstream(&text, &size);
  bool printed = stream && output_print(output, stream, error);
  if (stream && fclose(stream) == 0 && printed)
    return text;
  free(text);
  error_no_memory(error);
  return NULL;
}

void output_clear(struct output *output) {
  for (size_t i = 0; i < output->cell_count; i++) {
    free(output->cells[i].text);
    free(output->cells[i].json);
  }
  free(output->cells);
  output->cells = NULL;
  output->cell_count = output->capacity = 0;
  output->out_of_memory = false;
}

bool output_finish(struct output *output, struct error *error) {
  bool printed = output_print(output, stdout, error);
  output_clear(output);
  return printed;
}

bool output_flush(FILE *stream, struct error *error) {
  if (fflush(stream) != 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot write the output");
  return !ferror(stream) ||
         error_set(error, ERROR_SYSTEM, "cannot write the output");
}
