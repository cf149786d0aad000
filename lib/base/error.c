/* For the standard strerror_r(), which is the only one that musl has. */
#undef _GNU_SOURCE
#define _POSIX_C_SOURCE 200809L // NOLINT: the name is libc's

#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool error_set(struct error *error, enum error_kind kind, const char *format,
               ...) {
  char message[2 * sizeof(error->message)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof(message), format, arguments);
  va_end(arguments);

  error->kind = kind;
  error->exception = 0;
  text_copy_printable(error->message, sizeof(error->message), message);
  return false;
}

bool error_prefix(struct error *error, const char *format, ...) {
  char place[sizeof(error->message)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(place, sizeof(place), format, arguments);
  va_end(arguments);

  int exception = error->exception;
  error_set(error, error->kind, "%s: %s", place, error->message);
  error->exception = exception;
  return false;
}

bool error_from_errno(struct error *error, enum error_kind kind, int number,
                      const char *format, ...) {
  char message[sizeof(error->message)], buffer[128];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof(message), format, arguments);
  va_end(arguments);
  if (strerror_r(number, buffer, sizeof(buffer)) != 0)
    text_format(buffer, sizeof(buffer), "error %d", number);
  return error_set(error, kind, "%s: %s", message, buffer);
}

bool error_no_memory(struct error *error) {
  return error_set(error, ERROR_SYSTEM, "out of memory");
}
