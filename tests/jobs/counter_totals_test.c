#include "tests/support/kiln.h"

static struct kiln *start(const char *name, const char *statements) {
  static const char *const collect[] = {"consumption"};
  struct kiln *kiln = kiln_new("htceramic", "");
  kiln->settings.name = name;
  kiln->settings.collect = collect;
  kiln_start(kiln, "2026-06-10T10:00", NULL);
  simulator_apply(kiln->sim, "%s", statements);
  return kiln;
}

static double total_at(struct kiln *kiln, int reading) {
  simulator_apply(kiln->sim, "set kiln 50 %d", reading);
  rig_run(kiln->rig, 60);
  return rig_latest(kiln->rig, test_format("%s/derive-consumption_total",
                                           kiln->settings.name))
      ->value;
}

static void rises_past_the_wrap(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "");
  assert_exactly(total_at(kiln, 9998), 9998);
  assert_exactly(total_at(kiln, 9999), 9999);
  assert_exactly(total_at(kiln, 0), 10000);
  assert_exactly(total_at(kiln, -32000), 10000);
  assert_exactly(total_at(kiln, 5), 10005);
}

static void counts_a_wrap_while_collectd_was_off(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "set kiln 260 300");
  total_at(kiln, 9900);
  kiln_restart(kiln, false, 12 * 3600);
  assert_exactly(total_at(kiln, 150), 10150);
  assert_exactly(total_at(kiln, 151), 10151);
  assert_exactly(total_at(kiln, 152), 10152);
  kiln_restart(kiln, true, 3600);
  assert_exactly(total_at(kiln, 170), 10170);
}

static void does_not_jump_at_a_reset_or_a_swap(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "set kiln 260 300");
  total_at(kiln, 9000);
  assert_exactly(total_at(kiln, 0), 9000);
  assert_exactly(total_at(kiln, 1), 9001);
  assert_exactly(total_at(kiln, 7000), 9001);
  kiln_restart(kiln, true, 12 * 3600);
  assert_exactly(total_at(kiln, 20), 9001);
  assert_exactly(total_at(kiln, 22), 9003);
  assert_int_equal(rig_logs(kiln->rig, "consumption jumped from"), 3);
}

static void spares_the_disk(void **state) {
  (void)state;
  struct kiln *kiln = start("kiln", "");
  total_at(kiln, 100);
  const char *saved = file_read(KILN_STATE);
  for (int reading = 101; reading < 150; reading++)
    assert_exactly(total_at(kiln, reading), reading);
  assert_string_equal(file_read(KILN_STATE), saved);
  plant_stop(kiln->rig->plant);
  assert_contains(file_read(KILN_STATE), "total: 149");
}

static void goes_on_from_a_format_1_file_under_any_name(void **state) {
  (void)state;
  static const char *const names[] = {"..", "pec č. 1: *$%s"};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
    struct kiln *kiln = start(names[i], "");
    scratch_write(
        test_format("instrument-%s.state", names[i]),
        file_read(TEST_SOURCE_DIR "/tests/promises/formats/format1.state"));
    assert_exactly(total_at(kiln, 1236), 21236);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(rises_past_the_wrap), TEST(counts_a_wrap_while_collectd_was_off),
      TEST(does_not_jump_at_a_reset_or_a_swap), TEST(spares_the_disk),
      TEST(goes_on_from_a_format_1_file_under_any_name)};
  return RUN_TESTS(tests);
}
