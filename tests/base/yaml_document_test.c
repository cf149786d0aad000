#include "base/yaml_document.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void release(void *document) { document_free(document); }

static const struct node *parse_bytes(const void *bytes, size_t length) {
  struct error error;
  struct document *document = document_parse("t", bytes, length, &error);
  if (!document)
    test_fail("%s", error.message);
  test_defer(NULL, release, document);
  return document_root(document);
}

static const struct node *parse(const char *text) {
  return parse_bytes(text, strlen(text));
}

static void assert_bytes_refused(const char *bytes, size_t length,
                                 const char *part) {
  struct error error;
  if (document_parse("t", bytes, length, &error))
    test_fail("this was read: %.200s", bytes);
  assert_contains(error.message, part);
  assert_int_equal(error.kind, ERROR_INPUT);
}

static void assert_refused(const char *text, const char *part) {
  assert_bytes_refused(text, strlen(text), part);
}

/* With an `after`, each round has its number between the two. */
static char *repeat(const char *before, const char *after, int count) {
  char *text =
      test_allocate((strlen(before) + strlen(after) + 8) * (size_t)count + 1);
  char *end = text;
  for (int i = 0; i < count; i++)
    end += after[0] ? sprintf(end, "%s%d%s", before, i, after)
                    : sprintf(end, "%s", before);
  return text;
}

static void reads_a_tree(void **state) {
  (void)state;
  const struct node *root =
      parse("---\nA: ' off '\nb:\n  - &x [1,2,3]\n  - *x\nc:\n...\n");
  assert_string_equal(node_get(root, "a")->text, "off");
  assert_string_equal(node_get(root, "c")->text, "");
  assert_null(node_get(root, "d"));
  const struct node *list = node_get(root, "B");
  assert_int_equal(list->line, 3);
  assert_int_equal(list->items[1].line, 5);
  assert_string_equal(list->items[1].items[2].text, "3");
}

static void assert_sample(const struct node *root) {
  assert_int_equal(root->count, 2);
  assert_string_equal(node_get(root, "a")->text, "1");
  assert_string_equal(node_get(root, "b")->text, "°€🔥");
  assert_int_equal(node_get(root, "b")->line, 2);
}

static void reads_files_as_people_save_them(void **state) {
  (void)state;
  assert_sample(parse("a: 1\r\nb: °€🔥\r\n"));
  assert_sample(parse("a: 1\rb: °€🔥"));
  assert_sample(parse("\xEF\xBB\xBF"
                      "A : 1  \nb:\t°€🔥 # note\n\n"));
  static const uint16_t units[] = {0xFEFF, 'a',    ':',    ' ',   '1',
                                   '\r',   '\n',   'b',    ':',   ' ',
                                   0xB0,   0x20AC, 0xD83D, 0xDD25};
  for (size_t big = 0; big < 2; big++) {
    uint8_t bytes[sizeof(units)];
    for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
      bytes[2 * i + big] = (uint8_t)units[i];
      bytes[2 * i + 1 - big] = (uint8_t)(units[i] >> 8);
    }
    assert_sample(parse_bytes(bytes, sizeof(bytes)));
    assert_sample(parse_bytes(bytes + 2, sizeof(bytes) - 2));
    assert_bytes_refused((char *)bytes, sizeof(bytes) - 2,
                         "t:2: the UTF-16 text is damaged");
  }
  assert_bytes_refused("\xFF\xFE\0\0a\0\0\0", 8, "UTF-32");
}

static void names_the_cause_and_the_line(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"", "t:1: the file is empty"},
      {"a: 1\r\nb: \xB0Z\r\n", "t:2: a character that is not UTF-8"},
      {"a: 1\nb: pe\xE8\nc: 1", "t:2: a character that is not UTF-8"},
      {"a: 1\n\x1A", "t:2: a control character (0x1A)"},
      {"a: \"x\\0y\"", "t:1: the text holds a NUL"},
      {"a:\n\t- b", "t:2: a tab"},
      {"a:\n  b: 1\n\tc: 2", "t:3: a tab"},
      {"a:\n\u00A0\u00A0b: 1", "t:2: a no-break space"},
      {"a: 1\nb:\u00A02\nc: 3", "t:2: a no-break space"},
      {"a: 1\u200B", "t:1: an invisible"},
      {"a: 1\nb: “x”", "t:2: a curly quote"},
      {"a: {b: „x{n}“}", "t:1: a curly quote"},
      {"a: {b: x{n}}", "t:1: a text with { } in it needs quotes"},
      {"a: 1\nb: 2\nA: 3",
       "t:3: the key \"A\" is given twice, first on line 1"},
      {"a: 1\n---\nb: 2", "t:2: a second document"},
      {"a: &x {b: 1}\nc: {<<: *x}", "t:2: merge keys"},
      {"a: &x [*x]", "t:1: the alias *x has no finished anchor"},
      {"a: !!binary 1", "t:1: tags"},
      {"a: !x [1]", "t:1: tags"},
      {"#\n%TAG ! x\n---\na: 1", "t:2: tags"},
      {"[a]: 1", "t:1: a key must be a word"},
      {"a: [1\nb: 2", "not valid YAML"},
      {"a: {scale: 0,1}", "0,1 is two things: write a decimal point"},
      {"a: {scale: -2,5, b: 1}", "-2,5 is two things"},
      {"a: [0,5, 600]", "write a decimal point"},
      {"a: [0, 99,5]", "write a decimal point"},
      {"a: {b: warm, unit}", "\"unit\" has no value"},
      {"a: {b:1}", "a colon needs a space"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    assert_refused(rows[i][0], rows[i][1]);
}

static void keeps_to_its_limits(void **state) {
  (void)state;
  parse(test_format("%s%s", repeat("[", "", 16), repeat("]", "", 16)));
  assert_refused(repeat("[", "", 1000000), "more than 16 levels");
  assert_refused(test_format("a: &x %s%s\nb: [*x]", repeat("[", "", 15),
                             repeat("]", "", 15)),
                 "t:2: nested more than 16");
  parse(test_format("- &x 1\n%s", repeat("- *x\n", "", 1000)));
  assert_refused(test_format("- &x 1\n%s", repeat("- *x\n", "", 1001)),
                 "t:1002: more than 1000 aliases");
  assert_refused(test_format("a: &a [%s]\nb: &b [%s]\nc: [%s]",
                             repeat("x, ", "", 100), repeat("*a, ", "", 100),
                             repeat("*b, ", "", 100)),
                 "t:3: more than 500000 nodes");
  const char *full = test_format("a: 1\n#%01048570d", 0);
  parse(full);
  assert_refused(test_format("%s0", full), "limit of 1 MiB");
}

static void reads_a_large_map(void **state) {
  (void)state;
  const char *text = repeat("k", ": 1\n", 50000);
  assert_int_equal(parse(text)->count, 50000);
  assert_refused(test_format("%sK7: 2", text),
                 "t:50001: the key \"K7\" is given twice, first on line 8");
}

static void reads_only_regular_files(void **state) {
  (void)state;
  assert_int_equal(mkfifo(scratch_path("pipe"), 0600), 0);
  const char *const rows[][2] = {
      {scratch_path("pipe"), "not a regular file"},
      {scratch_folder(), "it is a folder"},
      {scratch_path("missing"), "No such file"},
      {scratch_write("large", test_format("#%03000000d", 0)), "limit of 1 MiB"},
      {scratch_write(test_format("%0250d/%0250d/deep", 0, 0), "a: *b"),
       "deep:1: the alias"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct error error;
    assert_null(document_read(rows[i][0], &error));
    assert_contains(error.message, rows[i][1]);
  }
}

static void converts_values(void **state) {
  (void)state;
  const struct node *root =
      parse("a: 0,5\nb: 0012\nc: [1]\nd:\ne: 9223372036854775808");
  struct error error;
  double number;
  long integer;
  assert_true(node_to_number(node_get(root, "a"), &number, &error) &&
              number == 0.5);
  assert_true(node_get_integer(root, "b", 0, 12, &integer, &error) &&
              integer == 12);
  assert_false(node_get_integer(root, "a", 0, 9, &integer, &error));
  assert_string_equal(error.message,
                      "t:1: a: 0,5 is not a whole number from 0 to 9");
  assert_false(node_get_integer(root, "e", 0, LONG_MAX, &integer, &error));
  assert_false(node_to_number(node_get(root, "c"), &number, &error));
  assert_string_equal(error.message,
                      "t:3: c: expected a single value, found a list");
  assert_false(node_to_number(node_get(root, "d"), &number, &error));
  node_name_subject("point", "x", &error);
  assert_string_equal(error.message,
                      "t:4: point \"x\": d: the value is missing");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_a_tree),
      TEST(reads_files_as_people_save_them),
      TEST(names_the_cause_and_the_line),
      TEST(keeps_to_its_limits),
      TEST(reads_a_large_map),
      TEST(reads_only_regular_files),
      TEST(converts_values),
  };
  return RUN_TESTS(tests);
}
