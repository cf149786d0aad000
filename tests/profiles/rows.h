/* A profile as the rows of a device page's Markdown tables. */
#pragma once

#include "base/text.h"
#include "model/profile.h"

#define ROW_SIZE 1024
#define ROWS_MAX 256

enum row_kind { ROW_POINT, ROW_COMMAND };

struct rows {
  size_t count;
  struct row {
    enum row_kind kind;
    char text[ROW_SIZE];
    bool listed; /* for the caller: the page has it already */
  } row[ROWS_MAX];
};

/* Live points, then the others by address, then the commands. Repeats make one
 * row. NULL if they do not fit; otherwise the caller frees it. */
struct rows *rows_new(const struct profile *profile);
/* The table's first two lines. */
const char *rows_heading(enum row_kind kind);

/* In decimal or hex, as in the vendor's manual. Returns `out`. */
const char *rows_address(char out[NUMBER_TEXT_SIZE],
                         const struct profile *profile,
                         const struct point *point);
/* The keyword for the point's half of its register. */
const char *rows_byte(const struct point *point);
