#include "base/nearest.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

/* Two wrong letters turn min into max, so they cost more than any slip. */
#define COST_SHIFTED 2 /* a letter missing, extra, or swapped with the next */
#define COST_WRONG 3
#define LONG_WORD 8
/* Added to the distance of what is no slip. */
#define FAR 1000
/* The distance of every word that is nothing like the one typed. */
#define UNRELATED 2000

#define WHOLE_LIST_BYTES 340
#define PART_LIST_BYTES 200

static bool same(char a, char b) {
  return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Edit distance over the first NAME_MAX_BYTES. */
static size_t edit_cost(const char *a, const char *b) {
  size_t a_length = strnlen(a, NAME_MAX_BYTES),
         b_length = strnlen(b, NAME_MAX_BYTES);
  size_t rows[3][NAME_SIZE] = {{0}};
  for (size_t j = 0; j <= b_length; j++)
    rows[0][j] = j * COST_SHIFTED;
  for (size_t i = 1; i <= a_length; i++) {
    size_t *row = rows[i % 3];
    const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    row[0] = i * COST_SHIFTED;
    for (size_t j = 1; j <= b_length; j++) {
      row[j] = least(above[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : COST_WRONG),
                     least(above[j], row[j - 1]) + COST_SHIFTED);
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) &&
          same(a[i - 2], b[j - 1]))
        row[j] = least(row[j], two_above[j - 2] + COST_SHIFTED);
    }
  }
  return rows[a_length % 3][b_length];
}

/* kiln2 is another kiln than kiln1. */
static bool numbers_differ(const char *a, const char *b) {
  static const char digits[] = "0123456789";
  a = strpbrk(a, digits);
  b = strpbrk(b, digits);
  if (!a || !b)
    return false;
  while (a && b) {
    size_t length = strspn(a, digits);
    if (strspn(b, digits) != length || strncmp(a, b, length) != 0)
      return true;
    a = strpbrk(a + length, digits);
    b = strpbrk(b + length, digits);
  }
  return a || b;
}

static bool differ_only_by_doubling(const char *a, const char *b) {
  while (*a && same(*a, *b)) {
    char letter = *a;
    while (same(*a, letter))
      a++;
    while (same(*b, letter))
      b++;
  }
  return !*a && !*b;
}

static bool is_slip(const char *word, const char *candidate, size_t cost) {
  size_t typed = strlen(word), valid = strlen(candidate);
  if (numbers_differ(word, candidate))
    return false;
  if (least(typed, valid) <= 2)
    return cost <= COST_SHIFTED && differ_only_by_doubling(word, candidate);
  /* Two letters in front turn latched into unlatched. */
  bool may_slip_twice =
      (typed >= LONG_WORD || valid >= LONG_WORD) && same(*word, *candidate);
  return cost <= (may_slip_twice ? COST_WRONG + COST_SHIFTED : COST_WRONG);
}

static size_t distance_of(const char *word, const char *candidate) {
  size_t cost = edit_cost(word, candidate);
  if (is_slip(word, candidate, cost))
    return cost;
  /* A part of a word is nearer than its missing letters suggest. */
  bool part = strlen(word) >= 3 && strcasestr(candidate, word);
  if (part)
    return FAR + cost / 4;
  return cost < strlen(word) ? FAR + 4 * cost : UNRELATED;
}

static void keep(struct nearest *nearest, const char *candidate,
                 size_t distance) {
  size_t farthest = 0;
  for (size_t i = 0; i < nearest->kept_count; i++) {
    if (strcmp(nearest->kept[i].word, candidate) == 0)
      return;
    if (nearest->kept[i].distance >= nearest->kept[farthest].distance)
      farthest = i;
  }
  if (nearest->kept_count == NEAREST_KEPT) {
    nearest->incomplete = true;
    if (distance >= nearest->kept[farthest].distance)
      return;
    nearest->kept_count--;
    memmove(&nearest->kept[farthest], &nearest->kept[farthest + 1],
            (nearest->kept_count - farthest) * sizeof(nearest->kept[0]));
  }
  nearest->kept[nearest->kept_count].word = candidate;
  nearest->kept[nearest->kept_count++].distance = distance;
}

void nearest_offer(struct nearest *nearest, const char *candidate) {
  size_t distance = distance_of(nearest->word, candidate);
  keep(nearest, candidate, distance);
  if (!nearest->best || distance < nearest->distance) {
    nearest->best = candidate;
    nearest->distance = distance;
    nearest->tied = false;
  } else if (distance == nearest->distance &&
             strcmp(candidate, nearest->best) != 0) {
    nearest->tied = true;
  }
}

const char *nearest_guess(const struct nearest *nearest) {
  return nearest->distance < FAR && !nearest->tied ? nearest->best : NULL;
}

/* Marks the nearest words that fit in so many bytes. True if that is all. */
static bool choose(const struct nearest *nearest, const char *prefix,
                   size_t room, bool chosen[NEAREST_KEPT]) {
  memset(chosen, 0, NEAREST_KEPT * sizeof(*chosen));
  for (size_t count = 0, used = 0; count < nearest->kept_count; count++) {
    size_t next = NEAREST_KEPT;
    for (size_t i = 0; i < nearest->kept_count; i++)
      if (!chosen[i] &&
          (next == NEAREST_KEPT ||
           nearest->kept[i].distance < nearest->kept[next].distance))
        next = i;
    used += strlen(prefix) + strlen(nearest->kept[next].word) + strlen(", ");
    if (used > room && count > 0)
      return false;
    chosen[next] = true;
  }
  return !nearest->incomplete;
}

const char *nearest_list(const struct nearest *nearest, const char *prefix,
                         char out[NEAREST_LIST_SIZE]) {
  bool chosen[NEAREST_KEPT];
  bool whole = choose(nearest, prefix, WHOLE_LIST_BYTES, chosen);
  if (!whole)
    choose(nearest, prefix, PART_LIST_BYTES, chosen);
  text_format(out, NEAREST_LIST_SIZE, "%s",
              nearest->kept_count == 0   ? "there is none"
              : !whole                   ? "valid ones include:"
              : nearest->kept_count == 1 ? "there is only"
                                         : "use one of:");
  const char *separator = " ";
  for (size_t i = 0; i < nearest->kept_count; i++) {
    if (!chosen[i])
      continue;
    text_append(out, NEAREST_LIST_SIZE, "%s%s%s", separator, prefix,
                nearest->kept[i].word);
    separator = ", ";
  }
  return out;
}

bool nearest_refuse(const struct nearest *nearest, const char *what,
                    struct error *error) {
  char list[NEAREST_LIST_SIZE];
  const char *guess = nearest_guess(nearest);
  if (guess)
    return error_set(error, ERROR_INPUT,
                     "unknown %s \"%.100s\"; did you mean \"%s\"?", what,
                     nearest->word, guess);
  return error_set(error, ERROR_INPUT, "unknown %s \"%.100s\"; %s", what,
                   nearest->word, nearest_list(nearest, "", list));
}
