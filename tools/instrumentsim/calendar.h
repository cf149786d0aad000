/* An instrument's clock. It knows no time zone, so its time is a civil time:
 * the seconds since 1970 that UTC would count to the same date and hour. */
#pragma once

#include "device.h"

bool sim_date_exists(const struct tm *time);
/* 2026-03-29T01:59, with or without seconds, in the years 2000 to 2099. */
bool sim_civil_parse(const char *text, time_t *civil, struct error *error);
time_t sim_civil_now(void);

bool sim_clock_exists(const struct device *device);
void sim_clock_set(struct device *device, time_t civil, int64_t now_us);
time_t sim_clock_get(struct device *device);
/* A clock that shows an impossible date stands still. */
void sim_clock_tick(struct device *device, int64_t now_us);
