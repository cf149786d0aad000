#include "tools/instrumentctl/quantity.h"

#include "base/civil_time.h"
#include "base/text.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define DEGREE "°"

/* 0 if it is no unit of time. */
static double seconds_in(const char *unit, size_t length) {
  static const struct {
    const char *name;
    double seconds;
  } units[] = {{"d", 86400}, {"h", 3600}, {"min", 60}, {"m", 60}, {"s", 1}};
  for (size_t i = 0; i < ARRAY_SIZE(units); i++)
    if (strlen(units[i].name) == length &&
        strncasecmp(units[i].name, unit, length) == 0)
      return units[i].seconds;
  return 0;
}

/* In a profile, m is a metre and S a siemens. */
static double unit_seconds(const struct point *point) {
  const char *unit = point->unit;
  return strcmp(unit, "s") == 0 || strcmp(unit, "min") == 0 ||
                 strcmp(unit, "h") == 0
             ? seconds_in(unit, strlen(unit))
             : 0;
}

static bool counts_whole_minutes(const struct point *point) {
  return !point_is_float(point) && !point_scale_varies(point) &&
         unit_seconds(point) >= MINUTE_S &&
         fabs(point->scale) * unit_seconds(point) >= MINUTE_S;
}

static bool cut_end(char *text, const char *end,
                    int (*compare)(const char *, const char *)) {
  size_t length = strlen(text), cut = strlen(end);
  if (cut == 0 || cut >= length || compare(text + length - cut, end) != 0)
    return false;
  text[length - cut] = '\0';
  return true;
}

const char *quantity_strip_unit(char out[QUANTITY_SIZE],
                                const struct point *point, const char *text) {
  text_format(out, QUANTITY_SIZE, "%s", text);
  if (strpbrk(text, "xX") == text + 1)
    return out; /* 0x1C */
  if (strncmp(point->unit, DEGREE, strlen(DEGREE)) != 0)
    cut_end(out, point->unit, strcmp);
  else if (!cut_end(out, point->unit, strcasecmp))
    cut_end(out, point->unit + strlen(DEGREE), strcasecmp);
  while (cut_end(out, " ", strcmp))
    ;
  return out;
}

/* 1:30 or 1:30:00. Gives the number of fields, or 0. */
static int parse_colons(const char *text, double *seconds) {
  size_t lead = strspn(text, DIGITS);
  bool has_seconds = fnmatch(":[0-5][0-9]:[0-5][0-9]", text + lead, 0) == 0;
  if (lead == 0 ||
      (!has_seconds && fnmatch(":[0-5][0-9]", text + lead, 0) != 0))
    return 0;
  *seconds = 3600 * strtod(text, NULL) + 60 * strtod(text + lead + 1, NULL) +
             (has_seconds ? strtod(text + lead + 4, NULL) : 0);
  return has_seconds ? 3 : 2;
}

/* Whether it begins like 1.30 or 1,30. */
static bool has_display_form(const char *text) {
  size_t lead = strspn(text, DIGITS);
  return lead > 0 && fnmatch("[.,][0-5][0-9]*", text + lead, 0) == 0 &&
         strspn(text + lead + 1, DIGITS) == 2;
}

/* 1h30m, 1 h 30 min, 1h30 or 1.5h: each unit smaller than the last. */
static bool parse_units(const char *text, double *seconds) {
  *seconds = 0;
  for (double last = INFINITY; *text; text += strspn(text, " ")) {
    char digits[QUANTITY_SIZE];
    size_t length = strspn(text, DIGITS ".,");
    text_format(digits, sizeof(digits), "%.*s", (int)length, text);
    text += length + strspn(text + length, " ");
    length = strcspn(text, DIGITS "., ");
    double number,
        unit = !*text && last == 3600 ? 60 : seconds_in(text, length);
    struct error ignored;
    if (unit == 0 || unit >= last ||
        !text_to_number(digits, &number, &ignored) ||
        (unit == 3600 && has_display_form(digits)))
      return false;
    *seconds += number * unit;
    last = unit;
    text += length;
  }
  return true;
}

static bool parse_time(const struct point *point, const char *text,
                       double *value, struct error *error) {
  double seconds;
  int fields = parse_colons(text, &seconds);
  if (fields == 2 && !counts_whole_minutes(point))
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is ambiguous: it could be hours or minutes; write "
                     "it like 1h30m or 1min30s",
                     text);
  if (fields == 0 && (!text[0] || !parse_units(text, &seconds)))
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is not a clear time; write it like %s", text,
                     counts_whole_minutes(point) ? "1:30, 1h30m or 90min"
                                                 : "1min30s or 90s");
  *value = seconds / unit_seconds(point);
  return true;
}

/* A script's 90.0 or 90.4 is a number of minutes; 1.30, 2.00 and 1.5 may be
 * hours. */
bool quantity_check_not_hours(const struct point *point, const char *text,
                              struct error *error) {
  double value;
  if (!counts_whole_minutes(point) || !text_to_number(text, &value, error))
    return true;
  bool whole = value == floor(value), small = value >= 0 && value < 24;
  bool may_hold =
      point->max.point || !(floor(value) * 3600 / unit_seconds(point) >
                            point->max.number * point->scale);
  bool doubtful =
      has_display_form(text) ? may_hold && (small || !whole) : small && !whole;
  if (!doubtful || (whole && unit_seconds(point) > MINUTE_S) || value == 0)
    return true;
  return error_set(error, ERROR_INPUT,
                   "\"%s\" is ambiguous: it could be hours and minutes, or a "
                   "fraction; write it like 1:30, 1h30m or 90min",
                   text);
}

bool quantity_parse(const struct point *point, const char *text, double *value,
                    struct error *error) {
  if (text_to_number(text, value, error))
    return true;
  if (strlen(text) >= QUANTITY_SIZE)
    return false;
  char bare[QUANTITY_SIZE];
  quantity_strip_unit(bare, point, text);
  const char *rest = text + strspn(text, "+-" DIGITS "., ");
  if (rest == text || !*rest)
    return false;
  if (unit_seconds(point) != 0)
    return parse_time(point, text, value, error);
  if (strcmp(bare, text) != 0)
    return text_to_number(bare, value, error);
  if (point->unit[0])
    error_set(error, ERROR_INPUT, "\"%s\" is not a number in %s", text,
              point->unit);
  return false;
}

const char *quantity_format_minutes(char out[QUANTITY_SIZE], double minutes) {
  double hours = floor(round(minutes) / 60), rest = round(minutes) - 60 * hours;
  if (hours == 0)
    text_format(out, QUANTITY_SIZE, "%.0f min", rest);
  else if (rest == 0)
    text_format(out, QUANTITY_SIZE, "%.0f h", hours);
  else
    text_format(out, QUANTITY_SIZE, "%.0f h %.0f min", hours, rest);
  return out;
}
