/* What to say of a word that is not valid. A guess is made only at a slip of
 * the fingers, since at a kiln the nearest word can be the opposite of the one
 * meant. Otherwise the valid words are listed. */
#pragma once

#include "base/error.h"

#include <stddef.h>

#define NEAREST_KEPT 48
#define NEAREST_LIST_SIZE 400

/* Start with {.word = w}, and offer each valid word. Those must last. */
struct nearest {
  const char *word;
  const char *best; /* however far; NULL only if none was offered */
  size_t distance;
  bool tied;

  struct {
    const char *word;
    size_t distance;
  } kept[NEAREST_KEPT]; /* in the order offered; the farthest give way */
  size_t kept_count;
  bool incomplete;
};

void nearest_offer(struct nearest *nearest, const char *candidate);

/* The one valid word that is a slip away, or NULL. A slip is one letter that is
 * wrong, missing, extra or out of order, or in a long word two. Another number
 * is no slip, and in a word of one or two letters only a doubled one is. */
const char *nearest_guess(const struct nearest *nearest);

/* "use one of: a, b, c", each with the prefix. Of too many, "valid ones
 * include:" and the nearest, or else the first. Returns `out`. */
const char *nearest_list(const struct nearest *nearest, const char *prefix,
                         char out[NEAREST_LIST_SIZE]);

/* ERROR_INPUT: `unknown WHAT "word"; ` and then `did you mean "guess"?` or the
 * list. Returns false. */
bool nearest_refuse(const struct nearest *nearest, const char *what,
                    struct error *error);
