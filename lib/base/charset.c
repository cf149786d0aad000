#include "base/charset.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum form { FORM_UTF8, FORM_UTF16_LITTLE, FORM_UTF16_BIG };

struct input {
  const uint8_t *at, *end;
  enum form form;
};

static bool skip_mark(struct input *input, const char *mark) {
  size_t size = strlen(mark);
  if ((size_t)(input->end - input->at) < size ||
      memcmp(input->at, mark, size) != 0)
    return false;
  input->at += size;
  return true;
}

/* Without a mark, UTF-16 shows in the zero half of its first character. */
static enum form detect_form(struct input *input) {
  if (skip_mark(input, "\xFF\xFE"))
    return FORM_UTF16_LITTLE;
  if (skip_mark(input, "\xFE\xFF"))
    return FORM_UTF16_BIG;
  if (input->end - input->at >= 2 && !input->at[0] != !input->at[1])
    return input->at[0] ? FORM_UTF16_LITTLE : FORM_UTF16_BIG;
  while (skip_mark(input, "\xEF\xBB\xBF"))
    continue;
  return FORM_UTF8;
}

static bool next_unit(struct input *input, uint32_t *unit) {
  if (input->end - input->at < 2)
    return false;
  bool big = input->form == FORM_UTF16_BIG;
  *unit = (uint32_t)input->at[!big] << 8 | input->at[big];
  input->at += 2;
  return true;
}

/* A byte of UTF-8, or a character of UTF-16. */
static bool next(struct input *input, uint32_t *character) {
  if (input->form == FORM_UTF8) {
    *character = *input->at++;
    return true;
  }
  if (!next_unit(input, character))
    return false;
  if ((*character & 0xF800) != 0xD800)
    return true;
  uint32_t low;
  if (*character >= 0xDC00 || !next_unit(input, &low) ||
      (low & 0xFC00) != 0xDC00)
    return false;
  *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
  return true;
}

static char *put_utf8(char *out, uint32_t character) {
  unsigned more = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  *out++ = (char)(0xFF80U >> more | character >> 6 * more);
  while (more-- > 0)
    *out++ = (char)(0x80 | (character >> 6 * more & 0x3F));
  return out;
}

static bool convert(struct input *input, char *out, unsigned *line,
                    struct error *error) {
  for (uint32_t c, before = 0; input->at < input->end; before = c) {
    if (!next(input, &c))
      return error_set(error, ERROR_INPUT,
                       "the UTF-16 text is damaged or cut short");
    if (c == 0)
      return error_set(error, ERROR_INPUT,
                       "a NUL character: the file is binary or UTF-32; save "
                       "it as UTF-8 text");
    if (c == '\n' && before == '\r')
      continue;
    if (c == '\n' || c == '\r') {
      *out++ = '\n';
      ++*line;
    } else if (c < 0x80 || input->form == FORM_UTF8) {
      *out++ = (char)c;
    } else {
      out = put_utf8(out, c);
    }
  }
  *out = '\0';
  return true;
}

char *charset_normalise(const void *bytes, size_t length, unsigned *line,
                        struct error *error) {
  const uint8_t *start = length > 0 ? bytes : "";
  struct input input = {.at = start, .end = start + length};
  input.form = detect_form(&input);
  *line = 1;
  char *text = malloc(length + length / 2 + 1);
  if (!text) {
    error_no_memory(error);
  } else if (!convert(&input, text, line, error)) {
    free(text);
    return NULL;
  }
  return text;
}

static bool holds_any(const char *text, size_t length,
                      const char *const *characters) {
  for (size_t at = 0; at < length; at++)
    for (size_t i = 0; (uint8_t)text[at] >= 0xC2 && characters[i]; i++)
      if (strncmp(text + at, characters[i], strlen(characters[i])) == 0)
        return true;
  return false;
}

const char *charset_odd_space(const char *text, size_t length) {
  static const char *const wide[] = {"\u00A0", "\u2007", "\u2009",
                                     "\u202F", "\u3000", NULL};
  static const char *const unseen[] = {"\u200B", "\u2060", "\uFEFF", NULL};
  if (holds_any(text, length, wide))
    return "a no-break space or the like: type an ordinary space";
  if (holds_any(text, length, unseen))
    return "an invisible zero-width space: type the line again";
  return NULL;
}

const char *charset_curly_quote(const char *text, size_t length) {
  static const char *const quotes[] = {"\u2018", "\u2019", "\u201A", "\u201C",
                                       "\u201D", "\u201E", NULL};
  return holds_any(text, length, quotes)
             ? "a curly quote: type a straight one (\")"
             : NULL;
}
