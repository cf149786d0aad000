#include "tools/instrumentctl/value_text.h"

#include "base/text.h"
#include "model/coding.h"
#include "tools/instrumentctl/quantity.h"

#include <fnmatch.h>
#include <math.h>

static double step_of(const struct point *point, double scale) {
  return point_scale_varies(point) ? scale : point->scale;
}

static bool parse_code(const struct point *point, const struct code *code,
                       double scale, double *value, struct error *error) {
  double step = step_of(point, scale);
  if (step == 0 && code->wire != 0)
    return error_set(error, ERROR_INPUT,
                     "the instrument's scale is not known, so the code has no "
                     "value");
  *value = coding_scale((double)code->wire, step, point->shift);
  return true;
}

static bool refuse_word(const struct point *point, const char *text,
                        struct error *error) {
  if (point->class == CLASS_SECRET)
    return error_set(error, ERROR_INPUT, "the value is not a number");
  /* The number parser has said what is wrong with something like 1,234. */
  if (point->code_count == 0 ||
      (!point->codes_only && *text >= '0' && *text <= '9'))
    return false;
  struct nearest nearest = {.word = text};
  for (size_t i = 0; i < point->code_count; i++)
    nearest_offer(&nearest, point->codes[i].name);
  return nearest_refuse(&nearest, point->codes_only ? "code" : "number or code",
                        error);
}

bool value_parse(const struct point *point, const char *text, double scale,
                 double *value, struct error *error) {
  const struct code *code = text_to_number(text, value, error)
                                ? NULL
                                : point_code_by_name(point, text);
  if (code)
    return parse_code(point, code, scale, value, error);
  if (quantity_parse(point, text, value, error))
    return true;

  bool on;
  struct error ignored;
  if (point->encoding != ENCODING_BIT || point->code_count > 0 ||
      !text_to_boolean(text, &on, &ignored))
    return refuse_word(point, text, error);
  *value = on;
  return true;
}

static bool has_thousands_form(const char *text) {
  text += *text == '-' || *text == '+';
  return fnmatch("[1-9].[0-9][0-9][0-9]", text, 0) == 0 ||
         fnmatch("[1-9][0-9].[0-9][0-9][0-9]", text, 0) == 0 ||
         fnmatch("[1-9][0-9][0-9].[0-9][0-9][0-9]", text, 0) == 0;
}

static bool is_whole_hundredths(double number) {
  double hundredths = coding_unscale(number, 0.01, 0);
  return hundredths == floor(hundredths);
}

static bool may_hold(const struct point *point, double wire) {
  return wire >= coding_lowest(point->encoding) &&
         wire <= coding_highest(point->encoding) &&
         (point->min.point || !(wire < point->min.number)) &&
         (point->max.point || !(wire > point->max.number));
}

static bool check_thousands(const struct point *point, const char *text,
                            double scale, struct error *error) {

  double step = step_of(point, scale), value;
  if (!has_thousands_form(text) || point_is_float(point) || step == 0 ||
      point->class == CLASS_SECRET || !is_whole_hundredths(step) ||
      !is_whole_hundredths(point->shift) ||
      !text_to_number(text, &value, error))
    return true;
  double thousands = round(value * 1000);
  return !may_hold(point, coding_unscale(thousands, step, point->shift)) ||
         error_set(error, ERROR_INPUT,
                   "the point in \"%s\" could mark thousands or decimals; "
                   "write %.0f, or fewer decimals",
                   text, thousands);
}

bool value_check_unambiguous(const struct point *point, const char *text,
                             double scale, struct error *error) {
  char bare[QUANTITY_SIZE];
  return check_thousands(point, quantity_strip_unit(bare, point, text), scale,
                         error) &&
         quantity_check_not_hours(point, text, error);
}

const char *value_code_name(const struct point *point, double value,
                            double scale) {
  double step = step_of(point, scale);
  if (isnan(value) || step == 0)
    return NULL;
  const struct code *code =
      point_code_by_wire(point, coding_unscale(value, step, point->shift));
  return code ? code->name : NULL;
}

/* A name such as "20" would be read back as that number. */
static const char *usable_name(const struct point *point, double value,
                               double scale) {
  const char *name = value_code_name(point, value, scale);
  double number;
  struct error ignored;
  return name && !text_to_number(name, &number, &ignored) ? name : NULL;
}

const char *value_format(char out[VALUE_TEXT_SIZE], const struct point *point,
                         double value, double scale) {
  const char *name = isnan(value) ? "-" : usable_name(point, value, scale);
  if (name)
    text_format(out, VALUE_TEXT_SIZE, "%s", name);
  else
    text_from_number(out, value);
  return out;
}

const char *value_describe(char out[VALUE_TEXT_SIZE], const struct point *point,
                           double value, double scale) {
  value_format(out, point, value, scale);
  if (point->unit[0] && !isnan(value) && !usable_name(point, value, scale))
    text_append(out, VALUE_TEXT_SIZE, " %s", point->unit);
  return out;
}
