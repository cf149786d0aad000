#include "model/loader/wire_numbers.h"

#include "base/decimal.h"
#include "base/text.h"
#include "model/coding.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool wire_number_read(const struct node *item, struct wire_number *number,
                      struct error *error) {
  struct node key = {.file = item->file, .line = item->line, .text = item->key};
  *number = (struct wire_number){.node = item};
  if (!node_to_number(&key, &number->value, error))
    return false;
  const char *digits = item->key + strspn(item->key, "+-");
  /* 1e30 is a float's usual spelling, and 80E1 or 7E00 is not. */
  bool is_usual_float =
      strlen(digits) > 2 && strchr("eE", digits[1]) && digits[2] != '0';
  if (!is_usual_float && !node_check_not_hexadecimal(&key, error))
    return false;
  char *end;
  number->is_negative = number->value < 0;
  number->is_hexadecimal = strncasecmp(digits, "0x", 2) == 0;
  errno = 0;
  number->magnitude = strtoull(digits, &end, number->is_hexadecimal ? 16 : 10);
  number->is_exact = errno == 0 && !*end;
  return number->is_exact || !number->is_hexadecimal ||
         node_refuse(item, error, "%s has more than 64 bits", item->key);
}

bool wire_number_same(const struct wire_number *a,
                      const struct wire_number *b) {
  return a->value == b->value &&
         (!a->is_exact || !b->is_exact || a->magnitude == b->magnitude);
}

/* For a float, only in its own list: a list for integers may have 0x80000000,
 * which is a float's negative zero. */
static bool is_pattern(const struct wire_number *number,
                       const struct point *point, bool own) {
  unsigned count = coding_bit_count(point);
  if (!number->is_hexadecimal || number->is_negative ||
      number->magnitude > encoding_ones(count))
    return false;
  if (point_is_float(point))
    return own && number->magnitude > encoding_ones(count - 4);
  return encoding_family(point->encoding) != FAMILY_OTHER;
}

/* Beyond 2^53 neighbours share a double, so only the bits tell them apart. */
static bool fit_long_integer(const struct wire_number *number,
                             const struct point *point, struct fault *fit) {
  uint64_t top = encoding_ones(coding_bit_count(point));
  if (encoding_family(point->encoding) == FAMILY_SIGNED)
    top = top / 2 + number->is_negative;
  else if (number->is_negative)
    return false;
  fit->by_bits = true;
  fit->bits = number->is_negative ? 0 - number->magnitude : number->magnitude;
  return number->is_exact && number->magnitude <= top;
}

/* The instrument sends the nearest float to a number such as -999.9. */
static bool fit_float(const struct point *point, struct fault *fit) {
  enum encoding encoding = point->encoding;
  if (fabs(fit->wire) > coding_highest(encoding))
    return false;
  fit->wire = encoding_to_wire(encoding, encoding_to_bits(encoding, fit->wire));
  return fit->wire != 0;
}

bool wire_number_fit(const struct wire_number *number,
                     const struct point *point, bool own, struct fault *fit) {
  fit->wire = number->value;
  fit->by_bits = is_pattern(number, point, own);
  if (fit->by_bits) {
    fit->bits = number->magnitude;
    fit->wire = encoding_to_wire(point->encoding, fit->bits);
    return true;
  }
  if (point->encoding == ENCODING_HOURS_MINUTES && number->is_hexadecimal &&
      fit->wire > INT16_MAX && fit->wire <= UINT16_MAX)
    fit->wire -= 0x1p16;
  bool is_long = fabs(fit->wire) >= DECIMAL_EXACT_LIMIT;
  if (point_is_float(point) && (is_long || fit->wire != trunc(fit->wire)))
    return fit_float(point, fit);
  return is_long ? fit_long_integer(number, point, fit)
                 : coding_can_hold(point, fit->wire);
}

bool wire_number_refuse(const struct wire_number *number,
                        const struct point *point, const struct node *key,
                        struct error *error) {
  enum encoding encoding = point->encoding;
  char advice[64] = "", text[NUMBER_TEXT_SIZE];
  unsigned count = coding_bit_count(point);
  double twin = number->value - copysign(ldexp(1, (int)count), number->value);
  if (point_is_float(point) && fabs(number->value) <= coding_highest(encoding))
    text_format(
        advice, sizeof(advice), "; the nearest is %s",
        text_from_number(
            text, encoding_to_wire(encoding,
                                   encoding_to_bits(encoding, number->value))));
  else if (encoding_family(encoding) <= FAMILY_SIGNED && count >= 8 &&
           count <= 48 && coding_can_hold(point, twin))
    text_format(advice, sizeof(advice), "; those bits read as %.0f", twin);
  return node_refuse(key, error, "%s: %s cannot hold %s%s", key->key,
                     coding_name(point), number->node->key, advice);
}
