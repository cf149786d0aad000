#include "tools/instrumentctl/time_argument.h"

#include "base/text.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

#define OFFSET_LENGTH 6 /* +01:00 */
#define TEXT_SIZE 128
#define LONGEST_SPAN_S (36500 * DAY_S)

static bool parse_span(char *text, int64_t now_s, int64_t *utc_s,
                       struct error *error) {
  char *unit = text + strlen(text) - 1;
  int64_t unit_s = *unit == 'd' ? DAY_S : *unit == 'h' ? HOUR_S : MINUTE_S;
  *unit = '\0';
  double count;
  if (!text_to_number(text, &count, error))
    return false;
  *utc_s =
      now_s - llround(fmin(count * (double)unit_s, (double)LONGEST_SPAN_S));
  return true;
}

static int two_digits(const char *text) {
  return (text[0] - '0') * 10 + text[1] - '0';
}

/* Cuts Z or an offset off the end. */
static bool take_offset(char *text, int64_t *offset_s) {
  *offset_s = 0;
  if (fnmatch("*:*Z", text, 0) == 0) {
    text[strlen(text) - 1] = '\0';
    return true;
  }
  if (fnmatch("*:*[+-][01][0-9]:[0-5][0-9]", text, 0) != 0)
    return false;
  char *offset = text + strlen(text) - OFFSET_LENGTH;
  *offset_s = (*offset == '-' ? -1 : 1) * (two_digits(offset + 1) * HOUR_S +
                                           two_digits(offset + 4) * MINUTE_S);
  *offset = '\0';
  return true;
}

static bool parse_date(const char *text, const struct zone *zone,
                       struct local_moment *moment, struct error *error) {
  char copy[TEXT_SIZE];
  text_format(copy, sizeof(copy), "%s", text);
  int64_t offset_s;
  bool has_offset = take_offset(copy, &offset_s);
  struct civil time;
  if (!civil_parse(copy, &time, error))
    return false;
  int64_t utc_s = civil_to_seconds(time) - offset_s;
  *moment = has_offset ? (struct local_moment){LOCAL_UNIQUE, utc_s, utc_s}
                       : zone_to_utc(zone, time);
  return true;
}

bool moment_parse(const char *text, const struct zone *zone, int64_t now_s,
                  int64_t *utc_s, struct error *error) {
  char copy[TEXT_SIZE];
  text_format(copy, sizeof(copy), "%s", text);
  if (fnmatch("[0-9]*[mhd]", copy, 0) == 0)
    return parse_span(copy, now_s, utc_s, error);
  struct local_moment moment;
  if (!parse_date(text, zone, &moment, error))
    return false;
  *utc_s = moment.before_s;
  return true;
}

bool moment_parse_exact(const char *text, const struct zone *zone,
                        int64_t *utc_s, struct error *error) {
  if (fnmatch("*-*:*", text, 0) != 0)
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is not a date with a time, like 2027-03-01T14:30",
                     text);
  struct local_moment moment;
  if (!parse_date(text, zone, &moment, error))
    return false;
  *utc_s = moment.before_s;
  return moment.kind != LOCAL_SKIPPED ||
         error_set(error, ERROR_INPUT,
                   "there is no such time as \"%s\" in %s, whose clocks go "
                   "forward over it",
                   text, zone_name(zone));
}
