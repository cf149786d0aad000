/* The one error convention: a function that can fail returns false or NULL and
 * fills in the caller's struct error with a message for a person. */
#pragma once

#include <stdbool.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at)                                                 \
  __attribute__((format(printf, format_at, (format_at) + 1)))

enum error_kind {
  ERROR_INPUT,   /* what the user gave is wrong */
  ERROR_SYSTEM,  /* the host failed: memory, a file, a thread */
  ERROR_LINK,    /* the port or connection is not there */
  ERROR_SILENT,  /* no reply, or a gateway had none */
  ERROR_GARBLED, /* bytes came, but not the reply to the request */
  ERROR_REFUSED, /* an exception, or a check of ours against the instrument */
};

struct error {
  enum error_kind kind;
  int exception; /* the Modbus exception behind it, or 0 */
  char message[512];
};

/* These return false, so that a caller can `return error_set(...)`. Messages
 * are made printable, and one that is too long is cut between characters. */
bool error_set(struct error *error, enum error_kind kind, const char *format,
               ...) PRINTF_LIKE(3);
/* Puts the place in front of the message: "PLACE: message". */
bool error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2);
/* "message: what errno `number` means". */
bool error_from_errno(struct error *error, enum error_kind kind, int number,
                      const char *format, ...) PRINTF_LIKE(4);
bool error_no_memory(struct error *error);
