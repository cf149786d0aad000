/* The command line. Flags may come anywhere, as `--name value` or
 * `--name=value`; after `--` every word is an argument. */
#pragma once

#include "tools/instrumentctl/output.h"

struct subcommand;

struct flag {
  const char *name;  /* without the dashes */
  const char *value; /* for the help: "PATH"; NULL if it takes none */
  const char *help;
  bool repeats; /* may be given more than once */
};

enum flag_group {
  FLAGS_FORMAT = 1 << 0,   /* --format */
  FLAGS_PROFILES = 1 << 1, /* --profile-dir */
  FLAGS_SOCKET = 1 << 2,   /* --socket */
  FLAGS_NAME = 1 << 3,     /* --instrument */
  FLAGS_WIRE = 1 << 4,     /* --baudrate and what else decides bus time */
  FLAGS_LINK = 1 << 5,     /* --device, --host, --timeout, --trace, ... */
  FLAGS_DEVICE = 1 << 6,   /* --address, --model, --word-order, ... */
  FLAGS_CONSENT = 1 << 7,  /* --yes */
  /* All that target_open() looks at. */
  FLAGS_TARGET = FLAGS_PROFILES | FLAGS_SOCKET | FLAGS_NAME | FLAGS_WIRE |
                 FLAGS_LINK | FLAGS_DEVICE,
};

struct given_flag {
  const struct flag *flag;
  unsigned group;    /* 0 for a command's own */
  const char *value; /* "" if it takes none */
};

struct options {
  const struct subcommand *subcommand; /* NULL only with `help` or `version` */
  const char **arguments;              /* as many as the command allows */
  size_t argument_count;
  struct given_flag *given;
  size_t given_count;
  enum format format;
  bool help, version;
};

/* Call options_finish() even if it fails. The strings are those of `argv`. */
bool options_parse(struct options *options, int argc, char *const *argv,
                   struct error *error);
void options_finish(struct options *options);

/* Flags are named without their dashes. */
bool options_has(const struct options *options, const char *name);
/* NULL if it was not given. */
const char *options_value(const struct options *options, const char *name);
/* The values of a flag that repeats; NULL past the last. */
const char *options_value_at(const struct options *options, const char *name,
                             size_t index);

/* These leave the result as it is if the flag was not given. */
bool options_integer(const struct options *options, const char *name, int min,
                     int max, int *number, struct error *error);
/* Given in seconds. */
bool options_duration(const struct options *options, const char *name,
                      double min_s, double max_s, int64_t *duration_us,
                      struct error *error);
bool options_keyword(const struct options *options, const char *name,
                     const char *const *keywords, int *index,
                     struct error *error);

/* A whole number from any word of the command line. */
bool options_parse_integer(const char *text, int min, int max, int *number,
                           struct error *error);
