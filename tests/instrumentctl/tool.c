#include "tests/instrumentctl/tool.h"

#include <stdlib.h>
#include <string.h>

#define FORMATTED(line, format)                                                \
  va_list arguments;                                                           \
  va_start(arguments, format);                                                 \
  (line) = test_vformat(format, arguments);                                    \
  va_end(arguments)

static struct ending run_line(char *line, const char *typed) {
  const char **words =
      test_allocate((count_parts(line, " ") + 3) * sizeof(const char *));
  words[0] = INSTRUMENTCTL;
  for (size_t i = 1; line && *line; i++)
    words[i] = strsep(&line, " ");
  return process_run((struct launch){.arguments = words,
                                     .environment = WORDS("TZ=UTC"),
                                     .input = typed,
                                     .terminal = typed != NULL});
}

struct ending tool(const char *format, ...) {
  char *line;
  FORMATTED(line, format);
  return run_line(line, NULL);
}

struct ending tool_typed(const char *input, const char *format, ...) {
  char *line;
  FORMATTED(line, format);
  return run_line(line, input);
}

const char *tool_on_screen(int columns, const char *format, ...) {
  char *line;
  FORMATTED(line, format);
  const char *program = INSTRUMENTCTL;
  struct ending ending = process_run((struct launch){
      .arguments =
          WORDS("sh", "-c",
                test_format("stty cols %d rows 24 -onlcr; exec \"$0\" %s",
                            columns, line),
                program),
      .environment = WORDS("TZ=UTC"),
      .input = "",
      .terminal = true});
  assert_status(ending, 0);
  return ending.out;
}

size_t widest_line(const char *text) {
  size_t widest = 0;
  for (size_t width = 0; *text; text++) {
    if (*text == '\033')
      text += strcspn(text, "AJK");
    else
      width =
          *text == '\n' || *text == '\r' ? 0 : width + ((*text & 0xC0) != 0x80);
    widest = width > widest ? width : widest;
  }
  return widest;
}

const char *tool_output(const char *format, ...) {
  char *line;
  FORMATTED(line, format);
  struct ending ending = run_line(line, NULL);
  assert_status(ending, 0);
  return ending.out;
}

void tool_refuses(int status, const char *part, const char *format, ...) {
  char *line;
  FORMATTED(line, format);
  struct ending ending = run_line(line, NULL);
  assert_status(ending, status);
  assert_contains(ending.err, part);
  assert_string_equal(ending.out, "");
}

struct bench bench_start(const char *model, int address) {
  struct sim *sim =
      simulator_start("line bus pty %s pacing off; instrument it %s %d",
                      scratch_path("port"), model, address);
  return (struct bench){
      sim, test_format("--device port --address %d --model %s --gap 0 "
                       "--timeout 2",
                       address, model)};
}

int bench_register(struct bench bench, unsigned address) {
  return sim_get(bench.sim, "it", SIM_HOLDING, address);
}

int64_t bench_count(struct bench bench, enum sim_counter counter) {
  return sim_count(bench.sim, "bus", counter);
}

static void release_json(void *json) { json_decref(json); }

static json_t *parse(const char *text) {
  json_error_t error;
  json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &error);
  if (!json)
    test_fail("%s in: %s", error.text, text);
  test_defer(NULL, release_json, json);
  return json;
}

json_t *rows_parse(const char *text) {
  json_t *rows = parse(text);
  assert_true(json_is_array(rows));
  return rows;
}

json_t *rows_find(json_t *rows, const char *key, const char *value) {
  for (size_t i = 0; i < json_array_size(rows); i++) {
    json_t *row = json_array_get(rows, i);
    const char *text = json_string_value(json_object_get(row, key));
    if (text && strcmp(text, value) == 0)
      return row;
  }
  test_fail("no row has the %s %s", key, value);
}

void assert_row(json_t *row, const char *expected) {
  char *text = test_format("%s", expected);
  for (char *quote = text; (quote = strchr(quote, '\''));)
    *quote = '"';
  json_t *members = parse(text), *value;
  const char *key;
  json_object_foreach(members, key, value) {
    if (json_equal(json_object_get(row, key), value))
      continue;
    char actual[2048] = "";
    json_dumpb(row, actual, sizeof(actual) - 1, 0);
    test_fail("%s differs: expected %s, got %s", key, text, actual);
  }
}

size_t count_parts(const char *text, const char *part) {
  size_t count = 0;
  for (; (text = strstr(text, part)); text += strlen(part))
    count++;
  return count;
}
