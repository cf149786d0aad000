/* The lines of the control protocol: words parted by single spaces. In a word,
 * %XX is that byte, and a lone % is the empty word. */
#pragma once

#include "modbus/pdu.h"

#define CONTROL_VERSION 1
/* With its newline. */
#define CONTROL_MAX_REQUEST 1024
/* Five parts of 127 bytes, and what parts them. */
#define CONTROL_IDENTIFIER_SIZE 640

/* Keywords in the order of their enums, NULL-terminated. */
extern const char *const error_kind_words[],
    *const outcome_words[], *const presence_words[], *const first_byte_words[];

/* Lines being written. Start with {0}; a lack of memory shows at the end. */
struct message {
  char *text;
  size_t length, capacity;
  bool out_of_memory;
};

void message_text(struct message *message, const char *text);
void message_integer(struct message *message, int64_t number);
/* Exact; what is not finite is `nan`, `inf` or `-inf`. */
void message_number(struct message *message, double number);
void message_pdu(struct message *message, const struct pdu *pdu);
void message_end_line(struct message *message);
/* The whole line that ends an answer: `ok`, or the error if there is one. */
void message_conclude(struct message *message, const struct error *error);
/* Frees the text; the message may then be used again. */
void message_finish(struct message *message);

/* One line being read, without its newline; it is taken apart in place. After a
 * missing or malformed word, `broken` is set and the results mean nothing. */
struct words {
  char *rest; /* NULL past the last word */
  bool broken;
};

const char *words_text(struct words *words);
/* A word that does not fit is cut between characters. */
void words_copy(struct words *words, char *out, size_t size);
int64_t words_integer(struct words *words, int64_t min, int64_t max);
bool words_boolean(struct words *words);
double words_number(struct words *words);
int words_keyword(struct words *words, const char *const *keywords);
void words_pdu(struct words *words, struct pdu *pdu);
