#include "tests/support/kiln.h"

#include "tests/support/random.h"

static struct clock_change change_for(const struct kiln *kiln) {
  return (struct clock_change){.target.zone = jobs_zone(kiln->instrument)};
}

static struct clock_change set(struct kiln *kiln) {
  struct clock_change change = change_for(kiln);
  struct error error;
  if (!clock_set(kiln->device, &change, &error))
    test_fail("%s", error.message);
  return change;
}

static void assert_refused(struct kiln *kiln, const char *part,
                           enum outcome outcome) {
  struct clock_change change = change_for(kiln);
  struct error error;
  assert_false(clock_set(kiln->device, &change, &error));
  assert_contains(error.message, part);
  assert_int_equal(change.outcome, outcome);
}

static void no_date_on_the_way_is_impossible(void **state) {
  (void)state;
  static const char *const dates[] = {"2027-01-31", "2027-02-28", "2028-02-29",
                                      "2032-02-29", "2028-03-31", "2027-04-30",
                                      "2026-12-31", "2029-01-29"};
  static const char *const times[] = {"12:00:00", "23:59:58", "23:59:59"};
  struct kiln *kiln = kiln_new("htceramic", "impossible-date refuse");
  kiln->settings.time_zone = "UTC";
  kiln_start(kiln, "2026-06-01T00:00", NULL);
  struct random random = {.state = 3};
  struct virtual_link *link = kiln->rig->link;
  for (size_t from = 0; from < ARRAY_SIZE(dates) * ARRAY_SIZE(times); from++) {
    for (size_t to = 0; to < ARRAY_SIZE(dates); to++) {
      simulator_apply(kiln->sim, "clock kiln %sT%s", dates[from / 3],
                      times[from % 3]);
      virtual_link_advance(link, link->now_us + random_below(&random, 1000000));
      const char *goal = test_format("%sT08:15", dates[to]);
      link->wall_offset_us +=
          utc_seconds(goal) * SECOND_US - line_wall_us(kiln->device->line);
      assert_int_equal(set(kiln).outcome, OUTCOME_DONE);
      assert_string_equal(kiln_clock(kiln), goal);
    }
  }
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_IMPOSSIBLE_DATES), 0);
}

static void follows_the_host_over_midnight(void **state) {
  (void)state;
  for (int second = 52; second < 60; second++) {
    struct kiln *kiln = kiln_new("htceramic", "");
    kiln_start(kiln, test_format("2028-02-29T22:59:%d", second),
               "2027-01-31T10:10");
    struct clock_change change = set(kiln);
    assert_false(clock_is_off(&change.after, change.target));
    rig_run(kiln->rig, 75);
    assert_contains(kiln_clock(kiln), "2028-03-01T00:0");
    assert_int_equal(sim_count(kiln->sim, "kiln", SIM_IMPOSSIBLE_DATES), 0);
  }
}

static void mends_an_impossible_date(void **state) {
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln_start(kiln, "2027-03-31T10:00", NULL);
  simulator_apply(kiln->sim, "set kiln 500 %s", (const char *)*state);
  struct clock_change change = set(kiln);
  assert_false(civil_is_possible(change.before.time));
  assert_string_equal(kiln_clock(kiln), "2027-03-31T12:00");
}

static void sets_the_ht40ts_short_year_and_weekday(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("ht40t", "");
  kiln_start(kiln, "2027-08-01T10:00", "2026-01-01T00:00");
  set(kiln);
  assert_string_equal(kiln_clock(kiln), "27-08-01T12:00");
  assert_int_equal(sim_get(kiln->sim, "kiln", SIM_HOLDING, 505), 7);

  simulator_apply(kiln->sim, "set kiln 505 2; forget");
  struct clock_change change = set(kiln);
  assert_true(clock_is_off(&change.before, change.target));
  assert_int_equal(sim_get(kiln->sim, "kiln", SIM_HOLDING, 505), 7);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 1);
  assert_int_equal(set(kiln).outcome, OUTCOME_UNCHANGED);
}

struct layout_row {
  const char *options;
  uint16_t words[4];
};

static void sets_an_ap21_with_one_order(void **state) {
  const struct layout_row *row = *state;
  struct kiln *kiln = kiln_new("apoelmos-ap21-program", row->options);
  kiln_start(kiln, "2027-08-01T10:45:30", "2026-01-01T00:00");
  struct clock_change change = set(kiln);
  assert_int_equal(change.outcome, OUTCOME_DONE);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 1);
  struct sim_request *journal = test_allocate(64 * sizeof(*journal));
  size_t count = sim_journal(kiln->sim, "kiln", journal, 64);
  while (count > 0 && !journal->write)
    journal++, count--;
  assert_int_equal(journal->function, 0x41);
  assert_int_equal(journal->count, 4);
  assert_memory_equal(journal->data, row->words, sizeof(row->words));
}

static void reports_a_clock_that_does_not_take_it(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("apoelmos-ap21-equitherm", "");
  kiln_start(kiln, "2027-08-01T10:45", "2026-01-01T00:00");
  simulator_apply(kiln->sim, "fault kiln ignore-write");
  assert_refused(kiln, "shows 2026-01-01 00:00", OUTCOME_UNKNOWN);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 1);
  simulator_apply(kiln->sim, "mend kiln; fault kiln drop writes");
  assert_int_equal(set(kiln).outcome, OUTCOME_DONE);
}

static void says_when_it_is_set_in_part(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln_start(kiln, "2027-02-27T10:45", "2026-01-31T00:00");
  simulator_apply(kiln->sim, "fault kiln exception 3 writes skip 2");
  assert_refused(kiln, "clock_year", OUTCOME_UNKNOWN);
  assert_string_equal(kiln_clock(kiln), "2026-02-27T00:00");
}

static void refuses_without_writing(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln_start(kiln, "2000-01-01T00:03", "2026-01-31T00:00");
  assert_refused(kiln, "the host's own clock is not set", OUTCOME_REFUSED);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 0);

  kiln = kiln_new("ht40t", "");
  kiln->settings.device.writable = false;
  kiln_start(kiln, "2027-01-01T00:03", "2026-01-31T00:00");
  assert_refused(kiln, "Writable", OUTCOME_REFUSED);
  assert_int_equal(sim_count(kiln->sim, "kiln", SIM_WRITES), 0);
}

static void a_reading_is_never_torn(void **state) {
  (void)state;
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln_start(kiln, "2027-01-01T00:00", NULL);
  struct clock_reading reading;
  struct error error;
  assert_true(clock_read(kiln->device, &reading, &error));
  simulator_apply(kiln->sim, "set kiln 500 2026 12 31 0 0;"
                             "after kiln 1 requests set kiln 500 2027 1 1 0 0");
  assert_true(clock_read(kiln->device, &reading, &error));
  char text[CIVIL_TEXT_SIZE];
  assert_string_equal(clock_format(text, &reading), "2027-01-01 00:00");
}

int main(void) {
  static const struct layout_row low = {"word-order low-first",
                                        {0x2D1E, 0x070C, 0x0801, 0x001B}};
  static const struct layout_row high = {"word-order high-first",
                                         {0x1E2D, 0x0C07, 0x0108, 0x1B00}};
  const struct CMUnitTest tests[] = {
      TEST(no_date_on_the_way_is_impossible),
      TEST(follows_the_host_over_midnight),
      TEST_WITH("mends 31 February", mends_an_impossible_date, "2027 2 31 5 5"),
      TEST_WITH("mends all zeros", mends_an_impossible_date, "0 0 0 0 0"),
      TEST_WITH("mends all ones", mends_an_impossible_date, "-1 -1 -1 -1 -1"),
      TEST(sets_the_ht40ts_short_year_and_weekday),
      TEST_WITH("AP21, low byte first", sets_an_ap21_with_one_order, &low),
      TEST_WITH("AP21, high byte first", sets_an_ap21_with_one_order, &high),
      TEST(reports_a_clock_that_does_not_take_it),
      TEST(says_when_it_is_set_in_part),
      TEST(refuses_without_writing),
      TEST(a_reading_is_never_torn)};
  return RUN_TESTS(tests);
}
