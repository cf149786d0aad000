/* Text from people and from instruments: numbers, names, keywords. */
#pragma once

#include "base/error.h"
#include "base/nearest.h"

#include <stdarg.h>
#include <stddef.h>

#define NAME_MAX_BYTES 63
#define NAME_SIZE (NAME_MAX_BYTES + 1)
#define NUMBER_TEXT_SIZE 32

/* Copies text for a log or a terminal. Control characters (C1 and the
 * bidirectional overrides too) and bytes that are not UTF-8 become \xNN. What
 * does not fit is cut between characters. */
void text_copy_printable(char *out, size_t size, const char *text);
void text_copy_printable_bytes(char *out, size_t size, const void *bytes,
                               size_t length);

/* snprintf that cuts between characters, for text where a cut is acceptable. */
void text_format(char *out, size_t size, const char *format, ...)
    PRINTF_LIKE(3);
void text_vformat(char *out, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
/* The same, after what `out` holds. */
void text_append(char *out, size_t size, const char *format, ...)
    PRINTF_LIKE(3);

/* Lowers A to Z in place, whatever the locale. */
void text_lower(char *text);

/* A name is 1 to 63 bytes of UTF-8 without slashes, quotes or controls. */
bool text_check_name(const char *name, struct error *error);

/* A finite number, whatever the locale: 12, 0012 (twelve), 0x0C, -1.5, 1e3,
 * and 1,5. Spaces around it are ignored. "1,234" could be either of two
 * numbers, and is refused as such; "0,234" is not. */
bool text_to_number(const char *text, double *number, struct error *error);
/* true, yes, on, false, no or off, in any letter case. */
bool text_to_boolean(const char *text, bool *value, struct error *error);

/* The shortest decimal that reads back as `number`, with a point in every
 * locale and no exponent between 1e-6 and 1e15. Returns `out`. */
const char *text_from_number(char out[NUMBER_TEXT_SIZE], double number);

/* The index of `word` in a NULL-terminated list, in any letter case; or
 * nearest_refuse(). */
bool text_to_keyword(const char *word, const char *const *keywords,
                     const char *what, int *index, struct error *error);
