/* Each model's checks, against instruments that answer as their manuals say. */
#include "tests/profiles/expect.h"
#include "tests/profiles/manuals.h"

#define IL_RG_ID 0x0016

enum answer {
  ANSWER_VALUES,
  ANSWER_UNDEFINED,
  ANSWER_NO_ADDRESS,
  ANSWER_REFUSED
};

/* `aliased`: function 04 also reads an APOELMOS's settings, and 03 its status
 * table, which its manual's example leaves open. */
static bool has(const struct manual *manual, enum table table, unsigned address,
                bool aliased) {
  if (manual->vendor == VENDOR_HT ||
      (manual->vendor == VENDOR_APOELMOS && aliased))
    return manual_lists(manual->addresses[TABLE_HOLDING], address) ||
           manual_lists(manual->addresses[TABLE_INPUT], address);
  return manual_lists(manual->addresses[table], address);
}

static enum answer ask(const struct manual *manual,
                       const struct model_check *check, bool aliased) {
  if ((manual->vendor == VENDOR_HT && check->count > 32) ||
      (manual->vendor == VENDOR_PROTRONIX && check->count > 13) ||
      (manual->vendor == VENDOR_ENDRESS && check->table != TABLE_HOLDING))
    return ANSWER_REFUSED;
  for (unsigned i = 0; i < check->count; i++)
    if (!has(manual, check->table, check->address + i, aliased))
      return manual->vendor == VENDOR_HT ? ANSWER_UNDEFINED : ANSWER_NO_ADDRESS;
  return ANSWER_VALUES;
}

/* An Ht's -32000 is known for filler, whatever the profile. */
static bool passes(const struct model_check *check, enum answer answer) {
  if (check->kind == CHECK_ABSENT)
    return answer == ANSWER_NO_ADDRESS || answer == ANSWER_UNDEFINED;
  return answer == ANSWER_VALUES &&
         (check->kind == CHECK_PRESENT || check->value == IL_RG_ID);
}

static bool matches(const struct profile *profile, const struct manual *manual,
                    bool aliased) {
  for (size_t i = 0; i < profile->check_count; i++) {
    const struct model_check *check = &profile->checks[i];
    if (check->kind != CHECK_SETTINGS &&
        !passes(check, ask(manual, check, aliased)))
      return false;
  }
  return true;
}

static void each_instrument_passes_only_its_own_checks(void **state) {
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    const struct profile *profile = expect_model(state, manuals[m].model);
    for (size_t real = 0; real < MANUAL_COUNT; real++)
      if (matches(profile, &manuals[real], false) != (real == m) ||
          matches(profile, &manuals[real], true) != (real == m))
        fail_msg("the checks of %s are wrong about a real %s", profile->name,
                 manuals[real].model);
  }
}

/* The IL-RG-1 has the shortest reads of all, and any check may fall on it. */
static void checks_are_short_and_touch_no_command_or_secret(void **state) {
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    const struct profile *profile = expect_model(state, manuals[m].model);
    assert_in_range(profile->check_count, 1, 5);
    for (size_t i = 0; i < profile->check_count; i++) {
      const struct model_check *check = &profile->checks[i];
      if (check->kind == CHECK_SETTINGS)
        continue;
      assert_in_range(check->table, TABLE_INPUT, TABLE_HOLDING);
      assert_in_range(check->count, 1, 13);
      for (unsigned word = 0; word < check->count; word++) {
        assert_false(manual_lists(manuals[m].passwords, check->address + word));
        assert_false(manual_lists(manuals[m].actions, check->address + word));
      }
    }
  }
}

static bool is_checked(const struct profile *profile,
                       const struct point *point) {
  for (size_t i = 0; i < profile->check_count; i++) {
    const struct model_check *check = &profile->checks[i];
    if (check->kind == CHECK_SETTINGS && point->address >= check->address &&
        point->address < check->address + check->count)
      return true;
  }
  return false;
}

/* The first step and the last stand for an HtCeramic's programmes. */
static void an_hts_checks_cover_all_that_is_written(void **state) {
  for (size_t m = 0; m < MANUAL_COUNT; m++) {
    const struct profile *profile = expect_model(state, manuals[m].model);
    for (size_t i = 0; profile->vendor == VENDOR_HT && i < profile->point_count;
         i++) {
      const struct point *point = &profile->points[i];
      if (point->class == CLASS_SETTING && point->writable &&
          !manual_lists("2005-4989", point->address) &&
          !is_checked(profile, point))
        fail_msg("no check of %s covers %s", profile->name, point->name);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_instrument_passes_only_its_own_checks),
      cmocka_unit_test(checks_are_short_and_touch_no_command_or_secret),
      cmocka_unit_test(an_hts_checks_cover_all_that_is_written),
  };
  return cmocka_run_group_tests(tests, expect_setup, expect_teardown);
}
