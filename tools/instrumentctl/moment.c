#include "tools/instrumentctl/moment.h"

#include "model/text.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

#define OFFSET_LENGTH 6 /* +01:00 */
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

bool moment_parse(const char *text, const struct zone *zone, int64_t now_s,
                  int64_t *utc_s, struct error *error) {
  char copy[128];
  text_format(copy, sizeof(copy), "%s", text);
  if (fnmatch("[0-9]*[mhd]", copy, 0) == 0)
    return parse_span(copy, now_s, utc_s, error);

  int64_t offset_s;
  bool has_offset = take_offset(copy, &offset_s);
  struct civil time;
  if (!civil_parse(copy, &time, error))
    return false;
  *utc_s = has_offset ? civil_to_seconds(time) - offset_s
                      : zone_to_utc(zone, time).before_s;
  return true;
}
