/* Rows for standard output as a table, CSV or JSON (an array of objects). Cells
 * are added row by row, left to right. Any text is safe in any format. */
#pragma once

#include "base/error.h"

#include <jansson.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum format { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON };

enum column_use {
  COLUMN_ALWAYS,
  COLUMN_FOR_PEOPLE,   /* only in a table */
  COLUMN_FOR_PROGRAMS, /* only in CSV and JSON */
};

struct column {
  const char *key; /* the JSON key and CSV heading; in capitals in a table */
  enum column_use use;
};

/* Start with {.format = ..., .columns = ...}; the columns end with {0}. */
struct output {
  enum format format;
  const struct column *columns;
  bool continued; /* CSV without the heading, to follow earlier rows */
  bool one_line;  /* JSON on a single line */
  bool vertical;  /* a table with a line for each cell, for one wide row */

  size_t
      width; /* of the screen for a table; 0 for that of the stream, if any */

  struct cell *cells;
  size_t cell_count, capacity;
  bool out_of_memory;
};

/* These copy what they are given; output_print() reports a lack of memory. A
 * NULL text and a NaN are null in JSON, and empty elsewhere. */
void output_text(struct output *output, const char *text);
void output_number(struct output *output, double number);
/* Hours and minutes, as 1:30. */
void output_minutes(struct output *output, double minutes);
void output_boolean(struct output *output, bool value);
/* ISO 8601, in a zone that is so far ahead of UTC. */
void output_moment(struct output *output, int64_t utc_s, int64_t offset_s);
/* The same in the host's zone; null for 0. */
void output_time(struct output *output, int64_t wall_us);
/* An array in JSON; elsewhere the texts with ", " between them. */
void output_list(struct output *output, const char *const *texts, size_t count);
/* One more text for the list that is the last cell. */
void output_list_add(struct output *output, const char *text);
/* Rows in FORMAT_JSON as one cell of a JSON row. Clears them. */
void output_take_rows(struct output *output, struct output *rows);
/* A cell that is `json`, which must be valid, in JSON, and `text` elsewhere. */
void output_structure(struct output *output, const char *text,
                      const char *json);
/* The same from a value, whose reference it takes. */
void output_json(struct output *output, const char *text, json_t *value);

/* Prints and flushes. A table leaves out columns that are empty throughout, and
 * with no rows prints nothing. On a terminal, what does not fit goes on under
 * its row. */
bool output_print(const struct output *output, FILE *stream,
                  struct error *error);
/* What output_print() would print; free() it. */
char *output_render(const struct output *output, struct error *error);
/* Frees the rows; more may then be added. */
void output_clear(struct output *output);
/* output_print() to standard output, and output_clear(). */
bool output_finish(struct output *output, struct error *error);

/* Fails if anything written to the stream so far was lost. */
bool output_flush(FILE *stream, struct error *error);
