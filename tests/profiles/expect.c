#include "tests/profiles/expect.h"

#include "base/text.h"
#include "model/catalog.h"
#include "tests/profiles/rows.h"

#include <math.h>
#include <string.h>

int expect_setup(void **state) {
  struct error error;
  *state = catalog_new(&error);
  return *state ? 0 : -1;
}

int expect_teardown(void **state) {
  catalog_free(*state);
  return 0;
}

const struct profile *expect_model(void **state, const char *model) {
  struct error error;
  const struct profile *profile = catalog_get(*state, model, &error);
  if (!profile)
    fail_msg("%s", error.message);
  return profile;
}

const struct point *expect_point(const struct profile *profile,
                                 const char *name) {
  struct error error;
  const struct point *point = profile_point(profile, name, &error);
  if (!point)
    fail_msg("%s: %s", profile->name, error.message);
  return point;
}

static const char *limit_text(char out[NUMBER_TEXT_SIZE], struct limit limit) {
  return limit.point ? limit.point->name : text_from_number(out, limit.number);
}

void expect_facts(const struct profile *profile, const char *name,
                  const char *facts) {
  const struct point *point = expect_point(profile, name);
  char text[256], low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];
  text_format(text, sizeof text, "%s %s %s %s", class_names[point->class],
              table_names[point->table], rows_address(low, profile, point),
              encoding_names[point->encoding]);
  if (point->status_word)
    text_append(text, sizeof text, " status");
  if (point->byte != BYTE_NONE)
    text_append(text, sizeof text, " %s", rows_byte(point));
  if (point->encoding == ENCODING_BIT && point->table >= TABLE_INPUT)
    text_append(text, sizeof text, " bit%d", point->bit);
  if (point->vendor_scale)
    text_append(text, sizeof text, " dec1");
  else if (point->scale != 1)
    text_append(text, sizeof text, " x%s", text_from_number(low, point->scale));
  if (point->shift != 0)
    text_append(text, sizeof text, " +%s", text_from_number(low, point->shift));
  if (point->min.point || isfinite(point->min.number))
    text_append(text, sizeof text, " %s..%s", limit_text(low, point->min),
                limit_text(high, point->max));
  if (strcmp(text, facts) != 0)
    fail_msg("%s: %s is \"%s\", not \"%s\"", profile->name, name, text, facts);
}

void expect_lines(const struct profile *profile, const char *const *lines) {
  for (; *lines; lines++) {
    char name[NAME_SIZE];
    int length = (int)strcspn(*lines, " ");
    text_format(name, sizeof name, "%.*s", length, *lines);
    expect_facts(profile, name, *lines + length + 1);
  }
}

void expect_codes(const struct profile *profile, const char *name,
                  const char *codes) {
  const struct point *point = expect_point(profile, name);
  char text[512] = "";
  for (size_t i = 0; i < point->code_count; i++)
    text_append(text, sizeof text, "%s%lld=%s", i ? " " : "",
                (long long)point->codes[i].wire, point->codes[i].name);
  assert_string_equal(text, codes);
}

static size_t count_words(const char *list) {
  size_t count = *list ? 1 : 0;
  for (; *list; list++)
    count += *list == ' ';
  return count;
}

static void expect_word(const struct profile *profile, const char *list,
                        const char *word) {
  char padded_list[2048], padded_word[2 * NAME_SIZE];
  text_format(padded_list, sizeof padded_list, " %s ", list);
  text_format(padded_word, sizeof padded_word, " %s ", word);
  if (!strstr(padded_list, padded_word))
    fail_msg("%s should not have %s", profile->name, word);
}

void expect_series(const struct profile *profile, const char *series) {
  size_t count = 0;
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (point->class != CLASS_LIVE || point->optional)
      continue;
    char word[2 * NAME_SIZE];
    text_format(word, sizeof word, "%s-%s", point->type, point->name);
    expect_word(profile, series, word);
    count++;
  }
  assert_int_equal(count, count_words(series));
}

void expect_commands(const struct profile *profile, const char *names) {
  for (size_t i = 0; i < profile->command_count; i++)
    expect_word(profile, names, profile->commands[i].name);
  assert_int_equal(profile->command_count, count_words(names));
}

const struct command *expect_request(const struct profile *profile,
                                     const char *name, const char *bytes) {
  const struct command *command = profile_command(profile, name, NULL);
  assert_non_null(command);
  char text[64] = "";
  for (size_t i = 0; i < command->request_length; i++)
    text_append(text, sizeof text, "%s%02X", i ? " " : "", command->request[i]);
  assert_string_equal(text, bytes);
  return command;
}
