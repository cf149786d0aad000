#include "device/record_times.h"

#include "tests/support/kiln.h"

/* Times are HHMM on one day; each list ends at a 0. */
struct row {
  int month, day;
  int now_utc, clock;
  int stamps[8], utc[8];
};

static struct civil at(const struct row *row, int time) {
  return (struct civil){2026, row->month, row->day, time / 100, time % 100, 0};
}

static void resolves(void **state) {
  const struct row *row = *state;
  struct datalog_record records[8];
  size_t count = 0;
  for (; row->stamps[count]; count++)
    records[count].local = at(row, row->stamps[count]);
  struct clock_reading clock = {
      .time = at(row, row->clock),
      .wall_us = civil_to_seconds(at(row, row->now_utc)) * SECOND_US};
  struct error error;
  struct zone *zone = zone_new("Europe/Prague", &error);
  assert_non_null(zone);
  record_times_resolve(records, count, RECORD_TIMES_NO_PREVIOUS, zone, &clock);
  zone_free(zone);
  for (size_t i = 0; i < count; i++)
    assert_int_equal(records[i].utc_s, civil_to_seconds(at(row, row->utc[i])));
}

#define ROW(name, ...)                                                         \
  TEST_WITH(name, resolves, (&(const struct row){__VA_ARGS__}))

int main(void) {
  const struct CMUnitTest tests[] = {
      ROW("both rounds", 10, 25, 900, 1000, {210, 240, 210, 240, 310},
          {10, 40, 110, 140, 210}),
      ROW("hourly records", 10, 25, 900, 1000, {200, 200, 300}, {0, 100, 200}),
      ROW("a firing ends in the first round", 10, 25, 900, 1000,
          {205, 215, 900}, {5, 15, 800}),
      ROW("a firing starts in the second", 10, 25, 900, 1000, {240, 250, 300},
          {140, 150, 200}),
      ROW("read during the first round", 10, 25, 30, 230, {210, 220}, {10, 20}),
      ROW("read during the second", 10, 25, 121, 221, {210, 220}, {110, 120}),
      ROW("set back a little in the first", 10, 25, 30, 230, {220, 210},
          {20, 10}),
      ROW("still on summer time", 10, 25, 900, 1100, {240, 310, 1050},
          {40, 110, 850}),
      ROW("set a moment too late", 10, 25, 105, 205, {250, 300}, {50, 100}),
      ROW("set in spring", 3, 29, 900, 1100, {150, 200, 310}, {50, 100, 110}),
      ROW("still on winter time", 3, 29, 900, 1000, {150, 230, 310, 950},
          {50, 130, 210, 850})};
  return RUN_TESTS(tests);
}
