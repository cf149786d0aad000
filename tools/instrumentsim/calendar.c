#include "calendar.h"

#define DAY_S 86400

bool sim_date_exists(const struct tm *time) {
  struct tm normal = *time;
  timegm(&normal);
  return normal.tm_year == time->tm_year && normal.tm_mon == time->tm_mon &&
         normal.tm_mday == time->tm_mday && normal.tm_hour == time->tm_hour &&
         normal.tm_min == time->tm_min && normal.tm_sec == time->tm_sec;
}

bool sim_civil_parse(const char *text, time_t *civil, struct error *error) {
  struct tm time = {0};
  const char *rest = strptime(text, "%Y-%m-%d", &time);
  rest = rest && (*rest == 'T' || *rest == 't')
             ? strptime(rest + 1, "%H:%M", &time)
             : NULL;
  if (rest && *rest == ':')
    rest = strptime(rest + 1, "%S", &time);
  if (!rest || *rest || !sim_date_exists(&time) || time.tm_year < 100 ||
      time.tm_year > 199)
    return error_set(error, ERROR_INPUT,
                     "\"%s\" is not a time in 2000 to 2099, written as "
                     "2026-03-29T14:30",
                     text);
  *civil = timegm(&time);
  return *civil != -1 ||
         error_set(error, ERROR_INPUT,
                   "\"%s\" is past the end of this host's 32-bit time", text);
}

time_t sim_civil_now(void) {
  time_t now = time(NULL);
  struct tm local;
  tzset();
  return localtime_r(&now, &local) ? timegm(&local) : now;
}

bool sim_clock_exists(const struct device *device) {
  return device->model == MODEL_HT40T || device->model == MODEL_HTCERAMIC ||
         device->model == MODEL_AP21_PROGRAM ||
         device->model == MODEL_AP21_EQUITHERM;
}

void sim_clock_set(struct device *device, time_t civil, int64_t now_us) {
  struct tm time;
  gmtime_r(&civil, &time);
  time.tm_wday = time.tm_wday ? time.tm_wday : 7;
  device->vendor->write_clock(device, &time);
  device->clock_ticked_us = now_us;
}

time_t sim_clock_get(struct device *device) {
  struct tm time = {0};
  device->vendor->read_clock(device, &time);
  return timegm(&time);
}

void sim_clock_tick(struct device *device, int64_t now_us) {
  int64_t seconds = (now_us - device->clock_ticked_us) / SECOND_US;
  if (!device->clock_runs || seconds <= 0)
    return;
  device->clock_ticked_us += seconds * SECOND_US;

  struct tm time = {0};
  device->vendor->read_clock(device, &time);
  if (!sim_date_exists(&time))
    return;
  /* The weekday is a register of its own, and stays as wrong as it was set. */
  int weekday = time.tm_wday;
  time_t before = timegm(&time);
  time_t after = (time_t)(before + seconds);
  int64_t days = after / DAY_S - before / DAY_S;
  gmtime_r(&after, &time);
  time.tm_wday = (int)((weekday + 6 + days) % 7) + 1;
  device->vendor->write_clock(device, &time);
}
