/* A POSIX TZ rule such as "CET-1CEST,M3.5.0,M10.5.0/3": what a TZif file ends
 * with, for the years past its table. */
#pragma once

#include "base/civil_time.h"

struct zone_rule {
  int64_t standard_s, summer_s; /* local time minus UTC */
  bool has_summer;
  struct rule_date {
    char form; /* 'M' by week, 'J' from 1 without leap days, 0 from 0 */
    int month, week, day;
    int64_t time_s;
  } start, end;
};

bool zone_rule_parse(const char *text, struct zone_rule *rule);
int64_t zone_rule_offset_s(const struct zone_rule *rule, int64_t utc_s);
