/* Dates and times as a wall clock shows them, in no particular zone. */
#pragma once

#include "base/error.h"

#include <stdint.h>

#define MINUTE_S INT64_C(60)
#define HOUR_S (60 * MINUTE_S)
#define DAY_S (24 * HOUR_S)
#define CIVIL_TEXT_SIZE 48

struct civil {
  int year, month, day, hour, minute, second;
};

int civil_days_in_month(int year, int month);
bool civil_is_possible(struct civil time);

/* Seconds since 1970-01-01 00:00 on the same clock. The time must be possible.
 */
int64_t civil_to_seconds(struct civil time);
struct civil civil_from_seconds(int64_t seconds);
/* 1 is Monday. */
int civil_weekday(struct civil time);

/* "2026-03-29 01:59:30", possible or not. Returns `out`. */
const char *civil_format(char out[CIVIL_TEXT_SIZE], struct civil time,
                         bool with_seconds);
/* YYYY-MM-DD, then perhaps a space or T and HH:MM or HH:MM:SS. */
bool civil_parse(const char *text, struct civil *time, struct error *error);
