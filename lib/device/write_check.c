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

/* A limit does not count: the write path takes its new value. */
static bool can_share(const struct point *a, const struct point *b) {
  for (enum need need = 0; need <= NEED_NEGATIVE_IF; need++)
    if (a->needs[need] == b || b->needs[need] == a)
      return false;
  return a != b && b->together.count > 0 && a->table == b->table &&
         a->together.count == b->together.count &&
         a->together.address == b->together.address && !a->write_as &&
         !b->write_as && !a->twin && !b->twin;
}

bool write_can_join(const struct write_order *order,
                    const struct point *point) {
  for (size_t i = 0; i < order->other_count; i++)
    if (!can_share(order->others[i].point, point))
      return false;
  return order->other_count < WRITE_MAX_OTHERS &&
         can_share(order->point, point);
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
  if (point->negative_if && exact < 0)
    return error_set(error, ERROR_INPUT,
                     "%s has another sign than %s gives it; write that first",
                     shown, point->negative_if->name);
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
    return error_set(error, ERROR_INPUT, "%s does not fit %s%s", shown,
                     point->bit_count ? "" : "its encoding, ",
                     coding_name(point));
  *wire = coding_decode(point, layout, words);
  const struct code *code = point_code_by_wire(point, *wire);
  if (code && *wire != exact)
    return error_set(
        error, ERROR_INPUT,
        "%s lies between two steps, and would be rounded onto the code \"%s\"",
        shown, code->name);
  return code ||
         !coding_fault(point, coding_bits(point, layout, words), *wire) ||
         error_set(error, ERROR_INPUT, "%s would be sent as a fault code",
                   shown);
}

static const char *show_end(char out[NUMBER_TEXT_SIZE],
                            const struct point *point, double wire,
                            double scale) {
  const struct code *code = point_code_by_wire(point, wire);
  return code ? code->name
              : text_from_number(out, coding_scale(wire, scale, point->shift));
}

bool write_check_range_if(const struct point *point, double wire, double scale,
                          double condition, struct error *error) {
  const struct point *other = point->range_if.point;
  if (!other || condition != point->range_if.equals ||
      (wire >= point->range_if.min && wire <= point->range_if.max))
    return true;
  char shown[WRITE_VALUE_SIZE], state[NUMBER_TEXT_SIZE], low[NUMBER_TEXT_SIZE],
      high[NUMBER_TEXT_SIZE];
  const struct code *code = point_code_by_wire(point, wire),
                    *state_code = point_code_by_wire(other, condition);
  write_show_value(shown, point, coding_scale(wire, scale, point->shift));
  return error_set(error, ERROR_INPUT,
                   "%s is not possible while %s is %s; it then takes %s to %s",
                   code ? code->name : shown, other->name,
                   state_code ? state_code->name
                              : text_from_number(state, condition),
                   show_end(low, point, point->range_if.min, scale),
                   show_end(high, point, point->range_if.max, scale));
}
