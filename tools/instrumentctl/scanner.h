/* Asking each address of a line whether something is there, and what. */
#pragma once

#include "tools/instrumentctl/link_flags.h"
#include "tools/instrumentctl/model_guess.h"
#include "tools/instrumentctl/terminal.h"
#include "tools/instrumentctl/trace.h"

#define SCANNER_ADDRESSES 256

struct find {
  bool present;
  struct recognition recognition;
};

struct scanner {
  /* The caller sets these. */
  struct catalog *catalog;
  const struct profile *const *profiles; /* all of its models */
  size_t profile_count;
  struct link_settings link; /* its time-out is that for an empty address */
  bool wanted[SCANNER_ADDRESSES];
  bool tracing;

  struct find finds[SCANNER_ADDRESSES];
  char first_garbled[64]; /* where scanner_hears() got a damaged reply, or "" */

  struct line line;
  struct device devices[SCANNER_ADDRESSES];
  struct trace trace;
  struct progress progress;
  char label[64];
};

/* Whether any wanted address from `first` to `last` answers, with `link` as it
 * is now. Fails only if the link does. */
bool scanner_hears(struct scanner *scanner, int first, int last, bool *heard,
                   struct error *error);
/* Fills in `finds` for all wanted addresses; on failure, as far as it got. */
bool scanner_run(struct scanner *scanner, struct error *error);
