#include "device/datalog.h"

#include "tests/support/kiln.h"

#include <math.h>

static void release(void *datalog) { datalog_free(datalog); }

static struct kiln *start(const char *statements) {
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln_start(kiln, "2026-06-10T10:00", "2026-06-10T12:00");
  simulator_apply(kiln->sim, "%s", statements);
  return kiln;
}

static struct datalog *begin(struct kiln *kiln, int64_t since_s) {
  struct error error;
  struct datalog *datalog =
      datalog_new(kiln->device, jobs_zone(kiln->instrument), &error);
  assert_non_null(datalog);
  test_defer(NULL, release, datalog);
  datalog_begin_since(datalog, since_s);
  return datalog;
}

static const struct datalog_batch *read_since(struct kiln *kiln,
                                              int64_t since_s) {
  struct error error;
  struct datalog *datalog = begin(kiln, since_s);
  while (!datalog_is_complete(datalog))
    if (!datalog_step(datalog, &error))
      test_fail("%s", error.message);
  return datalog_batch(datalog);
}

static const struct datalog_batch *read_all(struct kiln *kiln) {
  return read_since(kiln, DATALOG_ALL);
}

static void assert_in_order(const struct datalog_batch *batch) {
  for (size_t i = 0; i < batch->count; i++)
    assert_int_equal(batch->records[i].words[0], 1001 + i);
}

static void reads_any_number_of_records(void **state) {
  (void)state;
  static const size_t counts[] = {1, 2, 33, 492, 495, 499, 500};
  for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
    struct kiln *kiln = start(
        test_format("logger kiln fill %zu 2026-06-01T00:00 10", counts[i]));
    const struct datalog_batch *batch = read_all(kiln);
    assert_int_equal(batch->count, counts[i]);
    assert_in_order(batch);
    assert_int_equal(batch->records[0].utc_s, utc_seconds("2026-05-31T22:00"));
    assert_in_range(sim_count(kiln->sim, "kiln", SIM_LOGGER_READS), counts[i],
                    counts[i] + counts[i] / 32 + 4);
  }
}

static void accepts_each_form_of_year_and_of_nothing(void **state) {
  (void)state;
  static const char *const fillers[] = {"0",
                                        "-1",
                                        "-32000",
                                        "exception 2",
                                        "exception 3",
                                        "silent",
                                        "0 0 0 2000 1 1 0 0",
                                        "0 0 0 0 1 1 0 0",
                                        "-22000 -22000 0 2000 1 1 0 0",
                                        "0 0 0 70 1 1 0 0"};
  for (size_t i = 0; i < ARRAY_SIZE(fillers); i++) {
    struct kiln *kiln = start(
        test_format("logger kiln empty %s; logger kiln year 2", fillers[i]));
    assert_int_equal(read_all(kiln)->count, 0);
    simulator_apply(kiln->sim, "logger kiln fill 3 2026-06-01T00:00 10");
    const struct datalog_batch *batch = read_all(kiln);
    assert_int_equal(batch->count, 3);
    assert_int_equal(batch->records[2].utc_s, utc_seconds("2026-05-31T22:20"));
  }
}

static void finds_the_end_wherever_it_is(void **state) {
  (void)state;
  static const char *const forms[] = {"exception 3", "exception 4", "silent",
                                      "0 0 0 2000 1 1 0 0"};
  static const size_t counts[] = {5, 495, 499};
  for (size_t i = 0; i < ARRAY_SIZE(forms) * ARRAY_SIZE(counts); i++) {
    size_t count = counts[i % ARRAY_SIZE(counts)];
    const struct datalog_batch *batch = read_all(start(test_format(
        "logger kiln empty %s; logger kiln fill %zu 2026-06-01T00:00 10",
        forms[i / ARRAY_SIZE(counts)], count)));
    assert_int_equal(batch->count, count);
    assert_int_equal(batch->undated, 0);
    assert_in_order(batch);
  }
}

static void lost_replies_are_not_the_end(void **state) {
  (void)state;
  static const char *const forms[] = {"0", "silent"};
  for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
    struct kiln *kiln = start(test_format(
        "logger kiln empty %s; logger kiln fill 20 2026-06-01T00:00 10;"
        "fault kiln dead address 10009-10009 count %d",
        forms[i], i ? 4 : 40));
    struct datalog *datalog = begin(kiln, DATALOG_ALL);
    struct error error;
    for (int step = 0; step < 500 && !datalog_is_complete(datalog); step++)
      datalog_step(datalog, &error);
    assert_int_equal(datalog_batch(datalog)->count, 20);
  }
}

static void a_clock_that_started_afresh_hides_no_older_record(void **state) {
  (void)state;
  const struct datalog_batch *batch =
      read_all(start("logger kiln fill 5 2026-06-01T00:00 10; logger kiln fill "
                     "3 2000-01-01T00:00 10"));
  assert_int_equal(batch->count, 7);
  assert_int_equal(batch->undated, 1);
}

static void reads_back_no_further_than_it_must(void **state) {
  (void)state;
  struct kiln *kiln = start("logger kiln fill 500 2026-06-07T00:45 10");
  const struct datalog_batch *batch =
      read_since(kiln, utc_seconds("2026-06-10T09:00"));
  assert_int_equal(batch->count, 6);
  assert_int_equal(batch->records[0].utc_s, utc_seconds("2026-06-10T09:05"));
  assert_in_range(sim_count(kiln->sim, "kiln", SIM_REQUESTS), 6, 40);

  simulator_apply(kiln->sim, "logger kiln fill 3 2020-01-01T00:00 10");
  assert_int_equal(read_since(kiln, utc_seconds("2026-06-10T09:00"))->count, 6);
}

static void reads_past_one_impossible_date(void **state) {
  (void)state;
  const struct datalog_batch *batch =
      read_all(start("logger kiln fill 9 2026-06-01T00:00 10;"
                     "logger kiln record 4 5 5 1 2026 2 31 10 0"));
  assert_int_equal(batch->count, 8);
  assert_int_equal(batch->undated, 1);
}

static void new_records_in_mid_read_disturb_nothing(void **state) {
  (void)state;
  for (int after = 1; after < 48; after++) {
    struct kiln *kiln = start("logger kiln fill 40 2026-06-01T00:00 10");
    for (int i = 0; i <= after % 3; i++)
      simulator_apply(kiln->sim, "after kiln %d logger-reads logger kiln add",
                      after + i * (after % 2));
    const struct datalog_batch *batch = read_all(kiln);
    assert_int_equal(batch->count, 40);
    assert_in_order(batch);
  }
}

static void an_erasure_in_mid_read_leaves_no_mixture(void **state) {
  (void)state;
  const struct datalog_batch *batch =
      read_all(start("logger kiln fill 200 2026-06-01T00:00 10;"
                     "after kiln 80 logger-reads logger kiln erase;"
                     "after kiln 81 logger-reads logger kiln add now"));
  assert_in_range(batch->count, 32, 80);
  for (size_t i = 0; i < batch->count; i++)
    assert_int_equal(batch->records[i].words[0], 1201 - batch->count + i);
}

static void decodes_at_the_scale_in_force(void **state) {
  (void)state;
  struct kiln *kiln = start("set kiln 1 1; set kiln 201 2;"
                            "logger kiln record 0 2300 -22000 7 26 6 1 0 0");
  const struct point *fields[DATALOG_MAX_FIELDS];
  assert_int_equal(datalog_fields(kiln->device->profile, fields), 3);
  const struct datalog_batch *batch = read_all(kiln);
  assert_exactly(
      datalog_decode(kiln->device, batch->records, fields[0], batch->scale)
          .value,
      2.3);
  assert_true(isnan(
      datalog_decode(kiln->device, batch->records, fields[1], batch->scale)
          .value));
  assert_exactly(
      datalog_decode(kiln->device, batch->records, fields[2], batch->scale)
          .value,
      7);

  simulator_apply(kiln->sim, "after kiln 2 logger-reads set kiln 201 1");
  batch = read_all(kiln);
  assert_true(isnan(
      datalog_decode(kiln->device, batch->records, fields[0], batch->scale)
          .value));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_any_number_of_records),
      TEST(accepts_each_form_of_year_and_of_nothing),
      TEST(finds_the_end_wherever_it_is),
      TEST(lost_replies_are_not_the_end),
      TEST(a_clock_that_started_afresh_hides_no_older_record),
      TEST(reads_back_no_further_than_it_must),
      TEST(reads_past_one_impossible_date),
      TEST(new_records_in_mid_read_disturb_nothing),
      TEST(an_erasure_in_mid_read_leaves_no_mixture),
      TEST(decodes_at_the_scale_in_force)};
  return RUN_TESTS(tests);
}
