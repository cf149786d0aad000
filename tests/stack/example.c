#include "tests/stack/example.h"

#include "tests/support/support.h"

#include <string.h>

char *example_read(const char *name) {
  return file_read(test_format(EXAMPLES "/%s", name));
}

char *example_adapt(const char *text, const char *from, const char *to) {
  assert_contains(text, from);
  return example_replace(text, from, to);
}

char *example_replace(const char *text, const char *from, const char *to) {
  const char *done = "";
  for (const char *at; (at = strstr(text, from)); text = at + strlen(from))
    done = test_format("%s%.*s%s", done, (int)(at - text), text, to);
  return test_format("%s%s", done, text);
}
