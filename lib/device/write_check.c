/* The part of the write path that needs no instrument. */
#include "device/write.h"

#include <math.h>

bool point_is_fed(const struct point *point) {
  return point->class == CLASS_INPUT || point->class == CLASS_LIVE;
}

const struct point *write_target(const struct device_settings *settings,
                                 const struct point *point) {
  return point->write_as ? point->write_as : device_source(settings, point);
}

const char *write_show_value(char out[WRITE_VALUE_SIZE],
                             const struct point *point, double value) {
  char number[NUMBER_TEXT_SIZE];
  if (point->class == CLASS_SECRET)
    text_format(out, WRITE_VALUE_SIZE, "the password");
  else
    text_format(out, WRITE_VALUE_SIZE, "%s%s%s",
                text_from_number(number, value), point->unit[0] ? " " : "",
                point->unit);
  return out;
}

static bool refuse_uncoded(const struct point *point, const char *shown,
                           struct error *error) {
  char list[300] = "";
  for (size_t i = 0; i < point->code_count; i++)
    text_append(list, sizeof(list), "%s%lld (%s)", i ? ", " : "",
                (long long)point->codes[i].wire, point->codes[i].name);
  return error_set(error, ERROR_INPUT, "%s is none of its codes: %s", shown,
                   list);
}

static bool refuse_beyond(const struct point *point, const char *shown,
                          bool above, double limit, double scale,
                          struct error *error) {
  const struct point *source = above ? point->max.point : point->min.point;
  char number[NUMBER_TEXT_SIZE];
  return error_set(
      error, ERROR_INPUT, "%s is %s %s, %s%s", shown,
      above == (scale > 0) ? "above" : "below",
      text_from_number(number, coding_scale(limit, scale, point->shift)),
      source ? "the limit now set in " : "the end of its range",
      source ? source->name : "");
}

bool write_check_value(const struct point *point, double value, double scale,
                       double min, double max, double *wire,
                       struct error *error) {
  char shown[WRITE_VALUE_SIZE];
  if (!isfinite(value))
    return error_set(error, ERROR_INPUT, "%s is not a value to write",
                     isnan(value) ? "NaN" : "infinity");
  write_show_value(shown, point, value);

  /* The range is tested before rounding, which would otherwise clamp. */
  double exact = coding_unscale(value, scale, point->shift);
  if (!point_code_by_wire(point, exact)) {
    if (point->codes_only)
      return refuse_uncoded(point, shown, error);
    if (point->encoding == ENCODING_BIT && exact != 0 && exact != 1)
      return error_set(error, ERROR_INPUT, "%s is neither 0 nor 1", shown);
    if (exact < min || exact > max)
      return refuse_beyond(point, shown, exact > max, exact > max ? max : min,
                           scale, error);
  }

  /* Any layout gives the same wire value back. */
  struct layout layout = {ORDER_HIGH_FIRST, BYTE_HIGH};
  uint16_t words[POINT_MAX_WIDTH] = {0};
  if (!coding_encode(point, layout, exact, words, error))
    return error_set(error, ERROR_INPUT, "%s does not fit its encoding, %s",
                     shown, encoding_names[point->encoding]);
  *wire = coding_decode(point, layout, words);
  for (size_t i = 0; i < point->fault_count; i++)
    if ((double)point->faults[i].wire == *wire &&
        !point_code_by_wire(point, *wire))
      return error_set(error, ERROR_INPUT, "%s would be sent as a fault code",
                       shown);
  return true;
}
