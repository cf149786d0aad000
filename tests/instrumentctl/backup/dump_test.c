#include "tests/instrumentctl/backup/bench.h"
#include "tests/instrumentctl/backup/models.h"
#include "tests/instrumentctl/backup/scramble.h"

#include <string.h>

static struct bench *dump_and_replay(const struct bench *bench,
                                     const char *model) {
  assert_status(TOOL(bench, "dump", "it.sim"), 0);
  assert_int_equal(sim_count(bench->sim, "it", SIM_WRITES), 0);
  assert_int_equal(sim_count(bench->sim, "it", SIM_READ_CLEARS), 0);
  return bench_replay(model, scratch_path("it.sim"));
}

/* As CSV, without the last column, which is the time. */
static const char *read_live(const struct bench *bench) {
  char *rest = test_format("%s", TOOL(bench, "read", "--format", "csv").out);
  const char *text = "";
  for (char *line; (line = strsep(&rest, "\n")) && strchr(line, ',');)
    text =
        test_format("%s%.*s\n", text, (int)(strrchr(line, ',') - line), line);
  assert_contains(text, ",good,");
  return text;
}

static void the_replay_reads_the_same(void **state) {
  const char *model = *state;
  struct bench *bench = bench_new(model, "");
  if (strstr("ht40t htceramic apoelmos-ap21-program apoelmos-ap21-equitherm ",
             test_format("%s ", model)))
    simulator_apply(bench->sim, "clock it 2026-03-01T12:00 stopped");
  scramble(bench->sim, model, false, 9);
  struct bench *replay = dump_and_replay(bench, model);
  assert_string_equal(read_live(replay), read_live(bench));
  assert_status(TOOL(bench, "backup", "--communication", "a.yaml"), 0);
  assert_status(
      TOOL(replay, "diff", "--communication", "--exit-code", "a.yaml"), 0);
  assert_string_equal(TOOL(replay, "dump").out,
                      file_read(scratch_path("it.sim")));
}

static void assert_never_read(const struct bench *bench, unsigned first,
                              unsigned last) {
  enum { LIMIT = 2000 };
  struct sim_request *requests = test_allocate(LIMIT * sizeof(*requests));
  size_t count = sim_journal(bench->sim, "it", requests, LIMIT);
  for (size_t i = 0; i < count; i++)
    assert_true(requests[i].address > last ||
                requests[i].address + requests[i].count <= first);
}

static void has_the_logger_as_it_was_and_no_password(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; set it 290 0x1234 0x1234 0x1234 0x1234;"
                             "logger it fill 30 2026-03-28T14:00 10;"
                             "after it 10 logger-reads logger it add");
  const char *dump = TOOL(bench, "dump").out;
  assert_contains(dump, " record 0 1030 2030 11 2026 3 28 18 50\n");
  assert_contains(dump, " record 10 1020 2020 1 2026 3 28 17 10\n");
  assert_contains(dump, " record 29 1001 2001 2 2026 3 28 14 0\n");
  assert_lacks(dump, " record 30 ");
  assert_lacks(dump, "0x1234");
  assert_never_read(bench, 290, 293);
  assert_never_read(bench, 60, 61);
  assert_lacks(TOOL(bench, "dump", "--no-logger").out, " record ");
}

static void a_wrong_model_is_dumped_as_what_it_is(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "; set it 261 0x1234 0x1234 0x1234");
  bench->model = "ht40b"; /* whose menu is where these passwords are */
  struct ending dump = TOOL(bench, "dump");
  assert_status(dump, 0);
  assert_contains(dump.out, " ht40a 1 blank\n");
  assert_contains(dump.err, "like the model ht40a");
  assert_never_read(bench, 261, 263);

  simulator_apply(bench->sim, "unset it 40; unset it 20");
  dump = TOOL(bench, "dump");
  assert_status(dump, 0);
  assert_contains(dump.out, "The model check failed");
  assert_lacks(dump.out, "0x1234");
}

static void refusals_are_replayed(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; fault it exception 4 address 50-52");
  struct bench *replay = dump_and_replay(bench, "htceramic");
  assert_contains(file_read(scratch_path("it.sim")),
                  " exception 4 reads address 50-52\n");
  assert_contains(TOOL(replay, "read", "consumption").err, "0x04");
  assert_status(TOOL(replay, "read", "measured"), 0);

  bench = bench_new("apoelmos-panelmeter", "; fault it refused address 0x112");
  replay = dump_and_replay(bench, "apoelmos-panelmeter");
  const char *read = read_live(replay);
  assert_contains(read, "refuses address 274");
  assert_string_equal(read, read_live(bench));
}

static void a_lost_link_leaves_the_old_file(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; after it 30 requests fault bus closed");
  const char *path = scratch_write("it.sim", "old");
  assert_status(TOOL(bench, "dump", path), 1);
  assert_string_equal(file_read(path), "old");
}

static void a_profile_of_one_s_own_is_plain(void **state) {
  (void)state;
  scratch_write(
      "profiles/own.yaml",
      "format: 1\npoints:\n  - {name: a, table: input, address: 65535}\n"
      "  - {name: b, table: discrete, address: 3}\n");
  struct bench *bench =
      bench_new("plain", "; set it input 65535 77; set it discrete 3 1");
  bench->model = "own";
  assert_status(TOOL(bench, "dump", "--profile-dir", "profiles", "it.sim"), 0);
  struct sim *replay = bench_replay("own", scratch_path("it.sim"))->sim;
  assert_int_equal(sim_get(replay, "plain@1", SIM_INPUT, 65535), 77);
  assert_int_equal(sim_get(replay, "plain@1", SIM_DISCRETE, 3), 1);
}

static void format_1_always_replays(void **state) {
  (void)state;
  struct bench *bench = bench_replay("ht40a", TEST_SOURCE_DIR
                                     "/tests/promises/formats/format1.sim");
  const char *read = read_live(bench);
  assert_contains(read, "measured,23.4,");
  assert_contains(read, "ambient,21.5,");
  assert_contains(TOOL(bench, "backup", "-").out, "soak_time: 30 ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      MODEL_TESTS(the_replay_reads_the_same),
      TEST(has_the_logger_as_it_was_and_no_password),
      TEST(a_wrong_model_is_dumped_as_what_it_is),
      TEST(refusals_are_replayed),
      TEST(a_lost_link_leaves_the_old_file),
      TEST(a_profile_of_one_s_own_is_plain),
      TEST(format_1_always_replays),
  };
  return RUN_TESTS(tests);
}
