/* Random settings of an Ht40T, which has pairs of limits, values between them
 * and chains of times, played against the rule that the instrument applies. */
#include "tools/instrumentctl/backup/write_order.h"

#include "tests/support/random.h"
#include "tests/support/test.h"

#include <math.h>

struct trial {
  struct catalog *catalog;
  struct inventory settings;
  struct order order;
  struct random random;
};

static void release_trial(void *object) {
  struct trial *trial = object;
  order_finish(&trial->order);
  inventory_finish(&trial->settings);
  catalog_free(trial->catalog);
}

static struct trial *start_trial(void) {
  struct trial *trial = test_allocate(sizeof(*trial));
  struct error error;
  trial->catalog = catalog_new(&error);
  test_defer(NULL, release_trial, trial);
  assert_true(inventory_init(
      &trial->settings, catalog_get(trial->catalog, "ht40t", &error), &error));
  trial->random.state = 3;
  return trial;
}

static double held(const struct trial *trial, struct limit limit) {
  return limit.point ? inventory_of(&trial->settings, limit.point)->reading.wire
                     : limit.number;
}

static bool is_accepted(const struct trial *trial, const struct point *point,
                        double wire) {
  return wire >= held(trial, point->min) && wire <= held(trial, point->max);
}

static void choose_at_random(struct trial *trial) {
  for (size_t i = 0; i < trial->settings.count; i++) {
    struct setting *setting = &trial->settings.items[i];
    const struct point *point = setting->point;
    setting->chosen = setting_is_kept(point) &&
                      (point->min.point || point->max.point ||
                       (point->group[0] && point->max.number == 1439));
    setting->wanted_scale = point->vendor_scale ? 0.1 : point->scale;
    setting->reading.wire = random_below(&trial->random, 1440);
    setting->wanted = setting->chosen ? random_below(&trial->random, 1440)
                                      : setting->reading.wire;
  }
}

/* With `pairs_only`, only a low limit above its high one is mended, since no
 * instrument can be brought to hold that. */
static void mend_wanted(struct trial *trial, bool pairs_only) {
  for (bool mended = true; mended;) {
    mended = false;
    for (size_t i = 0; i < trial->settings.count; i++) {
      struct setting *setting = &trial->settings.items[i];
      const struct setting *limit =
          setting->chosen ? order_broken_limit(&trial->settings, setting)
                          : NULL;
      if (limit && (!pairs_only || limit->point->min.point == setting->point)) {
        setting->wanted = limit->wanted;
        mended = true;
      }
    }
  }
}

/* Returns the number of writes that were not of a final value. */
static size_t play(struct trial *trial) {
  struct error error;
  order_finish(&trial->order);
  if (!order_make(&trial->order, &trial->settings, &error))
    test_fail("%s", error.message);
  size_t detours = 0;
  for (size_t i = 0; i < trial->order.count; i++) {
    const struct step *step = &trial->order.steps[i];
    const struct point *point = step->setting->point;
    assert_true(is_accepted(trial, point, step->wire));
    assert_true(step->wire != step->setting->reading.wire);
    inventory_of(&trial->settings, point)->reading.wire = step->wire;
    detours += step->wire != step->setting->wanted;
  }
  for (size_t i = 0; i < trial->settings.count; i++)
    assert_true(trial->settings.items[i].reading.wire ==
                trial->settings.items[i].wanted);
  return detours;
}

static void from_sound_to_sound_each_value_is_written_once(void **state) {
  (void)state;
  struct trial *trial = start_trial();
  size_t steps = 0;
  for (int round = 0; round < 300; round++) {
    choose_at_random(trial);
    mend_wanted(trial, false);
    play(trial);
    for (size_t i = 0; i < trial->settings.count; i++)
      if (trial->settings.items[i].chosen)
        trial->settings.items[i].wanted = random_below(&trial->random, 1440);
    mend_wanted(trial, false);
    assert_int_equal(play(trial), 0);
    steps += trial->order.count;
  }
  assert_true(steps > 300 * 30);
}

static void values_past_their_limits_are_reached_too(void **state) {
  (void)state;
  struct trial *trial = start_trial();
  for (int round = 0; round < 300; round++) {
    choose_at_random(trial);
    mend_wanted(trial, true);
    assert_true(play(trial) > 0);
  }
}

static void limits_that_cross_are_refused(void **state) {
  (void)state;
  struct trial *trial = start_trial();
  const struct profile *profile = trial->settings.profile;
  choose_at_random(trial);
  mend_wanted(trial, false);
  inventory_of(&trial->settings, profile_point(profile, "signal_low", NULL))
      ->wanted = 5000;
  struct error error;
  assert_false(order_make(&trial->order, &trial->settings, &error));
  assert_contains(error.message, "in no order");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(from_sound_to_sound_each_value_is_written_once),
      TEST(values_past_their_limits_are_reached_too),
      TEST(limits_that_cross_are_refused),
  };
  return RUN_TESTS(tests);
}
