#include "base/yaml_document.h"

#include "base/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* A longer path loses its start, so that the cause still fits the message. */
#define SHOWN_PATH_BYTES 200

const struct node *node_get(const struct node *map, const char *key) {
  if (!map || map->kind != NODE_MAP)
    return NULL;
  for (size_t i = 0; i < map->count; i++)
    if (strcasecmp(map->items[i].key, key) == 0)
      return &map->items[i];
  return NULL;
}

bool node_blame(const struct node *node, struct error *error) {
  size_t length = strlen(node->file);
  if (length <= SHOWN_PATH_BYTES)
    return error_prefix(error, "%s:%u", node->file, node->line);
  return error_prefix(error, "...%s:%u", node->file + length - SHOWN_PATH_BYTES,
                      node->line);
}

bool node_refuse(const struct node *node, struct error *error,
                 const char *format, ...) {
  char cause[2 * sizeof(error->message)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof(cause), format, arguments);
  va_end(arguments);
  error_set(error, ERROR_INPUT, "%s", cause);
  return node_blame(node, error);
}

bool node_name_subject(const char *what, const char *name,
                       struct error *error) {
  const char *message = error->message;
  for (const char *at = strchr(message, ':'); at; at = strchr(at + 1, ':')) {
    size_t digits = strspn(at + 1, "0123456789");
    if (digits > 0 && strncmp(at + 1 + digits, ": ", 2) == 0) {
      const char *cause = at + digits + 3;
      return error_set(error, error->kind, "%.*s%s \"%.64s\": %s",
                       (int)(cause - message), message, what, name, cause);
    }
  }
  return false;
}

static bool blame_value(const struct node *node, struct error *error) {
  if (node->key)
    error_prefix(error, "%.64s", node->key);
  return node_blame(node, error);
}

bool node_expect(const struct node *node, enum node_kind kind,
                 struct error *error) {
  static const char *const kinds[] = {[NODE_TEXT] = "a single value",
                                      [NODE_LIST] = "a list",
                                      [NODE_MAP] = "keys with values"};
  if (node->kind == kind)
    return true;
  if (node->kind == NODE_TEXT && node->text[0])
    error_set(error, ERROR_INPUT, "expected %s, found \"%.64s\"%s", kinds[kind],
              node->text,
              strchr(node->text, ':') ? "; a colon needs a space after it"
                                      : "");
  else
    error_set(error, ERROR_INPUT, "expected %s, found %s", kinds[kind],
              node->kind == NODE_TEXT ? "nothing" : kinds[node->kind]);
  return blame_value(node, error);
}

bool node_check_keys(const struct node *map, const char *const *keys,
                     struct error *error) {
  if (!node_expect(map, NODE_MAP, error))
    return false;
  for (size_t i = 0; i < map->count; i++) {
    int index;
    if (!text_to_keyword(map->items[i].key, keys, "key", &index, error))
      return node_blame(&map->items[i], error);
  }
  return true;
}

static bool expect_value(const struct node *node, struct error *error) {
  if (!node_expect(node, NODE_TEXT, error))
    return false;
  if (node->text[0])
    return true;
  error_set(error, ERROR_INPUT, "the value is missing");
  return blame_value(node, error);
}

#define DIGITS "0123456789"

/* The length of the digits in 00E0 or 1Fh; 0 if it is no such text. */
static size_t bare_hexadecimal(const char *text) {
  size_t length = strspn(text, DIGITS "abcdefABCDEF");
  bool suffix = strcasecmp(text + length, "h") == 0;
  bool has_letter = length > strspn(text, DIGITS);
  return length <= 16 && (suffix || (has_letter && !text[length])) ? length : 0;
}

bool node_check_not_hexadecimal(const struct node *node, struct error *error) {
  int length = (int)bare_hexadecimal(node->text);
  if (length == 0)
    return true;
  error_set(
      error, ERROR_INPUT,
      "\"%s\" is not a decimal number; if it is hexadecimal, write 0x%.*s",
      node->text, length, node->text);
  return blame_value(node, error);
}

bool node_check_not_thousands(const struct node *node, struct error *error) {
  const char *digits = node->text + strspn(node->text, "+-");
  size_t length = strspn(digits, DIGITS);
  if (length < 1 || length > 3 || digits[0] == '0' ||
      strcmp(digits + length, ".000") != 0)
    return true;
  error_set(error, ERROR_INPUT,
            "the point in \"%s\" could mark thousands or decimals; write the "
            "whole number without it",
            node->text);
  return blame_value(node, error);
}

bool node_to_number(const struct node *node, double *number,
                    struct error *error) {
  if (!expect_value(node, error))
    return false;
  bool is_number = text_to_number(node->text, number, error);
  bool may_be_hexadecimal =
      node->text[0] == '0' || (!is_number && strpbrk(node->text, DIGITS));
  if (may_be_hexadecimal && !node_check_not_hexadecimal(node, error))
    return false;
  return is_number || blame_value(node, error);
}

bool node_to_integer(const struct node *node, long min, long max, long *number,
                     struct error *error) {
  double value = 0;
  if (!node_to_number(node, &value, error) ||
      !node_check_not_hexadecimal(node, error) ||
      !node_check_not_thousands(node, error))
    return false;
  /* The last test is for a `max` that a double can only round up. */
  if (value != trunc(value) || value < (double)min || value > (double)max ||
      value >= (double)max + 1) {
    error_set(error, ERROR_INPUT, "%s is not a whole number from %ld to %ld",
              node->text, min, max);
    return blame_value(node, error);
  }
  *number = (long)value;
  return true;
}

bool node_to_boolean(const struct node *node, bool *value,
                     struct error *error) {
  return expect_value(node, error) &&
         (text_to_boolean(node->text, value, error) ||
          blame_value(node, error));
}

bool node_to_keyword(const struct node *node, const char *const *keywords,
                     int *index, struct error *error) {
  return expect_value(node, error) &&
         (text_to_keyword(node->text, keywords, node->key ? node->key : "word",
                          index, error) ||
          node_blame(node, error));
}

const struct node *node_require(const struct node *map, const char *key,
                                struct error *error) {
  const struct node *value = node_get(map, key);
  if (!value)
    node_refuse(map, error, "\"%s\" is missing", key);
  return value;
}

bool node_get_integer(const struct node *map, const char *key, long min,
                      long max, long *number, struct error *error) {
  const struct node *node = node_get(map, key);
  return !node || node_to_integer(node, min, max, number, error);
}

bool node_get_boolean(const struct node *map, const char *key, bool *value,
                      struct error *error) {
  const struct node *node = node_get(map, key);
  return !node || node_to_boolean(node, value, error);
}

bool node_get_keyword(const struct node *map, const char *key,
                      const char *const *keywords, int *index,
                      struct error *error) {
  const struct node *node = node_get(map, key);
  return !node || node_to_keyword(node, keywords, index, error);
}
