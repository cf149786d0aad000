#include "plant/stock_names.h"

#include <string.h>

/* What a profile allows, less the room for a number. */
#define POINT_STEM_BYTES 48
#define POINT_LETTERS                                                          \
  "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
#define NUMBER_SIZE 12

static void number(char name[NAME_SIZE], const char *stem, name_test *is_taken,
                   const void *context) {
  text_format(name, NAME_SIZE, "%s", stem);
  for (unsigned n = 2; is_taken(context, name); n++) {
    text_format(name, NAME_SIZE - NUMBER_SIZE, "%s", stem);
    text_append(name, NAME_SIZE, "_%u", n);
  }
}

void stock_name_choose(char name[NAME_SIZE], const char *wish,
                       name_test *is_taken, const void *context) {
  char stem[NAME_SIZE];
  text_copy_printable(stem, sizeof(stem), wish);
  for (char *at = stem; (at = strpbrk(at, "/\\\"'"));)
    *at = '_';
  number(name, stem, is_taken, context);
}

void stock_name_choose_for_point(char name[NAME_SIZE], const char *wish,
                                 name_test *is_taken, const void *context) {
  char stem[POINT_STEM_BYTES + 1] = "_";
  size_t length = 0;
  for (; *wish && length < POINT_STEM_BYTES; wish++) {
    if (strchr(POINT_LETTERS, *wish))
      stem[length++] = *wish;
    else if (length == 0 || stem[length - 1] != '_')
      stem[length++] = '_';
  }
  text_lower(stem);
  number(name, stem, is_taken, context);
}
