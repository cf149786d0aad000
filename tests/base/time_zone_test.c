#include "base/time_zone.h"

#include "tests/support/random.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

#define PRAGUE "/usr/share/zoneinfo/Europe/Prague"
#define SPRING_S 1774746000 /* 2026-03-29T01:00Z */
#define AUTUMN_S 1792890000 /* 2026-10-25T01:00Z */

static void release(void *zone) { zone_free(zone); }

static struct zone *open_zone(const char *name) {
  struct error error;
  struct zone *zone = zone_new(name, &error);
  if (!zone)
    test_fail("%s", error.message);
  test_defer(NULL, release, zone);
  return zone;
}

static void compare_with_libc(const struct zone *zone, const char *name) {
  setenv("TZ", name, 1);
  tzset();
  struct random random = {.state = 7};
  for (int i = 0; i < 3000; i++) {
    /* 1971 to 2099, or to 2037 where time_t has 32 bits; then the seconds
     * around the change before it. */
    int64_t utc_s = 31536000 + random_below(&random, sizeof(time_t) > 4
                                                         ? 4060000000U
                                                         : 2100000000U),
            change_s;
    if (i % 10 == 0 && zone_last_change(zone, utc_s, &change_s)) {
      assert_true(zone_offset_s(zone, change_s - 1) !=
                  zone_offset_s(zone, change_s));
      utc_s = change_s - random_below(&random, 2);
    }
    struct tm libc;
    localtime_r(&(time_t){(time_t)utc_s}, &libc);
    if (zone_offset_s(zone, utc_s) != libc.tm_gmtoff)
      test_fail("%s differs from libc at %ld", name, (long)utc_s);
    struct local_moment back = zone_to_utc(zone, zone_to_local(zone, utc_s));
    assert_true(back.kind != LOCAL_SKIPPED);
    assert_true(back.before_s == utc_s || back.after_s == utc_s);
  }
}

static void named_zones_agree_with_libc(void **state) {
  (void)state;
  static const char *const names[] = {
      "Europe/Prague",       "Europe/Dublin",    "America/New_York",
      "America/Nuuk",        "America/Santiago", "America/Argentina/Salta",
      "Australia/Lord_Howe", "Pacific/Chatham",  "Pacific/Apia",
      "Africa/Casablanca",   "Asia/Kathmandu",   "Asia/Jerusalem",
      "Antarctica/Troll",    "Etc/GMT+5",        "UTC"};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++)
    compare_with_libc(open_zone(names[i]), names[i]);
}

static void the_hosts_zone_follows_tz(void **state) {
  (void)state;
  static const char *const values[] = {":Asia/Tokyo",
                                       PRAGUE,
                                       "",
                                       "CET-1CEST,M3.5.0,M10.5.0/3",
                                       "<+0530>-5:30",
                                       "AAA3BBB1,J60/0:30,300/-2",
                                       "AEST-10AEDT,M10.1.0,M4.1.0/3"};
  for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
    setenv("TZ", values[i], 1);
    compare_with_libc(open_zone(NULL), values[i]);
  }
  unsetenv("TZ");
  compare_with_libc(open_zone(NULL), ":/etc/localtime");
}

static void tells_gaps_from_repeats(void **state) {
  (void)state;
  const struct zone *zone = open_zone("europe/PRAGUE");
  assert_string_equal(zone_name(zone), "Europe/Prague");
  struct local_moment gap =
      zone_to_utc(zone, (struct civil){2026, 3, 29, 2, 0, 0});
  assert_int_equal(gap.kind, LOCAL_SKIPPED);
  assert_int_equal(gap.before_s, SPRING_S);
  struct local_moment twice =
      zone_to_utc(zone, (struct civil){2026, 10, 25, 2, 0, 0});
  assert_int_equal(twice.kind, LOCAL_REPEATED);
  assert_int_equal(twice.before_s, AUTUMN_S - 3600);
  assert_int_equal(twice.after_s, AUTUMN_S);
  struct local_moment once =
      zone_to_utc(zone, (struct civil){2026, 10, 25, 3, 0, 0});
  assert_int_equal(once.kind, LOCAL_UNIQUE);
  assert_int_equal(once.before_s, AUTUMN_S + 3600);

  int64_t change_s;
  assert_true(zone_last_change(zone, AUTUMN_S - 1, &change_s));
  assert_int_equal(change_s, SPRING_S);
  assert_false(zone_last_change(open_zone("Asia/Tokyo"), AUTUMN_S, &change_s));
}

static void refuses_what_is_no_zone(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"Europe/Prag", "did you mean \"Europe/Prague\""},
      {"prague", "did you mean \"Europe/Prague\""},
      {"Europe", "unknown time zone"},
      {"", "unknown time zone"},
      {"Europe/../UTC", "unknown time zone"},
      {PRAGUE, "unknown time zone"},
      {"right/UTC", "unknown time zone"},
      {"zone.tab", "unknown time zone"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct error error;
    assert_null(zone_new(rows[i][0], &error));
    assert_contains(error.message, rows[i][1]);
  }
}

static void refuses_a_file_cut_anywhere(void **state) {
  (void)state;
  struct stat status;
  assert_int_equal(stat(PRAGUE, &status), 0);
  const char *bytes = file_read(PRAGUE);
  for (size_t length = 0; length < (size_t)status.st_size; length += 7) {
    struct error error;
    setenv("TZ", scratch_write_bytes("zone", bytes, length), 1);
    assert_null(zone_new(NULL, &error));
    assert_contains(error.message, "not a sound time zone file");
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(named_zones_agree_with_libc), TEST(the_hosts_zone_follows_tz),
      TEST(tells_gaps_from_repeats), TEST(refuses_what_is_no_zone),
      TEST(refuses_a_file_cut_anywhere)};
  return RUN_TESTS(tests);
}
