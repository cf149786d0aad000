#include "base/text.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The length of the UTF-8 character at `bytes`, or 0 if there is none. */
static size_t decode_character(const uint8_t *bytes, size_t length,
                               uint32_t *character) {
  static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  *character = bytes[0];
  if (bytes[0] < 0x80)
    return 1;
  size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > length)
    return 0;
  uint32_t value = bytes[0] & (0xFFU >> (size + 1));
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return 0;
    value = value << 6 | (bytes[i] & 0x3FU);
  }
  if (value < smallest[size] || value > 0x10FFFF ||
      (value >= 0xD800 && value <= 0xDFFF))
    return 0;
  *character = value;
  return size;
}

static bool is_control(uint32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

void text_copy_printable_bytes(char *out, size_t size, const void *bytes,
                               size_t length) {
  const uint8_t *in = bytes;
  size_t used = 0;
  for (size_t at = 0; at < length;) {
    uint32_t character;
    size_t width = decode_character(in + at, length - at, &character);
    bool escape = width == 0 || is_control(character);
    if (used + (escape ? 4 : width) >= size)
      break;
    if (escape) {
      snprintf(out + used, size - used, "\\x%02X", in[at++]);
      used += 4;
    } else {
      memcpy(out + used, in + at, width);
      used += width;
      at += width;
    }
  }
  out[used] = '\0';
}

void text_copy_printable(char *out, size_t size, const char *text) {
  text_copy_printable_bytes(out, size, text, strlen(text));
}

void text_vformat(char *out, size_t size, const char *format,
                  va_list arguments) {
  int wanted = vsnprintf(out, size, format, arguments);
  if (wanted < 0 || (size_t)wanted < size || size < 2)
    return;
  size_t last = size - 2;
  while (last > 0 && ((uint8_t)out[last] & 0xC0) == 0x80)
    last--;
  uint32_t character;
  if (!decode_character((uint8_t *)out + last, size - 1 - last, &character))
    out[last] = '\0';
}

void text_format(char *out, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vformat(out, size, format, arguments);
  va_end(arguments);
}

void text_append(char *out, size_t size, const char *format, ...) {
  size_t used = strlen(out);
  va_list arguments;
  va_start(arguments, format);
  text_vformat(out + used, size - used, format, arguments);
  va_end(arguments);
}

void text_lower(char *text) {
  for (; *text; text++)
    if (*text >= 'A' && *text <= 'Z')
      *text = (char)(*text - 'A' + 'a');
}

bool text_check_name(const char *name, struct error *error) {
  size_t length = strlen(name);
  if (length == 0)
    return error_set(error, ERROR_INPUT, "the name is empty");
  if (length > NAME_MAX_BYTES)
    return error_set(error, ERROR_INPUT,
                     "the name is %zu bytes long, and at most %d are allowed",
                     length, NAME_MAX_BYTES);
  for (size_t at = 0, width; at < length; at += width) {
    uint32_t c;
    width = decode_character((const uint8_t *)name + at, length - at, &c);
    if (width == 0)
      return error_set(error, ERROR_INPUT, "the name \"%s\" is not UTF-8",
                       name);
    if (is_control(c) || (c < 0x80 && strchr("/\\\"'", (int)c)))
      return error_set(
          error, ERROR_INPUT,
          "the name \"%s\" holds a slash, a quote or a control character",
          name);
  }
  return true;
}

/* glibc hands out its constant C locale here, without allocating. */
static locale_t c_locale(void) { return newlocale(LC_ALL_MASK, "C", NULL); }

/* One to three digits that do not start with 0, a comma, three digits. */
static bool could_be_thousands(const char *text) {
  text += *text == '-' || *text == '+';
  size_t lead = strspn(text, "0123456789");
  return lead >= 1 && lead <= 3 && text[0] != '0' && text[lead] == ',' &&
         strspn(text + lead + 1, "0123456789") == 3 && text[lead + 4] == '\0';
}

bool text_to_number(const char *text, double *number, struct error *error) {
  char copy[64];
  const char *start = text + strspn(text, " \t");
  size_t length = strlen(start);
  while (length > 0 && isspace((unsigned char)start[length - 1]))
    length--;
  if (length == 0 || length >= sizeof(copy))
    return error_set(error, ERROR_INPUT, "\"%.64s\" is not a number", text);
  memcpy(copy, start, length);
  copy[length] = '\0';

  if (could_be_thousands(copy))
    return error_set(error, ERROR_INPUT,
                     "the comma in \"%s\" could mark thousands or decimals; "
                     "leave it out, or write a decimal point",
                     copy);
  char *comma = strchr(copy, ',');
  if (comma)
    *comma = '.';

  char *end;
  locale_t locale = c_locale();
  *number = strtod_l(copy, &end, locale);
  freelocale(locale);
  bool hexadecimal_fraction = strpbrk(copy, "xX") && strpbrk(copy, ".pP");
  if (*end != '\0' || !isfinite(*number) || hexadecimal_fraction)
    return error_set(error, ERROR_INPUT, "\"%s\" is not a number", text);
  return true;
}

bool text_to_boolean(const char *text, bool *value, struct error *error) {
  static const char *const words[] = {"false", "true", "no", "yes",
                                      "off",   "on",   NULL};
  int index = 0;
  if (!text_to_keyword(text, words, "truth value", &index, error))
    return false;
  *value = index % 2 == 1;
  return true;
}

const char *text_from_number(char out[NUMBER_TEXT_SIZE], double number) {
  locale_t locale = c_locale();
  locale_t before = uselocale(locale);
  int digits = 0;
  do
    snprintf(out, NUMBER_TEXT_SIZE, "%.*e", digits++, number);
  while (digits < 17 && strtod(out, NULL) != number);

  if (number == 0) {
    snprintf(out, NUMBER_TEXT_SIZE, "0");
  } else if (fabs(number) >= 1e-6 && fabs(number) < 1e15) {
    int decimals = digits - 1 - (int)strtol(strchr(out, 'e') + 1, NULL, 10);
    text_format(out, NUMBER_TEXT_SIZE, "%.*f", decimals > 0 ? decimals : 0,
                number);
  }
  uselocale(before);
  freelocale(locale);
  return out;
}

bool text_to_keyword(const char *word, const char *const *keywords,
                     const char *what, int *index, struct error *error) {
  for (int i = 0; keywords[i]; i++) {
    if (strcasecmp(word, keywords[i]) == 0) {
      *index = i;
      return true;
    }
  }
  struct nearest nearest = {.word = word};
  for (int i = 0; keywords[i]; i++)
    nearest_offer(&nearest, keywords[i]);
  return nearest_refuse(&nearest, what, error);
}
