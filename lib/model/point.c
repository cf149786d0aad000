#include "model/point.h"

#include <math.h>
#include <string.h>
#include <strings.h>

const char *const table_names[] = {"coil", "discrete", "input", "holding",
                                   NULL};
const char *const class_names[] = {"live",    "setting", "input",
                                   "command", "secret",  NULL};
const char *const word_order_names[] = {
    "high-first",        "low-first", "high-first-swapped",
    "low-first-swapped", "auto",      NULL};
const char *const quality_names[] = {"good", "uncertain", "bad", "absent",
                                     NULL};
const char *const severity_names[] = {"none", "warning", "failure", NULL};

const char *need_name(enum need need) {
  static const char *const names[] = {"decimals",    "exponent", "negative_if",
                                      "plus",        "valid_if", "invalid_if",
                                      "derived_from"};
  return names[need < NEED_DERIVED_FROM ? need : NEED_DERIVED_FROM];
}

unsigned point_width(const struct point *point) {
  unsigned registers = (encoding_bit_count(point->encoding) + 15) / 16;
  return (point->length ? point->length : registers) + point->status_word;
}

bool point_is_float(const struct point *point) {
  return encoding_family(point->encoding) == FAMILY_FLOAT;
}

bool point_is_text(const struct point *point) {
  return point->encoding == ENCODING_TEXT;
}

bool point_scale_varies(const struct point *point) {
  return point->vendor_scale || point->decimals || point->exponent ||
         point->negative_if;
}

bool point_is_in_register(const struct point *point) {
  return point->table == TABLE_INPUT || point->table == TABLE_HOLDING;
}

bool point_is_packed(const struct point *point) {
  return point_is_in_register(point) &&
         (point->bit_count > 0 || encoding_bit_count(point->encoding) < 16);
}

bool point_has_order(const struct point *point) {
  return point_width(point) - point->status_word > 1 &&
         encoding_family(point->encoding) != FAMILY_OTHER;
}

bool point_is_readable(const struct point *point) {
  return point->class != CLASS_COMMAND && point->record_word < 0;
}

bool point_doubts_outside(const struct point *point) {
  return point->outside ||
         (point->class == CLASS_LIVE &&
          (isfinite(point->min.number) || isfinite(point->max.number)));
}

const struct code *point_code_by_wire(const struct point *point, double wire) {
  for (size_t i = 0; i < point->code_count; i++)
    if ((double)point->codes[i].wire == wire)
      return &point->codes[i];
  return NULL;
}

static bool has_part(const char *name, const char *part) {
  size_t wanted = strlen(part);
  for (const char *at = name; wanted > 0; at++) {
    size_t length = strcspn(at, "/");
    if (length == wanted && strncasecmp(at, part, length) == 0)
      return true;
    at += length;
    if (!*at)
      break;
  }
  return false;
}

const struct code *point_code_by_name(const struct point *point,
                                      const char *name) {
  const struct code *by_part = NULL;
  size_t parts = 0;
  for (size_t i = 0; i < point->code_count; i++) {
    if (strcasecmp(point->codes[i].name, name) == 0)
      return &point->codes[i];
    if (has_part(point->codes[i].name, name) && parts++ == 0)
      by_part = &point->codes[i];
  }
  return parts == 1 ? by_part : NULL;
}
