/* Assertions about the built-in profiles, for a cmocka group that is run with
 * expect_setup() and expect_teardown(). */
#pragma once

#include "model/profile.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

int expect_setup(void **state);
int expect_teardown(void **state);

/* These fail the test if there is no such thing. */
const struct profile *expect_model(void **state, const char *model);
const struct point *expect_point(const struct profile *profile,
                                 const char *name);

/* The point's facts, and no others, in this order:
 *
 *   CLASS TABLE ADDRESS ENCODING [status] [BYTE] [bitN] [dec1 | xSCALE]
 *   [+SHIFT] [MIN..MAX]
 *
 * The address is spelled as in the vendor's manual, in decimal or hex. */
void expect_facts(const struct profile *profile, const char *name,
                  const char *facts);
/* Each of the NULL-terminated "NAME FACTS" lines. */
void expect_lines(const struct profile *profile, const char *const *lines);
#define EXPECT_POINTS(profile, ...)                                            \
  expect_lines(profile, (const char *const[]){__VA_ARGS__, NULL})

/* Its codes, as "0=off 1=on". */
void expect_codes(const struct profile *profile, const char *name,
                  const char *codes);
/* The series that a plain read publishes, as "TYPE-POINT ...", in any order. */
void expect_series(const struct profile *profile, const char *series);
/* The names of all its commands, in any order. */
void expect_commands(const struct profile *profile, const char *names);
/* A command that is not a register write, with its request as "08 00". */
const struct command *expect_request(const struct profile *profile,
                                     const char *name, const char *bytes);
