#include "model/loader/scope.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *const key_names[] = {
    "name",       "address",      "count",       "each",
    "stride",     "index",        "from",        "points",
    "part",       "together",     "description", "unit",
    "mnemonic",   "class",        "table",       "encoding",
    "order",      "byte",         "bit",         "bits",
    "length",     "status_word",  "scale",       "shift",
    "type",       "range",        "range_if",    "codes",
    "faults",     "outside",      "alarm",       "valid_if",
    "invalid_if", "derived_from", "negative_if", "plus",
    "quality",    "writable",     "optional",    "communication",
    "drifts",     "group",        "wraps",       "twin",
    "write_as",   "refresh",      "drives",      "record_word",
    NULL};
_Static_assert(ARRAY_SIZE(key_names) == KEY_END + 1, "a name for each key");

bool scope_enter(struct scope *scope, const struct node *entry) {
  if (!node_expect(entry, NODE_MAP, scope->error))
    return false;
  scope->entry = entry;
  scope->level++;
  for (int key = 0; key < KEY_FIRST_INHERITED; key++)
    scope->values[key] = NULL;
  for (size_t i = 0; i < entry->count; i++) {
    const struct node *value = &entry->items[i];
    int key = 0;
    if (!text_to_keyword(value->key, key_names, "key", &key, scope->error))
      return node_blame(value, scope->error);
    scope->values[key] = value;
    scope->levels[key] = scope->level;
  }
  return true;
}

bool scope_enter_defaults(struct scope *scope, const struct node *defaults) {
  if (!defaults)
    return true;
  if (!scope_enter(scope, defaults))
    return false;
  for (int key = 0; key < KEY_FIRST_INHERITED; key++)
    if (scope->values[key])
      return node_refuse(scope->values[key], scope->error,
                         "\"%s\" cannot be a default", key_names[key]);
  return true;
}

bool scope_owns(const struct scope *scope, enum key key) {
  return scope->values[key] && scope->levels[key] == scope->level;
}

bool scope_restrict(struct scope *scope, enum key key, bool applies,
                    const char *whom) {
  if (applies)
    return true;
  if (scope_owns(scope, key))
    return node_refuse(scope->values[key], scope->error,
                       "\"%s\" has no effect here: it is for %s",
                       key_names[key], whom);
  scope->values[key] = NULL;
  return true;
}

/* The length of the {n}, {n-1} or {n+1} at `text`, or 0. */
static size_t match_placeholder(const char *text, long *offset) {
  if (text[0] != '{' || !isalpha((unsigned char)text[1]))
    return 0;
  *offset = 0;
  if (text[2] == '}')
    return 3;
  if (text[2] != '-' && text[2] != '+')
    return 0;
  size_t digits = strspn(text + 3, "0123456789");
  if (digits == 0 || digits > 5 || text[3 + digits] != '}')
    return 0;
  *offset = strtol(text + 2, NULL, 10);
  return digits + 4;
}

/* What a placeholder stands for; or NULL. */
static const char *stand_in(const struct scope *scope, char letter, long offset,
                            char number[NUMBER_TEXT_SIZE]) {
  const struct round *round = scope->round;
  while (round && round->letter != tolower((unsigned char)letter))
    round = round->outer;
  if (!round) {
    error_set(scope->error, ERROR_INPUT,
              "{%c} stands for nothing: no \"count\" or \"each\" around it has "
              "that index",
              letter);
    return NULL;
  }
  long position = round->number + offset;
  if (!round->words) {
    text_format(number, NUMBER_TEXT_SIZE, "%ld", position);
    return number;
  }
  if (position >= 0 && (size_t)position < round->words->count)
    return round->words->items[position].text;
  error_set(scope->error, ERROR_INPUT, "{%c%+ld} runs off the list of \"each\"",
            letter, offset);
  return NULL;
}

bool scope_fill(const struct scope *scope, const struct node *node,
                struct filled *filled) {
  filled->node = *node;
  filled->node.text = filled->text;
  filled->text[0] = '\0';
  if (!node_expect(node, NODE_TEXT, scope->error))
    return false;
  size_t used = 0;
  for (const char *at = node->text; *at;) {
    char number[NUMBER_TEXT_SIZE];
    long offset = 0;
    size_t matched = match_placeholder(at, &offset);
    const char *piece = matched ? stand_in(scope, at[1], offset, number) : at;
    if (!piece)
      return node_blame(node, scope->error);
    size_t length = matched ? strlen(piece) : 1 + strcspn(at + 1, "{");
    at += matched ? matched : length;
    if (used + length > SCOPE_MAX_TEXT_BYTES)
      return node_refuse(node, scope->error, "the text is longer than %d bytes",
                         SCOPE_MAX_TEXT_BYTES);
    memcpy(filled->text + used, piece, length);
    used += length;
    filled->text[used] = '\0';
  }
  return true;
}

bool scope_integer(const struct scope *scope, enum key key, long min, long max,
                   long *number) {
  struct filled value;
  return !scope->values[key] ||
         (scope_fill(scope, scope->values[key], &value) &&
          node_to_integer(&value.node, min, max, number, scope->error));
}

bool scope_number(const struct scope *scope, enum key key, double *number) {
  struct filled value;
  return !scope->values[key] ||
         (scope_fill(scope, scope->values[key], &value) &&
          node_to_number(&value.node, number, scope->error));
}

bool scope_boolean(const struct scope *scope, enum key key, bool *value) {
  return !scope->values[key] ||
         node_to_boolean(scope->values[key], value, scope->error);
}

bool scope_keyword(const struct scope *scope, enum key key,
                   const char *const *keywords, int *index) {
  struct filled value;
  return !scope->values[key] ||
         (scope_fill(scope, scope->values[key], &value) &&
          node_to_keyword(&value.node, keywords, index, scope->error));
}
