#include "tests/profiles/rows.h"

#include "model/coding.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What dEC1 means on a thermocouple or RTD input. */
#define TEMPERATURE_INPUT_SCALE 0.1

const char *rows_heading(enum row_kind kind) {
  return kind == ROW_COMMAND
             ? "| Command | Argument | Sends | Does |\n|---|---|---|---|\n"
             : "| Point | Kind | Register | Values | Display | Meaning |\n"
               "|---|---|---|---|---|---|\n";
}

const char *rows_address(char out[NUMBER_TEXT_SIZE],
                         const struct profile *profile,
                         const struct point *point) {
  if (profile->vendor == VENDOR_APOELMOS || profile->vendor == VENDOR_PROTRONIX)
    text_format(out, NUMBER_TEXT_SIZE, "0x%02X", point->address);
  else
    text_format(out, NUMBER_TEXT_SIZE, "%u", point->address);
  return out;
}

const char *rows_byte(const struct point *point) {
  static const char *const names[] = {"", "low", "high", "first", "second"};
  return names[point->byte];
}

/* The name without its numbers, and without a group's name in front. */
static const char *name_stem(char out[NAME_SIZE], const struct point *point) {
  const char *name = point->name;
  size_t length = 0;
  if (strncmp(name, point->group, strlen(point->group)) == 0)
    name += strlen(point->group);
  for (; *name; name++)
    if (!isdigit((unsigned char)*name))
      out[length++] = *name;
  out[length] = '\0';
  return out;
}

static bool same_limit(struct limit a, struct limit b) {
  return a.point ? b.point != NULL : !b.point && a.number == b.number;
}

static bool same_codes(const struct point *a, const struct point *b) {
  if (a->code_count != b->code_count)
    return false;
  for (size_t i = 0; i < a->code_count; i++)
    if (a->codes[i].wire != b->codes[i].wire ||
        strcmp(a->codes[i].name, b->codes[i].name) != 0)
      return false;
  return true;
}

static bool is_repeat(const struct point *a, const struct point *b) {
  char stem_a[NAME_SIZE], stem_b[NAME_SIZE];
  return strcmp(a->description, b->description) == 0 && a->class == b->class &&
         a->encoding == b->encoding && a->scale == b->scale &&
         strcmp(a->unit, b->unit) == 0 && same_limit(a->min, b->min) &&
         same_limit(a->max, b->max) && same_codes(a, b) &&
         strcmp(name_stem(stem_a, a), name_stem(stem_b, b)) == 0;
}

static void append_kind(char *row, const struct point *point) {
  if (point->class == CLASS_LIVE)
    text_append(row, ROW_SIZE, "%s `%s`%s",
                point->optional ? "optional" : "live", point->type,
                point->writable ? ", writable" : "");
  else if (!point->writable)
    text_append(row, ROW_SIZE, "read-only");
  else
    text_append(row, ROW_SIZE, "%s",
                point->communication ? "communication"
                                     : class_names[point->class]);
}

static void append_place(char *row, const struct profile *profile,
                         const struct point *point) {
  char address[NUMBER_TEXT_SIZE];
  text_append(row, ROW_SIZE, "%s", rows_address(address, profile, point));
  if (point->byte != BYTE_NONE)
    text_append(row, ROW_SIZE, " %s", rows_byte(point));
  if (point->encoding == ENCODING_BIT && point_is_packed(point))
    text_append(row, ROW_SIZE, " bit %d", point->bit);
  if (point->record_word >= 0)
    text_append(row, ROW_SIZE, " word %d", point->record_word);
}

static void append_register(char *row, const struct profile *profile,
                            const struct point *first,
                            const struct point *last) {
  if (first->table != TABLE_HOLDING)
    text_append(row, ROW_SIZE, "%s ", table_names[first->table]);
  append_place(row, profile, first);
  if (last != first) {
    text_append(row, ROW_SIZE, " … ");
    append_place(row, profile, last);
  }
  char scale[NUMBER_TEXT_SIZE];
  if (point_is_float(first))
    text_append(row, ROW_SIZE, ", %s", encoding_names[first->encoding]);
  if (first->vendor_scale)
    text_append(row, ROW_SIZE, ", dEC1");
  else if (first->scale != 1)
    text_append(row, ROW_SIZE, ", × %s", text_from_number(scale, first->scale));
}

static void append_limit(char *row, const struct point *point,
                         struct limit limit) {
  char number[NUMBER_TEXT_SIZE];
  double scale = point->vendor_scale ? TEMPERATURE_INPUT_SCALE : point->scale;
  if (limit.point)
    text_append(row, ROW_SIZE, "`%s`", limit.point->name);
  else
    text_append(row, ROW_SIZE, "%s",
                text_from_number(
                    number, coding_scale(limit.number, scale, point->shift)));
}

static void append_values(char *row, const struct point *point) {
  size_t start = strlen(row);
  if (point->min.point || isfinite(point->min.number)) {
    append_limit(row, point, point->min);
    text_append(row, ROW_SIZE, " to ");
    append_limit(row, point, point->max);
  }
  if (*point->unit)
    text_append(row, ROW_SIZE, "%s%s", row[start] ? " " : "", point->unit);
  for (size_t i = 0; i < point->code_count; i++)
    text_append(row, ROW_SIZE, "%s%lld `%s`", row[start] ? ", " : "",
                (long long)point->codes[i].wire, point->codes[i].name);
}

static void format_point(char *row, const struct profile *profile,
                         const struct point *first, const struct point *last) {
  text_format(row, ROW_SIZE, "| `%s`", first->name);
  if (last != first)
    text_append(row, ROW_SIZE, " … `%s`", last->name);
  text_append(row, ROW_SIZE, " | ");
  append_kind(row, first);
  text_append(row, ROW_SIZE, " | ");
  append_register(row, profile, first, last);
  text_append(row, ROW_SIZE, " | ");
  append_values(row, first);
  text_append(row, ROW_SIZE, " | %s | %s |\n", first->mnemonic,
              first->description);
}

static void format_command(char *row, const struct profile *profile,
                           const struct command *command) {
  text_format(row, ROW_SIZE, "| `%s` | ", command->name);
  if (command->argument != ARGUMENT_NONE)
    text_append(row, ROW_SIZE, "%d to %d", command->min, command->max);
  text_append(row, ROW_SIZE, " |");
  if (command->point) {
    text_append(row, ROW_SIZE, " a write to ");
    append_register(row, profile, command->point, command->point);
  }
  for (size_t i = 0; i < command->request_length; i++)
    text_append(row, ROW_SIZE, " %02X", command->request[i]);
  text_append(row, ROW_SIZE, " | %s%s |\n", command->description,
              command->harmless ? " (changes nothing)" : "");
}

static char *add_row(struct rows *rows, enum row_kind kind) {
  if (rows->count == ROWS_MAX)
    return NULL;
  rows->row[rows->count].kind = kind;
  return rows->row[rows->count++].text;
}

/* The last repeat of the point at `index`; NULL if it is not the first. */
static const struct point *last_repeat(const struct profile *profile,
                                       size_t index) {
  const struct point *first = profile->by_address[index], *last = first;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = profile->by_address[i];
    if (!is_repeat(first, point))
      continue;
    if (i < index)
      return NULL;
    last = point;
  }
  return last;
}

static bool add_points(struct rows *rows, const struct profile *profile,
                       bool live) {
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *first = profile->by_address[i];
    if (first->class == CLASS_COMMAND || (first->class == CLASS_LIVE) != live)
      continue;
    const struct point *last = last_repeat(profile, i);
    if (!last)
      continue;
    char *row = add_row(rows, ROW_POINT);
    if (!row)
      return false;
    format_point(row, profile, first, last);
  }
  return true;
}

static bool add_commands(struct rows *rows, const struct profile *profile) {
  for (size_t i = 0; i < profile->command_count; i++) {
    char *row = add_row(rows, ROW_COMMAND);
    if (!row)
      return false;
    format_command(row, profile, &profile->commands[i]);
  }
  return true;
}

struct rows *rows_new(const struct profile *profile) {
  struct rows *rows = calloc(1, sizeof *rows);
  if (rows && add_points(rows, profile, true) &&
      add_points(rows, profile, false) && add_commands(rows, profile))
    return rows;
  free(rows);
  return NULL;
}
