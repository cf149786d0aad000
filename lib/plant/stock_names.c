#include "plant/stock_names.h"

#include <string.h>

/* What a profile allows, less the room for a number. */
#define POINT_STEM_BYTES 48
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
  char stem[POINT_STEM_BYTES + 1];
  text_format(stem, sizeof(stem), "%s", wish[0] ? wish : "_");
  text_lower(stem);
  for (char *at = stem; *at; at++)
    if (!strchr("abcdefghijklmnopqrstuvwxyz0123456789", *at))
      *at = '_';
  number(name, stem, is_taken, context);
}
