/* The keys in force at one entry of `points`: its own, and those of the blocks
 * and `defaults` around it; and what each {letter} stands for there. */
#pragma once

#include "base/yaml_document.h"

#include <stdint.h>

#define SCOPE_MAX_TEXT_BYTES 255

enum key {
  /* These say where an entry is and how often; they are not handed down. */
  KEY_NAME,
  KEY_ADDRESS,
  KEY_COUNT,
  KEY_EACH,
  KEY_STRIDE,
  KEY_INDEX,
  KEY_FROM,
  KEY_POINTS,
  KEY_PART,
  KEY_TOGETHER,

  KEY_DESCRIPTION,
  KEY_UNIT,
  KEY_MNEMONIC,
  KEY_CLASS,
  KEY_TABLE,
  KEY_ENCODING,
  KEY_ORDER,
  KEY_BYTE,
  KEY_BIT,
  KEY_BITS,
  KEY_LENGTH,
  KEY_STATUS_WORD,
  KEY_SCALE,
  KEY_SHIFT,
  KEY_TYPE,
  KEY_RANGE,
  KEY_RANGE_IF,
  KEY_CODES,
  KEY_FAULTS,
  KEY_OUTSIDE,
  KEY_ALARM,
  KEY_VALID_IF,
  KEY_INVALID_IF,
  KEY_DERIVED_FROM,
  KEY_NEGATIVE_IF,
  KEY_PLUS,
  KEY_QUALITY,
  KEY_WRITABLE,
  KEY_OPTIONAL,
  KEY_COMMUNICATION,
  KEY_DRIFTS,
  KEY_GROUP,
  KEY_WRAPS,
  KEY_TWIN,
  KEY_WRITE_AS,
  KEY_REFRESH,
  KEY_DRIVES,
  KEY_RECORD_WORD,
  KEY_END,
  KEY_FIRST_INHERITED = KEY_DESCRIPTION,
};

/* How a file counts addresses. Left unsaid, it counts as the wire does. */
enum numbering {
  NUMBERING_WIRE,
  NUMBERING_ONE_BASED,
  NUMBERING_MODICON,
  NUMBERING_UNSAID
};

/* One round of a repeat. */
struct round {
  const struct round *outer;
  char letter;
  long number;              /* with `words`, a position among them */
  const struct node *words; /* or NULL */
};

/* Start with {.error = e}. */
struct scope {
  const struct node *entry;
  const struct node *values[KEY_END];
  uint8_t levels[KEY_END], level; /* a higher level is nearer to the point */
  const struct round *round;
  enum numbering numbering;
  long base_address;   /* of the blocks around it, as the file counts */
  long distance;       /* that their repeats have moved on */
  bool has_six_digits; /* an address so far is written as 012345 */
  bool has_hexadecimal;
  struct group *group; /* the block with `together` around it, or NULL */
  struct error *error;
};

/* Makes `entry` the nearest one. Fails on a key that is unknown. */
bool scope_enter(struct scope *scope, const struct node *entry);
/* The same for a file's `defaults`, which may be NULL. */
bool scope_enter_defaults(struct scope *scope, const struct node *defaults);

bool scope_owns(const struct scope *scope, enum key key);
/* Unless the key applies, forgets it; but fails if the entry itself has it,
 * saying that it is only for `whom`. */
bool scope_restrict(struct scope *scope, enum key key, bool applies,
                    const char *whom);

/* A single value with each {letter} replaced. */
struct filled {
  struct node node;
  char text[SCOPE_MAX_TEXT_BYTES + 1];
};
bool scope_fill(const struct scope *scope, const struct node *node,
                struct filled *filled);

/* Where the key is not in force, the result keeps its value. */
bool scope_integer(const struct scope *scope, enum key key, long min, long max,
                   long *number);
bool scope_number(const struct scope *scope, enum key key, double *number);
bool scope_boolean(const struct scope *scope, enum key key, bool *value);
bool scope_keyword(const struct scope *scope, enum key key,
                   const char *const *keywords, int *index);
