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
  /* Optional: called as soon as an instrument has been examined. */
  bool (*on_find)(const struct scanner *scanner, int address,
                  struct error *error);
  const void *context;

  struct find finds[SCANNER_ADDRESSES];
  size_t find_count;
  bool was_opened;        /* the link has worked, with some setting */
  char first_garbled[64]; /* where scanner_try() got a damaged reply, or "" */

  bool trying;
  bool settled[SCANNER_ADDRESSES]; /* found, or silent, in the last try */
  struct line line;
  struct device devices[SCANNER_ADDRESSES];
  struct trace trace;
  struct progress progress;
  char label[64];
};

/* Looks at the wanted addresses from `first` to `last`, with settings in `link`
 * that may be wrong: damaged replies are only noted. Fails only if the link
 * does. */
bool scanner_try(struct scanner *scanner, int first, int last,
                 struct error *error);
/* Fills in `finds` for all wanted addresses, but for those that the last try
 * has settled; on failure, as far as it got. */
bool scanner_run(struct scanner *scanner, struct error *error);
