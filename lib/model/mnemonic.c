#include "model/mnemonic.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS " _."

static bool is_mnemonic(const struct point *point, const char *word) {
  const char *shown = point->mnemonic;
  if (!shown[0])
    return false;
  for (;; shown++, word++) {
    shown += strspn(shown, SEPARATORS);
    word += strspn(word, SEPARATORS);
    if (tolower((unsigned char)*shown) != tolower((unsigned char)*word))
      return false;
    if (!*shown)
      return true;
  }
}

const struct point *mnemonic_point(const struct profile *profile,
                                   const char *word) {
  const struct point *found = NULL;
  for (size_t i = 0; i < profile->point_count; i++) {
    if (!is_mnemonic(&profile->points[i], word))
      continue;
    if (found)
      return NULL;
    found = &profile->points[i];
  }
  return found;
}

bool mnemonic_explain(const struct profile *profile, const char *word,
                      struct error *error) {
  struct nearest points = {.word = word};
  for (size_t i = 0; i < profile->point_count; i++)
    if (is_mnemonic(&profile->points[i], word))
      nearest_offer(&points, profile->points[i].name);
  char list[NEAREST_LIST_SIZE];
  if (points.kept_count == 1)
    error_set(error, ERROR_INPUT,
              "\"%.100s\" is the display's name for the point \"%s\"; use that",
              word, points.best);
  else if (points.kept_count > 1)
    error_set(error, ERROR_INPUT,
              "\"%.100s\" is the display's name for several points; %s", word,
              nearest_list(&points, "", list));
  return points.kept_count > 0;
}
