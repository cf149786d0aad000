/* The device pages' tables match the profiles; --update makes them match.
 *
 * A table lies between "<!-- points: MODEL... -->" or "<!-- commands: MODEL...
 * -->" and "<!-- end -->". It has the rows that all of those models have, but
 * for rows that an earlier table gave for all of them. */
#include "model/catalog.h"
#include "tests/profiles/expect.h"
#include "tests/profiles/manuals.h"
#include "tests/profiles/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FOLDER TEST_SOURCE_DIR "/docs/instruments/"
#define END_MARKER "<!-- end -->\n"
#define HEADINGS                                                               \
  "## Models\n## Wiring and serial settings\n## Points\n## Faults\n"           \
  "## Commands\n## What is inferred\n## Troubleshooting\n"

static const char *const paths[] = {
    [VENDOR_HT] = FOLDER "ht.md",
    [VENDOR_ENDRESS] = FOLDER "ecograph-t.md",
    [VENDOR_APOELMOS] = FOLDER "apoelmos.md",
    [VENDOR_PROTRONIX] = FOLDER "il-rg-1.md",
};

struct page {
  char *text, *wanted;
  struct rows *rows[MANUAL_COUNT]; /* NULL for another page's model */
};

static struct row *find_row(struct rows *rows, const char *text) {
  for (size_t i = 0; i < rows->count; i++)
    if (strcmp(rows->row[i].text, text) == 0)
      return &rows->row[i];
  return NULL;
}

/* Marks the row as listed, if it belongs in a table for these models. */
static bool claim_row(struct rows **models, size_t count, const char *text) {
  bool needed = false;
  for (size_t m = 0; m < count; m++) {
    const struct row *row = find_row(models[m], text);
    if (!row)
      return false;
    needed |= !row->listed;
  }
  for (size_t m = 0; m < count; m++)
    find_row(models[m], text)->listed = true;
  return needed;
}

static void write_table(FILE *out, struct page *page, enum row_kind kind,
                        const char *marker) {
  struct rows *models[MANUAL_COUNT];
  size_t count = 0;
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    char word[NAME_SIZE];
    text_format(word, sizeof word, " %s ", manuals[m].model);
    if (page->rows[m] && strstr(marker, word))
      models[count++] = page->rows[m];
  }
  if (count == 0) {
    fail_msg("no model of this page in %s", marker);
    return;
  }
  fprintf(out, "\n%s", rows_heading(kind));
  for (size_t i = 0; i < models[0]->count; i++) {
    const struct row *row = &models[0]->row[i];
    if (row->kind == kind && claim_row(models, count, row->text))
      fputs(row->text, out);
  }
  fputs("\n", out);
}

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

static void write_page(FILE *out, struct page *page) {
  for (const char *at = page->text; at && *at;) {
    char line[ROW_SIZE];
    const char *next = strchrnul(at, '\n');
    text_format(line, sizeof line, "%.*s", (int)(next - at), at);
    fprintf(out, "%.*s\n", (int)(next - at), at);
    at = *next ? next + 1 : next;
    bool points = starts_with(line, "<!-- points:");
    if (!points && !starts_with(line, "<!-- commands:"))
      continue;
    write_table(out, page, points ? ROW_POINT : ROW_COMMAND, line);
    at = strstr(at, END_MARKER);
    if (!at)
      fail_msg("no end to %s", line);
  }
}

static char *read_text(const char *path) {
  char *text = NULL;
  size_t size = 0;
  FILE *file = fopen(path, "r");
  assert_non_null(file);
  assert_true(getdelim(&text, &size, '\0', file) > 0);
  fclose(file);
  return text;
}

static struct page page_load(void **state, enum vendor_id vendor) {
  struct page page = {.text = read_text(paths[vendor])};
  for (size_t m = 0; m < MANUAL_COUNT; m++)
    if (manuals[m].vendor == vendor) {
      page.rows[m] = rows_new(expect_model(state, manuals[m].model));
      assert_non_null(page.rows[m]);
    }
  size_t size;
  FILE *out = open_memstream(&page.wanted, &size);
  assert_non_null(out);
  write_page(out, &page);
  assert_int_equal(fclose(out), 0);
  return page;
}

static void page_free(struct page *page) {
  for (size_t m = 0; m < MANUAL_COUNT; m++)
    free(page->rows[m]);
  free(page->text);
  free(page->wanted);
}

static void tables_match_the_profiles(void **state) {
  for (enum vendor_id vendor = VENDOR_HT; vendor < ARRAY_SIZE(paths);
       vendor++) {
    struct page page = page_load(state, vendor);
    if (strcmp(page.text, page.wanted) != 0)
      fail_msg("%s is out of date: run make update-docs", paths[vendor]);
    for (size_t m = 0; m < MANUAL_COUNT; m++)
      for (size_t i = 0; page.rows[m] && i < page.rows[m]->count; i++)
        if (!page.rows[m]->row[i].listed)
          fail_msg("no table for %s has %s", manuals[m].model,
                   page.rows[m]->row[i].text);
    page_free(&page);
  }
}

static void pages_have_the_same_headings(void **state) {
  (void)state;
  for (enum vendor_id vendor = VENDOR_HT; vendor < ARRAY_SIZE(paths);
       vendor++) {
    char *text = read_text(paths[vendor]);
    char headings[512] = "";
    for (const char *at = text; (at = strstr(at, "\n## ")); at++)
      text_append(headings, sizeof headings, "%.*s\n",
                  (int)strcspn(at + 1, "\n"), at + 1);
    free(text);
    assert_string_equal(headings, HEADINGS);
  }
}

static void the_example_correction_loads(void **state) {
  char *text = read_text(paths[VENDOR_HT]);
  const char *start = strstr(text, "format: 1\n");
  assert_non_null(start);
  struct error error;
  const struct profile *profile = catalog_load_text(
      *state, "htceramic", start, strcspn(start, "`"), &error);
  free(text);
  if (!profile)
    fail_msg("%s", error.message);
  EXPECT_POINTS(profile, "rated_power setting holding 260 int16 x0.1 0..500",
                "measured live holding 20 int16 dec1 -4990..24990");
}

static void rewrite_the_pages(void **state) {
  for (enum vendor_id vendor = VENDOR_HT; vendor < ARRAY_SIZE(paths);
       vendor++) {
    struct page page = page_load(state, vendor);
    char draft[4096];
    text_format(draft, sizeof draft, "%s.new", paths[vendor]);
    FILE *file = fopen(draft, "w");
    assert_non_null(file);
    assert_true(fputs(page.wanted, file) >= 0);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(rename(draft, paths[vendor]), 0);
    page_free(&page);
  }
}

int main(int argc, char **argv) {
  const struct CMUnitTest update[] = {cmocka_unit_test(rewrite_the_pages)};
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tables_match_the_profiles),
      cmocka_unit_test(pages_have_the_same_headings),
      cmocka_unit_test(the_example_correction_loads),
  };
  if (argc == 2 && strcmp(argv[1], "--update") == 0) {
    if (cmocka_run_group_tests(update, expect_setup, expect_teardown) != 0)
      return 1;
  } else if (argc > 1) {
    fprintf(stderr, "usage: %s [--update]\n", argv[0]);
    return 2;
  }
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
