/* What must hold for each of the twelve built-in profiles. */
#include "base/text.h"
#include "model/catalog.h"
#include "model/coding.h"
#include "tests/profiles/expect.h"
#include "tests/profiles/manuals.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TYPES_DB "/usr/share/collectd/types.db"
#define ADDRESS_COUNT 0x10000

typedef void point_check(const struct manual *manual,
                         const struct point *point);

static void check_every_point(void **state, point_check *check) {
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    const struct profile *profile = expect_model(state, manuals[m].model);
    for (size_t i = 0; i < profile->point_count; i++)
      check(&manuals[m], &profile->points[i]);
  }
}

static void require(bool holds, const struct manual *manual,
                    const struct point *point, const char *otherwise) {
  if (!holds)
    fail_msg("%s: %s %s", manual->model, point->name, otherwise);
}

static void the_catalog_has_the_twelve_models(void **state) {
  assert_int_equal(catalog_count(*state), 12);
  for (size_t m = 0; m < MANUAL_COUNT; m++)
    assert_int_equal(expect_model(state, manuals[m].model)->vendor,
                     manuals[m].vendor);
}

/* Points that are meant to give another view of the same bits. */
static bool is_second_view(const struct point *point) {
  const char *suffix = strrchr(point->name, '_');
  return point->record_word > 0 || strcmp(point->name, "digital_inputs") == 0 ||
         (suffix && strcmp(suffix, "_limits") == 0);
}

static void check_table(const struct manual *manual,
                        const struct profile *profile, enum table table) {
  const struct layout layout = {ORDER_LOW_FIRST, BYTE_LOW};
  uint16_t *taken = test_calloc(ADDRESS_COUNT, sizeof *taken);
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if (point->table != table)
      continue;
    for (unsigned word = 0; word < point_width(point); word++) {
      unsigned address = point->address + word;
      require(manual_lists(manual->addresses[table], address), manual, point,
              "is not in the manual");
      if (is_second_view(point))
        continue;
      uint16_t mask = coding_mask(point, layout);
      require(!(taken[address] & mask), manual, point, "overlaps another");
      taken[address] |= mask;
    }
  }
  for (unsigned address = 0;
       manual->addresses[table] && address < ADDRESS_COUNT; address++)
    if (!taken[address] && manual_lists(manual->addresses[table], address))
      fail_msg("%s lacks %s %u", manual->model, table_names[table], address);
  test_free(taken);
}

static void points_cover_the_manual_exactly_once(void **state) {
  for (size_t m = 0; m < MANUAL_COUNT; m++)
    for (enum table table = TABLE_COIL; table <= TABLE_HOLDING; table++)
      check_table(&manuals[m], expect_model(state, manuals[m].model), table);
}

static void check_class(const struct manual *manual,
                        const struct point *point) {
  if (point->table != TABLE_HOLDING)
    return;
  require((point->class == CLASS_SECRET) ==
              manual_lists(manual->passwords, point->address),
          manual, point, "must be a secret if and only if it is a password");
  require((point->class == CLASS_COMMAND) ==
              manual_lists(manual->actions, point->address),
          manual, point, "must be a command if and only if writing it acts");
}

static void passwords_are_secret_and_actions_are_commands(void **state) {
  check_every_point(state, check_class);
}

/* The bounds of a type with one data source; infinite where it says U. */
static bool find_type(const char *type, double bounds[2]) {
  FILE *file = fopen(TYPES_DB, "r");
  if (!file)
    return false;
  char line[512], name[64], ends[2][32];
  bool found = false;
  while (!found && fgets(line, sizeof line, file))
    found = sscanf(line, "%63s %*[^:]:%*[^:]:%31[^:]:%31s", name, ends[0],
                   ends[1]) == 3 &&
            strcmp(name, type) == 0 && !strchr(line, ',');
  fclose(file);
  if (found) {
    bounds[0] = ends[0][0] == 'U' ? -INFINITY : strtod(ends[0], NULL);
    bounds[1] = ends[1][0] == 'U' ? INFINITY : strtod(ends[1], NULL);
  }
  return found;
}

static void check_type(const struct manual *manual, const struct point *point) {
  double bounds[2] = {0};
  require(find_type(point->type, bounds), manual, point,
          "has a type that " TYPES_DB " lacks");
  /* An Ht's flags and its time have no range in the profile: the manual gives
   * 0 or 1, and hours and minutes. */
  if (point->encoding == ENCODING_BIT ||
      point->encoding == ENCODING_HOURS_MINUTES || point->alarm)
    return;
  require(point->min.number * point->scale + point->shift >= bounds[0] &&
              point->max.number * point->scale + point->shift <= bounds[1],
          manual, point, "has legal values that rrdtool would drop");
}

static void types_are_collectds_and_hold_every_legal_value(void **state) {
  check_every_point(state, check_type);
}

static void check_words(const struct manual *manual,
                        const struct point *point) {
  require(*point->description, manual, point, "has no description");
  for (size_t i = 0; i < point->code_count; i++) {
    const char *name = point->codes[i].name;
    struct error error;
    double number;
    require(!text_to_number(name, &number, &error), manual, point,
            "has a code that looks like a number");
    require(!name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-/")],
            manual, point, "has a code that is awkward to type");
  }
  if (strncmp(point->name, "reserved_", 9) == 0)
    require(!point->writable && point->class == CLASS_SETTING &&
                strtoul(point->name + 9, NULL, 16) == point->address,
            manual, point, "must be a read-only setting at that address");
}

static void points_are_described_and_codes_can_be_typed(void **state) {
  check_every_point(state, check_words);
}

/* APOELMOS instruments measure anything, so most of their points have none. */
static void a_name_has_one_unit(void **state) {
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    const struct profile *profile = expect_model(state, manuals[m].model);
    for (size_t other = 0; other < m; other++) {
      const struct profile *sibling = expect_model(state, manuals[other].model);
      for (size_t i = 0; i < profile->point_count; i++) {
        const struct point *point = &profile->points[i];
        const struct point *same = profile_point(sibling, point->name, NULL);
        if (same && *same->unit && *point->unit)
          assert_string_equal(point->unit, same->unit);
      }
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_catalog_has_the_twelve_models),
      cmocka_unit_test(points_cover_the_manual_exactly_once),
      cmocka_unit_test(passwords_are_secret_and_actions_are_commands),
      cmocka_unit_test(types_are_collectds_and_hold_every_legal_value),
      cmocka_unit_test(points_are_described_and_codes_can_be_typed),
      cmocka_unit_test(a_name_has_one_unit),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
