/* Reading a block of collectd's configuration by a table of its options. No key
 * is ever ignored. */
#pragma once

#include "base/error.h"

#include "collectd.h"

#include "plugin.h"

enum option_kind {
  OPTION_TEXT,    /* const char *, lasting as long as the block */
  OPTION_BOOLEAN, /* bool */
  OPTION_INTEGER, /* int, from `min` to `max` */
  OPTION_NUMBER,  /* double */
  OPTION_SECONDS, /* int64_t microseconds, from `min` to `max` seconds */
  OPTION_KEYWORD, /* int: the index in `keywords` */
  OPTION_OTHER,   /* a block or a list, which the caller reads itself */
};

struct block_option {
  const char *key;
  enum option_kind kind;
  void *value; /* left as it is unless the option is given */
  double min, max;
  const char *const *keywords;
  bool required;
};

/* Refuses an unknown, repeated, malformed or missing option. */
bool options_read(const oconfig_item_t *block,
                  const struct block_option *options, size_t count,
                  struct error *error);

bool item_is(const oconfig_item_t *item, const char *key);
/* The first child with that key, or NULL. */
const oconfig_item_t *item_child(const oconfig_item_t *block, const char *key);
/* The item's one argument, which must be text. */
bool item_text(const oconfig_item_t *item, const char **text,
               struct error *error);
/* Puts `<Key "name">` in front of the error. Returns false. */
bool item_blame(const oconfig_item_t *block, struct error *error);
