#include "control/protocol_words.h"

#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const error_kind_words[] = {"input",   "system",  "link", "silent",
                                        "garbled", "refused", NULL};
const char *const outcome_words[] = {"done", "unchanged", "refused", "unknown",
                                     NULL};
const char *const presence_words[] = {"unknown", "up", "down", NULL};
const char *const first_byte_words[] = {"auto", "low", "high", NULL};

static const char hex_digits[] = "0123456789ABCDEF";

static void put(struct message *message, char byte) {
  if (message->out_of_memory)
    return;
  if (message->length == message->capacity) {
    size_t capacity = message->capacity ? 2 * message->capacity : 1024;
    char *text = realloc(message->text, capacity);
    if (!text) {
      message->out_of_memory = true;
      return;
    }
    message->text = text;
    message->capacity = capacity;
  }
  message->text[message->length++] = byte;
}

static void put_hex(struct message *message, uint8_t byte) {
  put(message, hex_digits[byte >> 4]);
  put(message, hex_digits[byte & 0xF]);
}

static void start_word(struct message *message, bool empty) {
  if (message->length > 0 && message->text[message->length - 1] != '\n')
    put(message, ' ');
  if (empty)
    put(message, '%');
}

static bool needs_escape(uint8_t byte) {
  return byte <= ' ' || byte == '%' || byte == 0x7F;
}

void message_text(struct message *message, const char *text) {
  start_word(message, !text[0]);
  for (; *text; text++) {
    if (needs_escape((uint8_t)*text)) {
      put(message, '%');
      put_hex(message, (uint8_t)*text);
    } else {
      put(message, *text);
    }
  }
}

void message_integer(struct message *message, int64_t number) {
  char text[NUMBER_TEXT_SIZE];
  text_format(text, sizeof(text), "%" PRId64, number);
  message_text(message, text);
}

void message_number(struct message *message, double number) {
  char text[NUMBER_TEXT_SIZE];
  if (isfinite(number))
    message_text(message, text_from_number(text, number));
  else
    message_text(message, isnan(number) ? "nan" : number > 0 ? "inf" : "-inf");
}

void message_pdu(struct message *message, const struct pdu *pdu) {
  start_word(message, pdu->length == 0);
  for (size_t i = 0; i < pdu->length; i++)
    put_hex(message, pdu->bytes[i]);
}

void message_end_line(struct message *message) { put(message, '\n'); }

void message_conclude(struct message *message, const struct error *error) {
  message_text(message, error ? "error" : "ok");
  if (error) {
    message_text(message, error_kind_words[error->kind]);
    message_integer(message, error->exception);
    message_text(message, error->message);
  }
  message_end_line(message);
}

void message_finish(struct message *message) {
  free(message->text);
  *message = (struct message){0};
}

static int hex_digit(char digit) {
  if (digit >= 'a' && digit <= 'f')
    return digit - 'a' + 10;
  const char *found = digit ? strchr(hex_digits, digit) : NULL;
  return found ? (int)(found - hex_digits) : -1;
}

static int hex_byte(const char *text) {
  int high = hex_digit(text[0]);
  int low = high < 0 ? -1 : hex_digit(text[1]);
  return low < 0 ? -1 : high * 16 + low;
}

static bool unescape(char *word) {
  if (strcmp(word, "%") == 0) {
    word[0] = '\0';
    return true;
  }
  char *out = word;
  for (const char *in = word; *in; out++) {
    int byte = *in == '%' ? hex_byte(in + 1) : (uint8_t)*in;
    if (byte <= 0)
      return false;
    in += *in == '%' ? 3 : 1;
    *out = (char)byte;
  }
  *out = '\0';
  return out > word;
}

const char *words_text(struct words *words) {
  char *word = strsep(&words->rest, " ");
  if (word && unescape(word))
    return word;
  words->broken = true;
  return "";
}

void words_copy(struct words *words, char *out, size_t size) {
  text_format(out, size, "%s", words_text(words));
}

int64_t words_integer(struct words *words, int64_t min, int64_t max) {
  const char *text = words_text(words);
  char *end;
  errno = 0;
  long long number = strtoll(text, &end, 10);
  if (end > text && !*end && !errno && number >= min && number <= max)
    return number;
  words->broken = true;
  return min;
}

bool words_boolean(struct words *words) {
  return words_integer(words, 0, 1) == 1;
}

double words_number(struct words *words) {
  const char *text = words_text(words);
  if (strcmp(text, "inf") == 0)
    return INFINITY;
  if (strcmp(text, "-inf") == 0)
    return -INFINITY;
  if (strcmp(text, "nan") == 0)
    return NAN;
  struct error error;
  double number;
  if (text_to_number(text, &number, &error))
    return number;
  words->broken = true;
  return NAN;
}

int words_keyword(struct words *words, const char *const *keywords) {
  const char *text = words_text(words);
  for (int i = 0; keywords[i]; i++)
    if (strcmp(text, keywords[i]) == 0)
      return i;
  words->broken = true;
  return 0;
}

void words_pdu(struct words *words, struct pdu *pdu) {
  *pdu = (struct pdu){0};
  for (const char *text = words_text(words); *text; text += 2) {
    int byte = hex_byte(text);
    if (byte < 0 || pdu->length == PDU_MAX) {
      words->broken = true;
      return;
    }
    pdu->bytes[pdu->length++] = (uint8_t)byte;
  }
}
