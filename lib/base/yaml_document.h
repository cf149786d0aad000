/* YAML as people save it, read into a tree within fixed limits. Profiles and
 * backups both come through here. */
#pragma once

#include "base/error.h"

#include <stddef.h>

#define DOCUMENT_MAX_BYTES (1024 * 1024)
#define DOCUMENT_MAX_DEPTH 16
#define DOCUMENT_MAX_ALIASES 1000
#define DOCUMENT_MAX_NODES 500000 /* with aliases expanded */

enum node_kind { NODE_TEXT, NODE_LIST, NODE_MAP };

struct node {
  enum node_kind kind;
  const char *file;
  unsigned line;
  const char *key;  /* in a map: its key, trimmed; unique in any letter case */
  const char *text; /* NODE_TEXT: trimmed, "" if empty */
  const struct node *items;
  size_t count;
};

struct document;

/* UTF-8 or UTF-16, with or without a byte-order mark, with any line ending.
 * Errors start with "NAME:LINE: ". */
struct document *document_parse(const char *name, const void *bytes,
                                size_t length, struct error *error);
struct document *document_read(const char *path, struct error *error);
void document_free(struct document *document);
const struct node *document_root(const struct document *document);

/* A map's value by key, in any letter case; or NULL. */
const struct node *node_get(const struct node *map, const char *key);

/* Each of these fails with ERROR_INPUT and the node's place. */
bool node_refuse(const struct node *node, struct error *error,
                 const char *format, ...) PRINTF_LIKE(3);
/* Puts the node's place in front of an error that is already set. */
bool node_blame(const struct node *node, struct error *error);
/* Puts `WHAT "name"` after the place of an error that has one. */
bool node_name_subject(const char *what, const char *name, struct error *error);
bool node_expect(const struct node *node, enum node_kind kind,
                 struct error *error);
/* A map with no key outside the NULL-terminated list. */
bool node_check_keys(const struct node *map, const char *const *keys,
                     struct error *error);
/* Refuses digits around an E, such as 00E0: a number with an exponent, but more
 * likely hexadecimal without its 0x. */
bool node_check_not_hexadecimal(const struct node *node, struct error *error);
/* Refuses 30.000, which may be thirty or thirty thousand. */
bool node_check_not_thousands(const struct node *node, struct error *error);
/* node_to_integer() refuses both of those; node_to_number() refuses the first
 * if it starts with 0. */
bool node_to_number(const struct node *node, double *number,
                    struct error *error);
bool node_to_integer(const struct node *node, long min, long max, long *number,
                     struct error *error);
bool node_to_boolean(const struct node *node, bool *value, struct error *error);
bool node_to_keyword(const struct node *node, const char *const *keywords,
                     int *index, struct error *error);

/* node_get() for a key that must be there. */
const struct node *node_require(const struct node *map, const char *key,
                                struct error *error);
/* For a key that may be left out: the result then keeps its value. */
bool node_get_integer(const struct node *map, const char *key, long min,
                      long max, long *number, struct error *error);
bool node_get_boolean(const struct node *map, const char *key, bool *value,
                      struct error *error);
bool node_get_keyword(const struct node *map, const char *key,
                      const char *const *keywords, int *index,
                      struct error *error);
