#include "instrument/state_file.h"

#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <string.h>

/* Users have such files: this one must never change. */
#define FORMAT_1 TEST_SOURCE_DIR "/tests/promises/formats/format1.state"

static void format_1_opens_and_is_written_alike(void **unused) {
  (void)unused;
  struct state state;
  struct error error;
  assert_true(state_read(&state, FORMAT_1, &error));
  assert_true(state.position.known);
  assert_int_equal(state.position.mark.words[7], 40);
  assert_int_equal(state.position.mark.utc_s, 1780267200);
  assert_int_equal(state.position.interval_s, 600);
  assert_exactly(state.position.scale, 0.1);
  assert_exactly(state_total(&state, "consumption")->total, 21234);
  assert_true(state_write(&state, scratch_path("copy"), &error));
  state_finish(&state);
  assert_string_equal(
      file_read(scratch_path("copy")),
      test_format("format: 2%s", strchr(file_read(FORMAT_1), '\n')));
}

static void every_key_is_read_and_written_alike(void **unused) {
  (void)unused;
  const char *text =
      "format: 2\ntime:\n  trusted: 1781085600\n  service: true\n  offset: "
      "-18000\n"
      "logger:\n  record: [1005, 2005, 6, 2026, 6, 1, 0, 40]\n  time: "
      "1780267200\n"
      "  latest: 1780267200\n  interval: 600\n  scale: 0.1\n  rescaled: "
      "1780000000\n"
      "totals:\n  a: {reading: 7, total: 21234, time: 1781085600, ceiling: "
      "21240, "
      "pace: 0.25, jump: {from: 900, to: 7, since: 1781000000}, held: [{from: "
      "1, "
      "to: 900, since: 1780900000}, {from: 900, to: 7, since: 1781000000}]}\n"
      "end: true\n";
  struct state state;
  struct error error;
  assert_true(state_read(&state, scratch_write("all", text), &error));
  assert_true(state_write(&state, scratch_path("copy"), &error));
  state_finish(&state);
  assert_string_equal(file_read(scratch_path("copy")), text);
}

static void format_2_opens_and_is_written_alike(void **unused) {
  (void)unused;
  const char *path = TEST_SOURCE_DIR "/tests/promises/formats/format2.state";
  struct state state;
  struct error error;
  assert_true(state_read(&state, path, &error));
  assert_string_equal(state.conditions->subject.topic, "undelivered");
  assert_true(state_write(&state, scratch_path("copy"), &error));
  state_finish(&state);
  assert_string_equal(file_read(scratch_path("copy")), file_read(path));
}

static void a_file_cut_anywhere_is_refused(void **unused) {
  (void)unused;
  const char *text = file_read(FORMAT_1);
  for (size_t length = 0; text + length <= strstr(text, "end:") + 3; length++) {
    struct state state;
    struct error error;
    assert_false(
        state_read(&state, scratch_write_bytes("cut", text, length), &error));
    assert_false(state.position.known);
    assert_int_equal(state.total_count, 0);
  }
}

static void nonsense_is_refused_with_its_cause(void **unused) {
  (void)unused;
  static const char *const rows[][2] = {
      {"format: 3\nmore: 1\n", "newer version"},
      {"format: 1\nlogger: {record: [1]}\nend: true\n", "8 words"},
      {"format: 1\ntotals: {a: {reading: 1, total: 1, time: 1e30}}\nend: "
       "true\n",
       "out of range"},
      {"format: 1\ntotals: {\"a: b\": {}}\nend: true\n", "name of a point"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct state state;
    struct error error;
    assert_false(state_read(&state, scratch_write("bad", rows[i][0]), &error));
    assert_contains(error.message, rows[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(format_1_opens_and_is_written_alike),
                                     TEST(every_key_is_read_and_written_alike),
                                     TEST(format_2_opens_and_is_written_alike),
                                     TEST(a_file_cut_anywhere_is_refused),
                                     TEST(nonsense_is_refused_with_its_cause)};
  return RUN_TESTS(tests);
}
