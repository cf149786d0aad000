/* What the loader's tests share. */
#pragma once

#include "model/catalog.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <string.h>

static inline void release_catalog(void *catalog) { catalog_free(catalog); }

static inline struct catalog *new_catalog(void) {
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  assert_non_null(catalog);
  test_defer(NULL, release_catalog, catalog);
  return catalog;
}

static inline const struct profile *loaded(const struct profile *profile,
                                           const struct error *error) {
  if (!profile)
    test_fail("%s", error->message);
  return profile;
}

/* These put "format: 1" on line 1, before `body`. */
static inline const struct profile *try_load(const char *body,
                                             struct error *error) {
  const char *text = test_format("format: 1\n%s", body);
  return catalog_load_text(new_catalog(), "t.yaml", text, strlen(text), error);
}

static inline const struct profile *load(const char *body) {
  struct error error;
  return loaded(try_load(body, &error), &error);
}

static inline const char *write_profile(const char *name, const char *body) {
  return scratch_write(name, test_format("format: 1\n%s", body));
}

static inline void assert_refused(const char *body, const char *part) {
  struct error error;
  if (try_load(body, &error))
    test_fail("this loaded:\n%.400s", body);
  assert_contains(error.message, part);
  assert_int_equal(error.kind, ERROR_INPUT);
}

static inline const struct point *point_of(const struct profile *profile,
                                           const char *name) {
  struct error error;
  const struct point *point = profile_point(profile, name, &error);
  if (!point)
    test_fail("%s", error.message);
  return point;
}
