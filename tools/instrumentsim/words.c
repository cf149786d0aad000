#include "words.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\r"
#define MAX_SECONDS 1e9

static bool take_word(struct words *words, const char **text, size_t *used) {
  const char *start = *text;
  bool quoted = *start == '"';
  size_t length =
      quoted ? strcspn(++start, "\"\n") : strcspn(start, SPACES "\n;#");
  if (quoted && start[length] != '"')
    return error_set(words->error, ERROR_INPUT, "a quote is not closed");
  if (words->count == WORDS_MAX || *used + length >= sizeof(words->text))
    return error_set(words->error, ERROR_INPUT,
                     "a statement holds at most %d words and %d bytes",
                     WORDS_MAX, STATEMENT_MAX_BYTES);
  char *word = memcpy(words->text + *used, start, length);
  word[length] = '\0';
  *used += length + 1;
  words->source[words->count] = *text;
  words->word[words->count++] = word;
  words->source_end = *text = start + length + quoted;
  return true;
}

bool sim_words_split(struct words *words, const char **text,
                     struct error *error) {
  words->count = words->at = 0;
  words->error = error;
  for (size_t used = 0;;) {
    *text += strspn(*text, SPACES);
    if (**text == '#')
      *text += strcspn(*text, "\n");
    if (**text == '\0' || **text == '\n' || **text == ';')
      return true;
    if (!take_word(words, text, &used))
      return false;
  }
}

bool sim_words_left(const struct words *words) {
  return words->at < words->count;
}

const char *sim_words_peek(const struct words *words) {
  return sim_words_left(words) ? words->word[words->at] : "";
}

bool sim_words_accept(struct words *words, const char *keyword) {
  if (strcasecmp(sim_words_peek(words), keyword) != 0)
    return false;
  words->at++;
  return true;
}

int sim_words_choose(struct words *words, const char *const *keywords) {
  for (int i = 0; keywords[i]; i++)
    if (sim_words_accept(words, keywords[i]))
      return i;
  return -1;
}

bool sim_words_at_number(const struct words *words) {
  return strspn(sim_words_peek(words), "0123456789+-.") > 0;
}

bool sim_words_text(struct words *words, const char *what, const char **text) {
  *text = sim_words_peek(words);
  if (!sim_words_left(words))
    return error_set(words->error, ERROR_INPUT, "the %s is missing", what);
  words->at++;
  return true;
}

bool sim_words_keyword(struct words *words, const char *what,
                       const char *const *keywords, int *index) {
  const char *text;
  return sim_words_text(words, what, &text) &&
         text_to_keyword(text, keywords, what, index, words->error);
}

bool sim_words_either(struct words *words, const char *what, const char *yes,
                      const char *no, bool *value) {
  int index = 0;
  if (!sim_words_keyword(words, what, (const char *[]){yes, no, NULL}, &index))
    return false;
  *value = index == 0;
  return true;
}

static bool parse(const char *text, const char *what, double min, double max,
                  bool whole, double *number, struct error *error) {
  if (!text_to_number(text, number, error))
    return error_prefix(error, "%s", what);
  if (*number >= min && *number <= max && (!whole || *number == floor(*number)))
    return true;
  char low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];
  return error_set(error, ERROR_INPUT,
                   "the %s must be a %snumber from %s to %s, not %s", what,
                   whole ? "whole " : "", text_from_number(low, min),
                   text_from_number(high, max), text);
}

bool sim_words_number(struct words *words, const char *what, double min,
                      double max, double *number) {
  const char *text;
  return sim_words_text(words, what, &text) &&
         parse(text, what, min, max, false, number, words->error);
}

bool sim_words_whole(struct words *words, const char *what, double min,
                     double max, double *number) {
  const char *text;
  return sim_words_text(words, what, &text) &&
         parse(text, what, min, max, true, number, words->error);
}

bool sim_words_unsigned(struct words *words, const char *what, unsigned min,
                        unsigned max, unsigned *number) {
  double whole = 0;
  if (!sim_words_whole(words, what, min, max, &whole))
    return false;
  *number = (unsigned)whole;
  return true;
}

bool sim_words_seconds(struct words *words, const char *what, int64_t *us) {
  double seconds = 0;
  if (!sim_words_number(words, what, 0, MAX_SECONDS, &seconds))
    return false;
  *us = llround(seconds * 1e6);
  return true;
}

bool sim_words_range(struct words *words, unsigned *first, unsigned *last) {
  const char *text;
  if (!sim_words_text(words, "address", &text))
    return false;
  char *dash = strrchr(words->word[words->at - 1], '-');
  if (dash == text)
    dash = NULL;
  if (dash)
    *dash = '\0';
  double low = 0, high = 0;
  if (!parse(text, "address", 0, 65535, true, &low, words->error) ||
      !parse(dash ? dash + 1 : text, "last address", low, 65535, true, &high,
             words->error))
    return false;
  *first = (unsigned)low;
  *last = (unsigned)high;
  return true;
}

bool sim_words_end(struct words *words) {
  return !sim_words_left(words) ||
         error_set(words->error, ERROR_INPUT, "\"%s\" is one word too many",
                   sim_words_peek(words));
}
