/* Running the real instrumentctl against the embedded simulator. */
#pragma once

#include "tests/support/support.h"

#include <jansson.h>

/* A command line whose words are parted by single spaces. */
struct ending tool(const char *format, ...) PRINTF_LIKE(1);
/* The same on a terminal, with that typed. */
struct ending tool_typed(const char *input, const char *format, ...)
    PRINTF_LIKE(2);
/* The same on a terminal of 24 rows and so many columns; \r is left out. */
const char *tool_on_screen(int columns, const char *format, ...) PRINTF_LIKE(2);
/* It must exit with 0; returns its output. */
const char *tool_output(const char *format, ...) PRINTF_LIKE(1);
/* It must exit with `status`, with `part` in its error and no output. */
void tool_refuses(int status, const char *part, const char *format, ...)
    PRINTF_LIKE(3);

/* One instrument "it" on the pty line "bus", without pacing. */
struct bench {
  struct sim *sim;
  const char *target; /* the flags that reach it, with time to spare */
};
struct bench bench_start(const char *model, int address);
int bench_register(struct bench bench, unsigned address);
int64_t bench_count(struct bench bench, enum sim_counter counter);

/* The text must be a JSON array. The result lasts as long as the case. */
json_t *rows_parse(const char *text);
/* The first row whose `key` is that string. */
json_t *rows_find(json_t *rows, const char *key, const char *value);
/* The row has each member of the object in `expected`, where ' stands for ". */
void assert_row(json_t *row, const char *expected);
/* In characters, escape sequences apart. */
size_t widest_line(const char *text);
size_t count_parts(const char *text, const char *part);
