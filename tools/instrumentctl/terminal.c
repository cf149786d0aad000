#include "tools/instrumentctl/terminal.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define LINE_SIZE 1024

static void format_printable(char out[LINE_SIZE], const char *format,
                             va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void format_printable(char out[LINE_SIZE], const char *format,
                             va_list arguments) {
  char text[LINE_SIZE];
  vsnprintf(text, sizeof(text), format, arguments);
  text_copy_printable(out, LINE_SIZE, text);
}

void terminal_say(const char *format, ...) {
  char text[LINE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  format_printable(text, format, arguments);
  va_end(arguments);
  fprintf(stderr, "instrumentctl: %s\n", text);
}

static bool answer_is_yes(void) {
  char *line = NULL;
  size_t size = 0;
  bool yes = false;
  if (getline(&line, &size, stdin) > 0) {
    line[strcspn(line, "\r\n")] = '\0';
    yes = strcasecmp(line, "y") == 0 || strcasecmp(line, "yes") == 0;
  } else {
    fputc('\n', stderr);
  }
  free(line);
  return yes;
}

static bool ask(const char *question, struct error *error) {
  fflush(stdout);
  fprintf(stderr, "%s [y/N] ", question);
  return answer_is_yes() ||
         error_set(error, ERROR_REFUSED, "cancelled; nothing was changed");
}

bool terminal_confirm(const struct options *options, struct error *error,
                      const char *question, ...) {
  if (options_has(options, "yes"))
    return true;
  char text[LINE_SIZE];
  va_list arguments;
  va_start(arguments, question);
  format_printable(text, question, arguments);
  va_end(arguments);
  if (!isatty(STDIN_FILENO))
    return error_set(error, ERROR_INPUT,
                     "there is no terminal to ask on; give --yes to agree to "
                     "this: %s",
                     text);
  return ask(text, error);
}

/* Nobody is asked who could not see the question, or in the background. */
static bool has_person(void) {
  pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return isatty(STDIN_FILENO) && isatty(STDERR_FILENO) &&
         (foreground <= 0 || foreground == getpgrp());
}

bool terminal_double_check(const struct options *options, struct error *error,
                           const char *question, ...) {
  if (options_has(options, "yes") || !has_person())
    return true;
  char text[LINE_SIZE];
  va_list arguments;
  va_start(arguments, question);
  format_printable(text, question, arguments);
  va_end(arguments);
  return ask(text, error);
}

void progress_show(struct progress *progress, size_t done, size_t total) {
  if (!isatty(STDERR_FILENO))
    return;
  fprintf(stderr, "\r%s: %zu of %zu\033[K", progress->label, done, total);
  progress->shown = true;
}

void progress_clear(struct progress *progress) {
  if (progress->shown)
    fputs("\r\033[K", stderr);
  progress->shown = false;
}
