/* Logger records and a writer that fails, in simulated time. */
#include "tests/support/kiln.h"

#define FULL "logger kiln fill 500 2026-06-01T00:00 10"
#define FEW "logger kiln fill 5 2026-06-01T00:00 10"
#define FIRST "2026-05-31T22:00"

/* What it takes goes into the rig's record. */
struct writer {
  struct kiln *kiln;
  struct record_outlet outlet;
  enum receipt receipt;
  unsigned offers;
  unsigned refuses_every;
  unsigned breaks_at; /* that offer and the next are taken, and lost */
};

static void take(void *context, const void *sender, const char *name,
                 const struct sample *samples, size_t count) {
  (void)sender;
  struct writer *writer = context;
  const struct sink *sink = writer->kiln->rig->bus->sink;
  assert_string_equal(name, "database");
  writer->offers++;
  if (writer->refuses_every)
    writer->receipt = writer->offers % writer->refuses_every ? RECEIPT_TAKEN
                                                             : RECEIPT_REFUSED;
  bool is_broken = writer->breaks_at && writer->offers >= writer->breaks_at;
  if (is_broken && writer->offers > writer->breaks_at + 1)
    writer->receipt = RECEIPT_REFUSED;
  for (size_t i = 0;
       !is_broken && writer->receipt == RECEIPT_TAKEN && i < count; i++)
    sink->sample(sink->context, &samples[i]);
}

static enum receipt tell(void *context, const void *sender) {
  (void)sender;
  return ((struct writer *)context)->receipt;
}

static struct writer *prepare(enum receipt receipt) {
  struct writer *writer = test_allocate(sizeof(*writer));
  *writer = (struct writer){.kiln = kiln_new("htceramic", ""),
                            .outlet = {take, tell, writer},
                            .receipt = receipt};
  writer->kiln->settings.datalog = true;
  writer->kiln->settings.datalog_writer = "database";
  writer->kiln->host.outlet = &writer->outlet;
  return writer;
}

static struct writer *start(enum receipt receipt, const char *statements) {
  struct writer *writer = prepare(receipt);
  kiln_start(writer->kiln, "2026-06-10T10:00", "2026-06-10T12:00");
  simulator_apply(writer->kiln->sim, "%s", statements);
  return writer;
}

/* Records 1 to `count` must each have come at their time, once or more. */
static void assert_all_came(const struct kiln *kiln, size_t count,
                            const char *first) {
  struct trail trail = kiln_trail(kiln, KILN_LOGGED);
  size_t next = 0;
  for (size_t i = 0; i < trail.count; i++) {
    size_t index = (size_t)(trail.at[i].value * 10 + 0.5) - 1001;
    assert_in_range(index, 0, next);
    assert_int_equal(trail.at[i].wall_us / SECOND_US,
                     utc_seconds(first) + 600 * (int64_t)index);
    next += index == next;
  }
  assert_int_equal(next, count);
}

static void records_wait_for_a_writer_across_a_restart(void **state) {
  struct writer *writer =
      start(*state ? RECEIPT_PENDING : RECEIPT_REFUSED, FEW);
  struct kiln *kiln = writer->kiln;
  rig_run(kiln->rig, 600);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_WARNING,
                               *state ? "the writer database hangs"
                                      : "the writer database does not take"),
                   1);
  assert_int_equal(bus_missed_periods(kiln->rig->bus), 0);
  kiln_restart(kiln, false, 5);
  writer->receipt = RECEIPT_TAKEN;
  rig_run(kiln->rig, 30);
  assert_records(kiln, 5, FIRST, 10);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_NONE, "taken again"), 1);
}

static void the_warning_ends_if_nothing_is_left_to_send(void **state) {
  (void)state;
  struct kiln *kiln = start(RECEIPT_REFUSED, FEW)->kiln;
  rig_run(kiln->rig, 30);
  simulator_apply(kiln->sim, "logger kiln erase");
  kiln_restart(kiln, true, 5);
  rig_run(kiln->rig, 30);
  assert_null(condition_next(kiln->instrument, NULL));
}

static void what_a_breaking_connection_swallowed_is_sent_again(void **state) {
  (void)state;
  for (unsigned at = 1; at < 36; at += 3) {
    struct writer *writer =
        start(RECEIPT_TAKEN, "logger kiln fill 40 2026-06-01T00:00 10");
    writer->breaks_at = at;
    rig_run(writer->kiln->rig, 120);
    writer->breaks_at = 0;
    writer->receipt = RECEIPT_TAKEN;
    rig_run(writer->kiln->rig, 60);
    assert_all_came(writer->kiln, 40, FIRST);
    assert_int_equal(
        rig_notices(writer->kiln->rig, SEVERITY_WARNING, "went back"), 0);
  }
}

static void a_writer_that_keeps_failing_still_gets_everything(void **state) {
  (void)state;
  struct writer *writer =
      start(RECEIPT_TAKEN, "logger kiln fill 100 2026-06-01T00:00 10");
  writer->refuses_every = 3;
  rig_run(writer->kiln->rig, 600);
  assert_all_came(writer->kiln, 100, FIRST);
}

static void an_outage_across_daylight_saving_misdates_nothing(void **state) {
  (void)state;
  struct writer *writer = prepare(RECEIPT_REFUSED);
  struct kiln *kiln = writer->kiln;
  kiln->settings.sync_clock = true;
  kiln_start(kiln, "2026-10-24T23:00", "2026-10-25T01:00");
  simulator_apply(kiln->sim, "every 600 logger kiln add now");
  rig_run(kiln->rig, 5 * 3600);
  assert_int_equal(rig_logs(kiln->rig, "clock set"), 1);
  writer->receipt = RECEIPT_TAKEN;
  rig_run(kiln->rig, 300);
  assert_all_came(kiln, 30, "2026-10-24T23:10");
}

static void resend(struct kiln *kiln, int64_t since_s) {
  struct error error;
  rig_forget(kiln->rig);
  assert_true(jobs_resend(kiln->instrument, since_s, &error));
  rig_run(kiln->rig, 120);
}

static void resends_without_moving_the_position(void **state) {
  (void)state;
  struct kiln *kiln = start(RECEIPT_TAKEN, FULL)->kiln;
  rig_run(kiln->rig, 240);
  resend(kiln, DATALOG_ALL);
  assert_records(kiln, 500, FIRST, 10);
  resend(kiln, utc_seconds("2026-06-04T08:50"));
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 3);
  assert_int_equal(rig_logs(kiln->rig, "logger records sent again: 3"), 1);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_WARNING, ""), 0);
  assert_int_equal(kiln->instrument->state.position.mark.words[0], 1500);
}

static void resends_nothing_at_a_scale_that_came_later(void **state) {
  (void)state;
  struct kiln *kiln =
      start(RECEIPT_TAKEN, "set kiln 1 1; set kiln 201 0; " FEW)->kiln;
  rig_run(kiln->rig, 60);
  simulator_apply(kiln->sim, "set kiln 201 1");
  rig_run(kiln->rig, 120);
  simulator_apply(kiln->sim, "logger kiln add");
  kiln_restart(kiln, false, 5);
  rig_run(kiln->rig, 60);
  resend(kiln, DATALOG_ALL);
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 1);
  assert_exactly(rig_latest(kiln->rig, KILN_LOGGED)->value, 10.06);
  assert_int_equal(rig_samples(kiln->rig, "kiln/gauge-logged_program"), 6);
}

static void holds_back_the_firings_of_a_spare_controller(void **state) {
  struct kiln *kiln = start(RECEIPT_TAKEN, FEW)->kiln;
  rig_run(kiln->rig, 120);
  kiln_restart(kiln, false, 3600);
  rig_forget(kiln->rig);
  simulator_apply(
      kiln->sim,
      "logger kiln erase; logger kiln fill 60 2026-02-01T00:00 10; %s",
      (const char *)*state);
  rig_run(kiln->rig, 120);
  simulator_apply(kiln->sim, "logger kiln add now");
  kiln_restart(kiln, true, 5);
  rig_run(kiln->rig, 120);
  struct trail trail = kiln_trail(kiln, KILN_LOGGED);
  assert_int_equal(trail.count, *(const char *)*state ? 2 : 1);
  assert_exactly(trail.at[0].value, 106.6);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_WARNING, ""), 1);
  assert_int_equal(
      rig_notices(kiln->rig, SEVERITY_WARNING, "60 logger records are older"),
      1);
  resend(kiln, DATALOG_ALL);
  assert_int_equal(rig_samples(kiln->rig, KILN_LOGGED), 60 + trail.count);
}

static void logged_series_follow_their_live_points(void **state) {
  (void)state;
  static const struct point_settings points[] = {
      {.point = "measured", .name = "chamber", .scale = 1.8, .shift = 32},
      {.point = "setpoint", .shift = 273}};
  struct kiln *kiln = prepare(RECEIPT_TAKEN)->kiln;
  kiln->settings.points = points;
  kiln->settings.point_count = ARRAY_SIZE(points);
  kiln_start(kiln, "2026-06-10T10:00", "2026-06-10T12:00");
  simulator_apply(kiln->sim, "logger kiln record 0 10000 9000 7 2026 6 1 0 0");
  rig_run(kiln->rig, 30);
  assert_exactly(rig_latest(kiln->rig, KILN_LOGGED)->value, 1832);
  assert_exactly(
      rig_latest(kiln->rig, "kiln/temperature-logged_setpoint")->value, 1173);
  assert_exactly(rig_latest(kiln->rig, "kiln/gauge-logged_program")->value, 7);
}

static void an_unwritten_slot_of_any_kind_costs_no_record(void **state) {
  struct kiln *kiln = start(RECEIPT_TAKEN, test_format("logger kiln empty %s",
                                                       (const char *)*state))
                          ->kiln;
  rig_run(kiln->rig, 300);
  simulator_apply(kiln->sim, FEW);
  rig_run(kiln->rig, 300);
  assert_records(kiln, 5, FIRST, 10);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_WARNING, ""), 0);
  assert_int_equal(rig_notices(kiln->rig, SEVERITY_FAILURE, ""), 0);
}

#define UNWRITTEN(form)                                                        \
  TEST_WITH("unwritten: " form, an_unwritten_slot_of_any_kind_costs_no_record, \
            form)

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("a writer that refuses",
                records_wait_for_a_writer_across_a_restart, NULL),
      TEST_WITH("a writer that hangs",
                records_wait_for_a_writer_across_a_restart, "hangs"),
      TEST(the_warning_ends_if_nothing_is_left_to_send),
      TEST(what_a_breaking_connection_swallowed_is_sent_again),
      TEST(a_writer_that_keeps_failing_still_gets_everything),
      TEST(an_outage_across_daylight_saving_misdates_nothing),
      TEST(resends_without_moving_the_position),
      TEST(resends_nothing_at_a_scale_that_came_later),
      TEST_WITH("a spare controller",
                holds_back_the_firings_of_a_spare_controller, ""),
      TEST_WITH("a spare controller that has fired since",
                holds_back_the_firings_of_a_spare_controller,
                "logger kiln add 2026-06-10T12:30"),
      TEST(logged_series_follow_their_live_points),
      UNWRITTEN("exception 3"),
      UNWRITTEN("silent"),
      UNWRITTEN("0 0 0 2000 1 1 0 0")};
  return RUN_TESTS(tests);
}
