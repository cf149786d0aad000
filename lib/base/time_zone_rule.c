#include "base/time_zone_rule.h"

#include <string.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

static bool take(const char **at, char mark) {
  if (**at != mark)
    return false;
  ++*at;
  return true;
}

static bool take_number(const char **at, int min, int max, int *number) {
  const char *start = *at;
  for (*number = 0; **at >= '0' && **at <= '9' && *number <= max; ++*at)
    *number = *number * 10 + **at - '0';
  return *at != start && *number >= min && *number <= max;
}

static bool take_name(const char **at) {
  bool quoted = take(at, '<');
  size_t length = strspn(*at, quoted ? LETTERS "0123456789+-" : LETTERS);
  *at += length;
  return length >= 3 && (!quoted || take(at, '>'));
}

static bool take_time(const char **at, int max_hours, int64_t *time_s) {
  bool negative = !take(at, '+') && take(at, '-');
  int hours, minutes = 0, seconds = 0;
  if (!take_number(at, 0, max_hours, &hours) ||
      (take(at, ':') && !take_number(at, 0, 59, &minutes)) ||
      (take(at, ':') && !take_number(at, 0, 59, &seconds)))
    return false;
  *time_s =
      (negative ? -1 : 1) * (hours * HOUR_S + minutes * MINUTE_S + seconds);
  return true;
}

/* POSIX counts westwards. */
static bool take_offset(const char **at, int64_t *offset_s) {
  if (!take_time(at, 24, offset_s))
    return false;
  *offset_s = -*offset_s;
  return true;
}

static bool take_day(const char **at, struct rule_date *date) {
  if (take(at, 'M')) {
    date->form = 'M';
    return take_number(at, 1, 12, &date->month) && take(at, '.') &&
           take_number(at, 1, 5, &date->week) && take(at, '.') &&
           take_number(at, 0, 6, &date->day);
  }
  date->form = take(at, 'J') ? 'J' : 0;
  return take_number(at, date->form == 'J', 365, &date->day);
}

static bool take_date(const char **at, struct rule_date *date) {
  date->time_s = 2 * HOUR_S;
  return take(at, ',') && take_day(at, date) &&
         (!take(at, '/') || take_time(at, 167, &date->time_s));
}

bool zone_rule_parse(const char *text, struct zone_rule *rule) {
  *rule = (struct zone_rule){0};
  if (!take_name(&text) || !take_offset(&text, &rule->standard_s))
    return false;
  if (!*text)
    return true;
  rule->has_summer = true;
  rule->summer_s = rule->standard_s + HOUR_S;
  return take_name(&text) &&
         (*text == ',' || take_offset(&text, &rule->summer_s)) &&
         take_date(&text, &rule->start) && take_date(&text, &rule->end) &&
         !*text;
}

static int64_t local_s(const struct rule_date *date, int year) {
  struct civil first = {.year = year, .month = 1, .day = 1};
  int days = date->day;
  if (date->form == 'J') {
    days -= days < 60 || civil_days_in_month(year, 2) == 28;
  } else if (date->form == 'M') {
    first.month = date->month;
    days = (days + 7 - civil_weekday(first)) % 7 + 7 * (date->week - 1);
    if (days >= civil_days_in_month(year, date->month))
      days -= 7;
  }
  return civil_to_seconds(first) + days * DAY_S + date->time_s;
}

int64_t zone_rule_offset_s(const struct zone_rule *rule, int64_t utc_s) {
  int64_t offset_s = rule->standard_s, latest_s = INT64_MIN;
  if (!rule->has_summer)
    return offset_s;
  /* A change can fall into the year before or after its own. */
  int year = civil_from_seconds(utc_s).year;
  for (int y = year - 1; y <= year + 1; y++) {
    int64_t start_s = local_s(&rule->start, y) - rule->standard_s;
    int64_t end_s = local_s(&rule->end, y) - rule->summer_s;
    if (start_s <= utc_s && start_s >= latest_s) {
      latest_s = start_s;
      offset_s = rule->summer_s;
    }
    if (end_s <= utc_s && end_s >= latest_s) {
      latest_s = end_s;
      offset_s = rule->standard_s;
    }
  }
  return offset_s;
}
