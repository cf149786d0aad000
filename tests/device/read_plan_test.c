#include "device/raw_fetch.h"
#include "tests/support/random.h"
#include "tests/support/rig.h"

#include <string.h>

/* "10+16 40+13" for the default points of a model. */
static char *default_plan(const char *line, const char *model) {
  struct rig *rig = rig_new(line);
  struct instrument *instrument = rig_add(rig, "it", model, 1);
  rig_prepare(rig);
  const struct plan *plan = sweep_plan(instrument->polls[0].sweep);
  char *text = test_allocate(256);
  for (size_t i = 0; i < plan->block_count; i++)
    text_append(text, 256, "%s%u+%u", i ? " " : "",
                plan->blocks[i].span.address, plan->blocks[i].span.count);
  return text;
}

static void the_models_default_plans(void **state) {
  (void)state;
  assert_string_equal(default_plan("pty", "htceramic"), "10+16 40+13");
  assert_string_equal(default_plan("pty", "ht40a"), "10+31");
  assert_string_equal(default_plan("pty", "il-rg-1"), "30000+4");
  assert_string_equal(default_plan("pty", "apoelmos-panelmeter"), "256+26");
  assert_string_equal(
      default_plan("tcp 0", "ecograph-t"),
      "200+36 1240+1 1500+12 1800+1 3152+1 5800+60 6300+30 6700+20");
}

/* At 1200 baud the 14 registers between 25 and 40 take 233 ms, and another
 * request 163 ms. */
static void a_hole_is_bridged_only_if_that_is_cheaper(void **state) {
  (void)state;
  assert_string_equal(default_plan("pty baudrate 1200", "ht40a"), "10+16 40+1");
}

static bool inside(struct span span, unsigned address) {
  return address >= span.address &&
         address < (unsigned)span.address + span.count;
}

static void check_block(const struct profile *profile, struct span span,
                        unsigned limit) {
  assert_in_range(span.count, 1, limit);
  bool defined[2000] = {0};
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    unsigned last = point->address + point_width(point) - 1;
    if (point->table != span.table ||
        (!inside(span, point->address) && !inside(span, last)))
      continue;
    assert_true(inside(span, point->address) && inside(span, last));
    assert_true(point_is_readable(point));
    assert_int_not_equal(point->class, CLASS_SECRET);
    for (unsigned address = point->address; address <= last; address++)
      defined[address - span.address] = true;
  }
  for (unsigned i = 0; profile->vendor != VENDOR_HT && i < span.count; i++)
    assert_true(defined[i]);
}

static void check_random_plan(struct device *device, struct random *random,
                              const unsigned limits[4]) {
  const struct profile *profile = device->profile;
  struct fetch fetch;
  struct error error;
  assert_true(
      fetch_init(&fetch, device, 1 + random_below(random, 120), &error));
  unsigned reach = 1 + random_below(random, (unsigned)profile->point_count);
  for (size_t i = 0; i < fetch.count;) {
    const struct point *point =
        &profile->points[random_below(random, reach++) % profile->point_count];
    if (point_is_readable(point) && point->class != CLASS_SECRET)
      fetch.slots[i++].point = point;
  }
  fetch_plan(&fetch);

  size_t next = 0;
  for (size_t i = 0; i < fetch.plan.block_count; i++) {
    const struct plan_block *block = &fetch.plan.blocks[i];
    check_block(profile, block->span, limits[block->span.table]);
    assert_int_equal(block->first, next);
    for (; next < block->end; next++) {
      assert_int_equal(fetch.sorted[next]->point->table, block->span.table);
      assert_true(inside(block->span, fetch.sorted[next]->point->address));
    }
  }
  assert_int_equal(next, fetch.count);
  /* The simulator, which knows the limits for itself, has the last word. */
  assert_true(fetch_run(&fetch, &error));
  fetch_finish(&fetch);
}

static void any_plan_covers_all_splits_nothing_and_is_legal(void **state) {
  (void)state;
  static const struct {
    const char *model;
    unsigned limits[4];
  } models[] = {
      {"ht40a", {0, 0, 32, 32}},
      {"ht40b", {0, 0, 32, 32}},
      {"ht40t", {0, 0, 32, 32}},
      {"htceramic", {0, 0, 32, 32}},
      {"ecograph-t", {0, 0, 0, 120}},
      {"il-rg-1", {184, 0, 13, 13}},
      {"apoelmos-panelmeter", {0, 0, 120, 125}},
      {"apoelmos-counter", {0, 0, 120, 125}},
      {"apoelmos-integrator", {0, 0, 120, 125}},
      {"apoelmos-ap21", {0, 0, 120, 125}},
      {"apoelmos-ap21-program", {0, 0, 120, 125}},
      {"apoelmos-ap21-equitherm", {0, 0, 120, 125}},
  };
  struct random random = {.state = 2026};
  for (size_t i = 0; i < 2 * ARRAY_SIZE(models); i++) {
    struct rig *rig = rig_new(i % 2 ? "tcp 0" : "pty");
    struct instrument *instrument = rig_add(rig, "it", models[i / 2].model, 1);
    rig_prepare(rig);
    for (int round = 0; round < 40; round++)
      check_random_plan(&instrument->device, &random, models[i / 2].limits);
    assert_int_equal(sim_count(rig->sim, "it", SIM_EXCEPTIONS), 0);
    assert_int_equal(sim_count(rig->sim, "it", SIM_READ_CLEARS), 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_models_default_plans),
      TEST(a_hole_is_bridged_only_if_that_is_cheaper),
      TEST(any_plan_covers_all_splits_nothing_and_is_legal),
  };
  return RUN_TESTS(tests);
}
