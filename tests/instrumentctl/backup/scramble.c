#include "tests/instrumentctl/backup/scramble.h"

#include "model/catalog.h"
#include "model/coding.h"
#include "tests/support/random.h"
#include "tests/support/simulator.h"
#include "tests/support/test.h"

#include <math.h>

static double pick(const struct point *point, struct random *random) {
  /* Both of its ranges allow these. */
  if (point->range_if.point)
    return point->range_if.min +
           random_below(random,
                        (unsigned)(point->range_if.max - point->range_if.min) +
                            1);
  if (point->codes_only)
    return (double)point
        ->codes[random_below(random, (unsigned)point->code_count)]
        .wire;
  double low = ceil(fmax(point->min.point ? 0 : point->min.number, 0));
  double high = point->max.point ? 9999 : fmin(point->max.number, 9999);
  /* Its codes vary by board, so only the first are sure to exist. */
  if (point_is_packed(point) && isinf(point->max.number))
    high = 1;
  return low + random_below(random, (unsigned)(high - low) + 1);
}

static void release_catalog(void *catalog) { catalog_free(catalog); }

void scramble(struct sim *sim, const char *model, bool high_first,
              uint64_t seed) {
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  test_defer(NULL, release_catalog, catalog);
  const struct profile *profile = catalog_get(catalog, model, &error);
  struct layout layout = {high_first ? ORDER_HIGH_FIRST : ORDER_LOW_FIRST,
                          high_first ? BYTE_HIGH : BYTE_LOW};
  struct random random = {.state = seed};
  for (size_t i = 0; i < profile->point_count; i++) {
    const struct point *point = &profile->points[i];
    if ((point->class != CLASS_SETTING && point->class != CLASS_SECRET) ||
        !point->writable || point->drifts || point->communication)
      continue;
    uint16_t words[POINT_MAX_WIDTH] = {
        (uint16_t)sim_get(sim, "it", SIM_HOLDING, point->address)};
    assert_true(
        coding_encode(point, layout, pick(point, &random), words, &error));
    for (unsigned word = 0; word < point_width(point); word++)
      simulator_apply(sim, "set it holding %u %u", point->address + word,
                      words[word]);
  }
}
