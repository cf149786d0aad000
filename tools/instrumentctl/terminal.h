/* Talking to the person at the terminal. All of it goes to standard error. */
#pragma once

#include "tools/instrumentctl/options.h"

/* One line, "instrumentctl: ...", made printable. */
void terminal_say(const char *format, ...) PRINTF_LIKE(1);

/* True with --yes. Otherwise asks "QUESTION [y/N]", and fails with
 * ERROR_REFUSED on any answer but yes, or with ERROR_INPUT if standard input is
 * no terminal. */
bool terminal_confirm(const struct options *options, struct error *error,
                      const char *question, ...) PRINTF_LIKE(3);

/* The same, but only a person is asked: true for a script, which gets the
 * caller's warning and nothing else. */
bool terminal_double_check(const struct options *options, struct error *error,
                           const char *question, ...) PRINTF_LIKE(3);

/* A line that shows how far a long job is; nothing unless standard error is a
 * terminal. Start with {.label = "Reading"}. */
struct progress {
  const char *label;
  bool shown;
};
void progress_show(struct progress *progress, size_t done, size_t total);
/* Removes the line; call it before printing anything else. */
void progress_clear(struct progress *progress);
