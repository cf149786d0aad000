#include "base/civil_time.h"

#include "base/text.h"

#include <string.h>

/* The calendar repeats after 400 years. */
#define CYCLE_DAYS 146097

static int64_t divide_down(int64_t number, int64_t by) {
  return number / by - (number % by < 0);
}

static int64_t leap_days_before(int64_t year) {
  return divide_down(year - 1, 4) - divide_down(year - 1, 100) +
         divide_down(year - 1, 400);
}

static int64_t first_day_of(int64_t year) {
  return (year - 1970) * 365 + leap_days_before(year) - leap_days_before(1970);
}

int civil_days_in_month(int year, int month) {
  if (month == 2)
    return (int)(first_day_of(year + 1) - first_day_of(year)) - 365 + 28;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static bool is_within(int value, int min, int max) {
  return value >= min && value <= max;
}

bool civil_is_possible(struct civil time) {
  return is_within(time.year, 1, 9999) && is_within(time.month, 1, 12) &&
         is_within(time.day, 1, civil_days_in_month(time.year, time.month)) &&
         is_within(time.hour, 0, 23) && is_within(time.minute, 0, 59) &&
         is_within(time.second, 0, 59);
}

int64_t civil_to_seconds(struct civil time) {
  int64_t days = first_day_of(time.year) + time.day - 1;
  for (int month = 1; month < time.month; month++)
    days += civil_days_in_month(time.year, month);
  return days * DAY_S + time.hour * HOUR_S + time.minute * MINUTE_S +
         time.second;
}

struct civil civil_from_seconds(int64_t seconds) {
  int64_t days = divide_down(seconds, DAY_S), rest_s = seconds - days * DAY_S;
  int64_t year = 1971 + divide_down(days * 400, CYCLE_DAYS);
  while (first_day_of(year) > days)
    year--;
  struct civil time = {.year = (int)year,
                       .month = 1,
                       .day = (int)(days - first_day_of(year)) + 1,
                       .hour = (int)(rest_s / HOUR_S),
                       .minute = (int)(rest_s % HOUR_S / MINUTE_S),
                       .second = (int)(rest_s % MINUTE_S)};
  while (time.day > civil_days_in_month(time.year, time.month))
    time.day -= civil_days_in_month(time.year, time.month++);
  return time;
}

int civil_weekday(struct civil time) {
  /* 1970 began on a Thursday. */
  int64_t days = divide_down(civil_to_seconds(time), DAY_S) + 3;
  return (int)(days - 7 * divide_down(days, 7)) + 1;
}

const char *civil_format(char out[CIVIL_TEXT_SIZE], struct civil time,
                         bool with_seconds) {
  text_format(out, CIVIL_TEXT_SIZE, "%04d-%02d-%02d %02d:%02d", time.year,
              time.month, time.day, time.hour, time.minute);
  if (with_seconds)
    text_append(out, CIVIL_TEXT_SIZE, ":%02d", time.second);
  return out;
}

static bool take_digits(const char **text, size_t min, size_t max, int *value) {
  size_t count = strspn(*text, "0123456789");
  if (count < min || count > max)
    return false;
  for (*value = 0; count > 0; count--)
    *value = *value * 10 + *(*text)++ - '0';
  return true;
}

static bool take_field(const char **text, const char *marks, int *value) {
  const char *at = *text + 1;
  if (!**text || !strchr(marks, **text) || !take_digits(&at, 1, 2, value))
    return false;
  *text = at;
  return true;
}

bool civil_parse(const char *text, struct civil *time, struct error *error) {
  *time = (struct civil){0};
  const char *at = text + strspn(text, " ");
  bool sound = take_digits(&at, 4, 4, &time->year) &&
               take_field(&at, "-", &time->month) &&
               take_field(&at, "-", &time->day);
  if (sound && take_field(&at, " Tt", &time->hour)) {
    sound = take_field(&at, ":", &time->minute);
    take_field(&at, ":", &time->second);
  }
  if (!sound || at[strspn(at, " ")])
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is not a time like 2026-03-29 or 2026-03-29T14:30",
                     text);
  if (!civil_is_possible(*time))
    return error_set(error, ERROR_INPUT, "there is no such time as \"%s\"",
                     text);
  return true;
}
