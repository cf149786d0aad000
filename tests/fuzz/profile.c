/* Any bytes load as a sound profile, or are refused with a place. */
#include "model/catalog.h"
#include "model/coding.h"
#include "vendors/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct layout layout = {ORDER_LOW_FIRST, BYTE_LOW};

static void require(bool condition) {
  if (!condition)
    abort();
}

/* Reads any registers, with what the point needs, and puts it into words. The
 * depth would show a circle; `*budget` bounds the work. */
static struct reading read_point(const struct profile *profile,
                                 const struct point *point,
                                 const uint16_t *words, unsigned depth,
                                 unsigned *budget) {
  require(depth < 8 && point_is_readable(point));
  const struct vendor *vendor = vendor_get(profile->vendor);
  struct reading reading = reading_decode(vendor, point, layout, 0.1, words),
                 others[NEED_COUNT];
  const struct reading *needs[NEED_COUNT] = {0};
  for (enum need need = 0; need < NEED_COUNT; need++) {
    if (!point->needs[need])
      continue;
    if (*budget == 0)
      return reading;
    --*budget;
    require(!point_is_text(point->needs[need]));
    others[need] =
        read_point(profile, point->needs[need], words, depth + 1, budget);
    needs[need] = &others[need];
  }
  int64_t alarm = reading.alarm;
  reading_apply_needs(point, needs, &reading);
  require(reading.alarm == alarm);
  require(reading.quality < QUALITY_BAD || isnan(reading.value));
  for (enum need need = 0; need < NEED_COUNT; need++)
    require(!needs[need] || needs[need]->quality == QUALITY_GOOD ||
            reading.quality != QUALITY_GOOD);
  reading_explain(vendor, point, &reading);
  return reading;
}

static void check_reading(const struct profile *profile,
                          const struct point *point, uint16_t seed) {
  uint16_t words[POINT_MAX_LENGTH];
  for (size_t i = 0; i < POINT_MAX_LENGTH; i++)
    words[i] = (uint16_t)(seed >> i % 16);
  char text[CODING_TEXT_SIZE];
  if (point_is_text(point))
    coding_text(point, words, text, sizeof(text));
  if (point_is_readable(point))
    read_point(profile, point, words, 0, &(unsigned){32});
}

static void check_block(const struct profile *profile,
                        const struct point *point) {
  unsigned count = point->together.count, start = point->together.address;
  require(count <= POINT_MAX_LENGTH &&
          count <= profile->max_read[point->table]);
  require(start <= point->address &&
          point->address + point_width(point) <= start + count);
  require(!point->writable || count <= profile->max_write);
  require(point_is_readable(point));
}

static void check_point(const struct profile *profile,
                        const struct point *point) {
  struct error error;
  require(profile_point(profile, point->name, NULL) == point);
  require(point_width(point) <= profile->max_read[point->table]);
  require(point->address + point_width(point) <= 0x10000);
  require(point->scale != 0 && point->min.number <= point->max.number);
  require(!point->writable || point->table == TABLE_HOLDING ||
          point->table == TABLE_COIL);

  require(!point->writable || !(point->plus || point_is_text(point)));
  if (point->together.count > 0)
    check_block(profile, point);
  if (point_is_text(point))
    return;

  require(point_width(point) <= POINT_MAX_WIDTH);
  require(point->bit + coding_bit_count(point) <= 16 * point_width(point));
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
  for (size_t i = 0; profile && i < profile->point_count; i++) {
    check_point(profile, &profile->points[i]);
    check_reading(profile, &profile->points[i], (uint16_t)(size * 40503U * i));
  }
  catalog_free(catalog);
  return 0;
}
