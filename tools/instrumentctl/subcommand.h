/* One command of the tool: `instrumentctl NAME ...`. */
#pragma once

#include "tools/instrumentctl/options.h"

#include <stdint.h>

enum exit_status {
  EXIT_DONE = 0,
  EXIT_FAILED = 1, /* the instrument or the host failed or refused */
  EXIT_USAGE = 2,  /* wrong usage or input */
};

/* With --exit-code: the exit status of a Nagios check. */
enum check_status {
  CHECK_OK = 0,
  CHECK_WARNING = 1,
  CHECK_FAILURE = 2,
  CHECK_UNKNOWN = 3,
};

#define ANY_NUMBER SIZE_MAX

struct subcommand {
  const char *name;
  const char *arguments; /* for the usage line: "FILE [GROUP...]", or "" */
  size_t min_arguments, max_arguments;
  const char *summary;      /* one line, without a full stop */
  const char *description;  /* lines of at most 78 columns, each with its \n */
  const char *examples;     /* the same, indented by two spaces */
  unsigned flag_groups;     /* the shared flags that it takes */
  const struct flag *flags; /* its own, ended by {0}; or NULL */

  /* On failure the error is printed, unless its message is empty. ERROR_INPUT
   * gives EXIT_USAGE, and every other kind EXIT_FAILED. Standard output is
   * flushed and checked afterwards. */
  bool (*run)(const struct options *options, struct error *error);
  /* Takes the place of `run` with --exit-code. Any failure is CHECK_UNKNOWN. */
  bool (*check)(const struct options *options, enum check_status *verdict,
                struct error *error);
};

/* Every command, in the order of the help; NULL-terminated. */
extern const struct subcommand *const subcommands[];
