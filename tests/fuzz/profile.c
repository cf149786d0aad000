/* Any bytes load as a sound profile, or are refused with a place. */
#include "model/catalog.h"
#include "model/coding.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
  if (!condition)
    abort();
}

static void check_point(const struct profile *profile,
                        const struct point *point) {
  static const struct layout layout = {ORDER_LOW_FIRST, BYTE_LOW};
  struct error error;
  require(profile_point(profile, point->name, NULL) == point);
  require(point_width(point) <= profile->max_read[point->table]);
  require(point->address + point_width(point) <= 0x10000);
  require(point->scale != 0 && point->min.number <= point->max.number);
  require(!point->writable || point->table == TABLE_HOLDING ||
          point->table == TABLE_COIL);

  uint16_t words[POINT_MAX_WIDTH] = {0};
  require(coding_encode(point, layout, 1, words, &error));
  for (size_t i = 0; i < point->code_count && i < 8; i++) {
    double wire = (double)point->codes[i].wire;
    if (coding_encode(point, layout, wire, words, &error))
      require(coding_decode(point, layout, words) == wire);
    coding_unscale(coding_scale(wire, point->scale, point->shift), point->scale,
                   point->shift);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  require(catalog != NULL);
  const struct profile *profile =
      catalog_load_text(catalog, "fuzz.yaml", data, size, &error);
  if (!profile)
    require(error.kind == ERROR_INPUT && strstr(error.message, ".yaml:"));
  for (size_t i = 0; profile && i < profile->point_count; i++)
    check_point(profile, &profile->points[i]);
  catalog_free(catalog);
  return 0;
}
