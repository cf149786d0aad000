/* A statement split into words, which are taken from left to right. */
#pragma once

#include "sim.h"

#define WORDS_MAX 300
#define STATEMENT_MAX_BYTES 8191

struct words {
  char text[STATEMENT_MAX_BYTES + 1];
  char *word[WORDS_MAX];
  const char *source[WORDS_MAX]; /* where each one starts in the original */
  const char *source_end;
  size_t count, at;
  struct error *error;
};

/* Splits the statement at `*text`, and moves that to the newline, semicolon or
 * NUL that ends it. */
bool sim_words_split(struct words *words, const char **text,
                     struct error *error);

bool sim_words_left(const struct words *words);
/* The next word, left in place; "" if there is none. */
const char *sim_words_peek(const struct words *words);
/* Takes the next word if it is this keyword. */
bool sim_words_accept(struct words *words, const char *keyword);
/* Takes it if it is in this NULL-terminated list, and returns where, or -1. */
int sim_words_choose(struct words *words, const char *const *keywords);
/* Whether the next word starts as a number does. */
bool sim_words_at_number(const struct words *words);

/* These take a word, or fail with `what` in the message. */
bool sim_words_text(struct words *words, const char *what, const char **text);
bool sim_words_keyword(struct words *words, const char *what,
                       const char *const *keywords, int *index);
/* One of two keywords; `*value` says whether it is `yes`. */
bool sim_words_either(struct words *words, const char *what, const char *yes,
                      const char *no, bool *value);
bool sim_words_number(struct words *words, const char *what, double min,
                      double max, double *number);
bool sim_words_whole(struct words *words, const char *what, double min,
                     double max, double *number);
bool sim_words_unsigned(struct words *words, const char *what, unsigned min,
                        unsigned max, unsigned *number);
bool sim_words_seconds(struct words *words, const char *what, int64_t *us);
/* FIRST or FIRST-LAST. */
bool sim_words_range(struct words *words, unsigned *first, unsigned *last);
/* Fails if any word is left. */
bool sim_words_end(struct words *words);
