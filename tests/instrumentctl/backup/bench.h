/* One simulated instrument, "it" at address 1, and the real tool on it. */
#pragma once

#include "tests/support/support.h"

/* `statements` follow the instrument's own line, so they may start with its
 * options; part them with semicolons. */
struct bench *bench_new(const char *model, const char *statements);
/* The same, with its line, from a dump. */
struct bench *bench_replay(const char *model, const char *path);

struct bench {
  struct sim *sim;
  const char *model; /* that the tool is told */
};

/* TOOL(bench, "backup", "a.yaml") runs in the scratch folder. */
#define TOOL(bench, ...)                                                       \
  process_wait(bench_tool(bench, NULL, WORDS(__VA_ARGS__)))
/* With `typed`, on a terminal. */
struct process *bench_tool(const struct bench *bench, const char *typed,
                           const char *const *words);
/* `restore --yes` of a file with these lines after its format and model. */
#define RESTORE(bench, ...) bench_restore(bench, WORDS(__VA_ARGS__))
struct ending bench_restore(const struct bench *bench,
                            const char *const *text_and_flags);

/* A holding register, signed. */
int bench_get(const struct bench *bench, unsigned address);
/* Each write so far as " ADDRESS=VALUE". */
const char *bench_writes(const struct bench *bench);
