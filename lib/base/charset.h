/* What editors do to a text file: encodings, line endings, look-alikes. */
#pragma once

#include "base/error.h"

#include <stddef.h>

/* UTF-8 or UTF-16 as UTF-8 with "\n" line endings, no byte-order mark and no
 * NUL but the last. UTF-8 is not validated. The caller frees it. On failure,
 * `line` is where. */
char *charset_normalise(const void *bytes, size_t length, unsigned *line,
                        struct error *error);

/* Advice if the text holds a space that is not the ordinary one; or NULL. */
const char *charset_odd_space(const char *text, size_t length);
/* Advice if a curly quote starts within the first `length` bytes; or NULL. */
const char *charset_curly_quote(const char *text, size_t length);
