/* Text on a screen. It is UTF-8, whatever the user's locale. */
#pragma once

#include <stddef.h>
#include <stdio.h>

/* The columns that so many bytes take. */
size_t layout_width(const char *text, size_t length);
/* 0 unless the stream is a terminal of known size. */
size_t layout_screen_width(FILE *stream);

/* The bytes up to a newline, or of the words that fit the room; at least one
 * word, which is never broken. A room of 0 takes the whole text. */
size_t layout_first_line(const char *text, size_t room);
/* Prints so many bytes, with a space for each newline. Returns their width. */
size_t layout_print_line(const char *text, size_t length, FILE *stream);
/* Prints all its lines from `column` on, within a screen of that width or with
 * 0 on one line. Returns the column where it ends. */
size_t layout_print(const char *text, size_t column, size_t width,
                    FILE *stream);
