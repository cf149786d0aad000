#include "plugins/options.h"

#include "base/text.h"

#include <math.h>
#include <strings.h>

bool item_is(const oconfig_item_t *item, const char *key) {
  return strcasecmp(item->key, key) == 0;
}

const oconfig_item_t *item_child(const oconfig_item_t *block, const char *key) {
  for (int i = 0; i < block->children_num; i++)
    if (item_is(&block->children[i], key))
      return &block->children[i];
  return NULL;
}

bool item_text(const oconfig_item_t *item, const char **text,
               struct error *error) {
  if (item->values_num != 1 || item->values[0].type != OCONFIG_TYPE_STRING) {
    error_set(error, ERROR_INPUT, "needs one argument, in double quotes");
    return false;
  }
  *text = item->values[0].value.string;
  return true;
}

bool item_blame(const oconfig_item_t *block, struct error *error) {
  if (block->values_num > 0 && block->values[0].type == OCONFIG_TYPE_STRING)
    return error_prefix(error, "<%s \"%.70s\">", block->key,
                        block->values[0].value.string);
  return error_prefix(error, "<%s>", block->key);
}

static bool read_boolean(const oconfig_value_t *given, bool *value,
                         struct error *error) {
  if (given->type == OCONFIG_TYPE_STRING)
    return text_to_boolean(given->value.string, value, error);
  if (given->type != OCONFIG_TYPE_BOOLEAN)
    return error_set(error, ERROR_INPUT, "needs true or false");
  *value = given->value.boolean;
  return true;
}

static bool read_number(const oconfig_value_t *given,
                        const struct block_option *option,
                        struct error *error) {
  double number =
      given->type == OCONFIG_TYPE_NUMBER ? given->value.number : NAN;
  if (given->type == OCONFIG_TYPE_STRING &&
      !text_to_number(given->value.string, &number, error))
    return false;
  if (!isfinite(number))
    return error_set(error, ERROR_INPUT, "needs a number");
  if (option->kind == OPTION_NUMBER) {
    *(double *)option->value = number;
    return true;
  }

  bool seconds = option->kind == OPTION_SECONDS;
  char text[NUMBER_TEXT_SIZE], min[NUMBER_TEXT_SIZE], max[NUMBER_TEXT_SIZE];
  if (number < option->min || number > option->max ||
      (!seconds && number != floor(number)))
    return error_set(error, ERROR_INPUT, "must be %sfrom %s to %s%s, not %s",
                     seconds ? "" : "a whole number ",
                     text_from_number(min, option->min),
                     text_from_number(max, option->max),
                     seconds ? " seconds" : "", text_from_number(text, number));
  if (seconds)
    *(int64_t *)option->value = llround(number * 1e6);
  else
    *(int *)option->value = (int)number;
  return true;
}

static bool read_value(const oconfig_item_t *item,
                       const struct block_option *option, struct error *error) {
  const char *word;
  if (item->children_num > 0)
    return error_set(error, ERROR_INPUT, "is an option, not a block");
  if (item->values_num != 1)
    return error_set(error, ERROR_INPUT, "needs one argument, and has %d",
                     item->values_num);
  switch (option->kind) {
  case OPTION_TEXT:
    return item_text(item, option->value, error);
  case OPTION_BOOLEAN:
    return read_boolean(&item->values[0], option->value, error);
  case OPTION_KEYWORD:
    return item_text(item, &word, error) &&
           text_to_keyword(word, option->keywords, "value", option->value,
                           error);
  default:
    return read_number(&item->values[0], option, error);
  }
}

static bool read_item(const oconfig_item_t *block, const oconfig_item_t *item,
                      const struct block_option *options, size_t count,
                      struct error *error) {
  struct nearest nearest = {.word = item->key};
  for (const struct block_option *option = options; option < options + count;
       option++) {
    if (!item_is(item, option->key)) {
      nearest_offer(&nearest, option->key);
      continue;
    }
    if (option->kind == OPTION_OTHER)
      return true;
    if (item_child(block, option->key) != item)
      return error_set(error, ERROR_INPUT, "%s is given twice", option->key);
    return read_value(item, option, error) ||
           error_prefix(error, "%s", option->key);
  }
  return nearest_refuse(&nearest, "option", error);
}

bool options_read(const oconfig_item_t *block,
                  const struct block_option *options, size_t count,
                  struct error *error) {
  for (int i = 0; i < block->children_num; i++)
    if (!read_item(block, &block->children[i], options, count, error))
      return false;
  for (size_t i = 0; i < count; i++)
    if (options[i].required && !item_child(block, options[i].key))
      return error_set(error, ERROR_INPUT, "%s is missing", options[i].key);
  return true;
}
