/* Text on a screen. It is UTF-8, whatever the user's locale. */
#pragma once

#include <stddef.h>
#include <stdio.h>

/* The columns that so many bytes take. */
size_t layout_width(const char *text, size_t length);
/* 0 unless the stream is a terminal of known size. */
size_t layout_screen_width(FILE *stream);

/* Prints from `column` on, and returns the column where it ends. It goes on at
 * `indent` after a newline in the text, and ahead of a word that would pass
 * `width`. No word is broken. A width of 0 keeps all on one line. */
size_t layout_print(const char *text, size_t column, size_t indent,
                    size_t width, FILE *stream);
