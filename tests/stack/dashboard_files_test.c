/* conf.d/grafana/dashboards, and the samples that grafana_schema checks,
 * against the code that they are made from. With --update, the files are
 * written. */
#include "tests/stack/example.h"
#include "tests/stack/sample_page.h"
#include "tests/support/support.h"
#include "tools/instrumentctl/dashboard/shipped/pages.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FOLDER EXAMPLES "/grafana/dashboards"

static bool updating;

static char *make_page(size_t index) {
  struct error error;
  char *text = shipped_page(index, &error);
  if (!text)
    test_fail("%s", error.message);
  test_defer(NULL, free, text);
  return test_format("%s\n", text);
}

static void check_file(const char *path, const char *text) {
  if (updating) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
  }
  if (strcmp(file_read(path), text) != 0)
    test_fail("%s is out of date: run make update-dashboards", path);
}

static void the_samples_are_those_of_the_code(void **state) {
  (void)state;
  const struct backend *const backends[] = {
      &backend_prometheus, &backend_influxdb, &backend_graphite};
  for (size_t i = 0; i < ARRAY_SIZE(backends); i++)
    check_file(test_format(TEST_SOURCE_DIR "/tests/stack/samples/%s.json",
                           backends[i]->name),
               sample_page(backends[i], "gas"));
}

static void the_files_are_those_of_the_code(void **state) {
  (void)state;
  size_t count = 0;
  for (const char *name; (name = shipped_page_name(count)); count++)
    check_file(test_format(FOLDER "/%s.json", name), make_page(count));
  glob_t files;
  assert_int_equal(glob(FOLDER "/*", 0, NULL, &files), 0);
  size_t file_count = files.gl_pathc;
  globfree(&files);
  assert_int_equal(file_count, count);
}

/* Links and bookmarks hold these. */
static void uids_and_variables_are_those_of_the_release(void **state) {
  (void)state;
  for (const char *const *name =
           WORDS("bus-health", "kiln", "overview", "panel-meters", "recorder",
                 "refrigerant");
       *name; name++) {
    const char *text = file_read(test_format(FOLDER "/%s.json", *name));
    assert_contains(text, test_format("\"uid\": \"instrument-%s\"", *name));
    assert_contains(text, "\"name\": \"datasource\"");
    assert_contains(text, "\"name\": \"host\"");
    assert_contains(text, "\"name\": \"instrument\"");
  }
  assert_contains(file_read(FOLDER "/bus-health.json"), "\"name\": \"bus\"");
}

int main(int argc, char **argv) {
  updating = argc == 2 && strcmp(argv[1], "--update") == 0;
  const struct CMUnitTest tests[] = {
      TEST(the_samples_are_those_of_the_code),
      TEST(the_files_are_those_of_the_code),
      TEST(uids_and_variables_are_those_of_the_release),
  };
  return RUN_TESTS(tests);
}
