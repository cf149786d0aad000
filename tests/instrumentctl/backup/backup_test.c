#include "tests/instrumentctl/backup/bench.h"
#include "tests/instrumentctl/backup/models.h"
#include "tests/instrumentctl/backup/scramble.h"

#include <string.h>
#include <sys/stat.h>

#define ADDRESSES 65536

static int *take_image(const struct bench *bench) {
  int *image = test_allocate(ADDRESSES * sizeof(*image));
  for (unsigned address = 0; address < ADDRESSES; address++)
    image[address] = sim_get(bench->sim, "it", SIM_HOLDING, address);
  return image;
}

static size_t count_changes(const struct bench *bench, const int *before) {
  const int *now = take_image(bench);
  size_t count = 0;
  for (unsigned address = 0; address < ADDRESSES; address++)
    count += now[address] != before[address];
  return count;
}

static void round_trip(const char *model, const char *options,
                       bool high_first) {
  struct bench *bench = bench_new(model, options);
  if (strcmp(model, "ht40t") == 0 || strcmp(model, "htceramic") == 0)
    simulator_apply(bench->sim, "clock it 2026-03-01T12:00 stopped");
  const int *before = take_image(bench);
  assert_status(TOOL(bench, "backup", "--secrets", "all.yaml"), 0);
  assert_int_equal(sim_count(bench->sim, "it", SIM_WRITES), 0);

  scramble(bench->sim, model, high_first, 7);
  bool has_settings = strcmp(model, "ecograph-t") != 0;
  assert_true(count_changes(bench, before) >= (has_settings ? 10 : 0));
  assert_status(TOOL(bench, "diff", "--exit-code", "all.yaml"), has_settings);
  assert_status(TOOL(bench, "restore", "--secrets", "--yes", "all.yaml"), 0);
  assert_int_equal(count_changes(bench, before), 0);
  assert_status(TOOL(bench, "diff", "--secrets", "--exit-code", "all.yaml"), 0);
  assert_int_equal(sim_count(bench->sim, "it", SIM_COMMANDS), 0);
  assert_int_equal(sim_count(bench->sim, "it", SIM_READ_CLEARS), 0);
}

static void restores_the_raw_image(void **state) {
  round_trip(*state, "", false);
}

static void restores_it_in_the_other_word_order(void **state) {
  (void)state;
  round_trip("apoelmos-ap21-program", "word-order high-first", true);
}

static void restores_it_with_a_process_input(void **state) {
  (void)state;
  round_trip("ht40b", "; set it 1 1; set it 201 2", false);
}

static void a_backup_fits_the_other_word_order(void **state) {
  (void)state;
  struct bench *from = bench_new(
      "apoelmos-panelmeter", "word-order low-first; set it 0 float32 200.1");
  struct bench *to = bench_new("apoelmos-panelmeter", "word-order high-first");
  assert_status(TOOL(from, "backup", "a.yaml"), 0);
  assert_contains(file_read(scratch_path("a.yaml")), "  setpoint1: 200.1 ");
  assert_status(TOOL(to, "restore", "--yes", "a.yaml"), 0);
  assert_int_equal(sim_get(to->sim, "it", SIM_HOLDING, 0), 0x4348);
  assert_int_equal(sim_get(to->sim, "it", SIM_HOLDING, 1), 0x199A);
}

static void is_in_units_and_names_with_a_row_for_each_step(void **state) {
  (void)state;
  struct bench *bench =
      bench_new("htceramic", "; set it 2300 2 6005 90 1500 1; set it 290 4321");
  struct ending backup = TOOL(bench, "backup", "-");
  assert_status(backup, 0);
  assert_contains(backup.out, "\nformat: 1\nmodel: htceramic\n");
  assert_contains(backup.out, "\n  pid1a_derivative: 0.24 ");
  assert_contains(backup.out, "# min, Derivative time, first set [dE1A]");
  assert_contains(strstr(backup.out, "\nprogram3:\n"),
                  "\n  step1: {type: ramp-rate, setpoint: 600.5, time: 90, "
                  "rate: 150, event: on}\n");
  static const char *const absent[] = {"password",   "4321",     "  firmware",
                                       "clock_",     "  start:", "  measured",
                                       "clear_alarm"};
  for (size_t i = 0; i < ARRAY_SIZE(absent); i++)
    assert_lacks(backup.out, absent[i]);
}

static void secrets_and_communication_come_only_on_request(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "; set it 261 4321");
  const char *path = scratch_write("a.yaml", "old");
  assert_int_equal(chmod(path, 0644), 0);
  assert_contains(TOOL(bench, "backup", "--only", "pass*", path).err,
                  "needs --secrets");
  assert_status(TOOL(bench, "backup", "--secrets", path), 0);
  assert_contains(file_read(path), "password_operator: 4321");
  struct stat status;
  assert_int_equal(stat(path, &status), 0);
  assert_int_equal(status.st_mode & 0777, 0600);

  bench = bench_new("il-rg-1", "");
  assert_lacks(TOOL(bench, "backup", "-").out, "baudrate");
  assert_contains(TOOL(bench, "backup", "--communication", "-").out,
                  "baudrate: 19200bd");
  assert_int_equal(sim_count(bench->sim, "it", SIM_READ_CLEARS), 0);
}

static void only_takes_sections_settings_and_globs(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "");
  const char *text =
      TOOL(bench, "backup", "--only", "Program1", "--only", "pid1a_*", "-").out;
  assert_contains(text, "\nprogram1:\n");
  assert_contains(text, "pid1a_integral");
  assert_lacks(text, "program10");
  assert_lacks(text, "setpoint1:");
  struct ending miss = TOOL(bench, "backup", "--only", "progam3", "-");
  assert_status(miss, 2);
  assert_contains(miss.err, "did you mean \"program3\"");
}

static void assert_fails_and_keeps_the_file(const struct bench *bench,
                                            const char *cause) {
  const char *path = scratch_write("a.yaml", "old");
  struct ending backup = TOOL(bench, "backup", path);
  assert_status(backup, 1);
  assert_contains(backup.err, cause);
  assert_string_equal(file_read(path), "old");
}

static void is_never_silently_incomplete_or_wrong(void **state) {
  (void)state;
  assert_fails_and_keeps_the_file(
      bench_new("htceramic", "; after it 20 requests fault it exception 4"),
      "exception 0x04");
  struct bench *bench = bench_new("ht40b", "");
  bench->model = "ht40t";
  assert_fails_and_keeps_the_file(bench, "like the model ht40b");

  bench = bench_new("apoelmos-ap21", "");
  for (unsigned address = 0; address <= 0x4F; address++)
    simulator_apply(bench->sim, "set it holding %u 0", address);
  assert_fails_and_keeps_the_file(bench, "word order");

  bench = bench_new("ht40a", "; unset it 103");
  assert_fails_and_keeps_the_file(bench, "soak_time cannot be read");
  struct ending rest = TOOL(bench, "backup", "--skip-missing", "-");
  assert_status(rest, 0);
  assert_contains(rest.out, "# soak_time could not be read");
  assert_contains(rest.err, "incomplete");
}

static void a_profile_of_one_s_own_may_have_any_names(void **state) {
  (void)state;
  scratch_write(
      "profiles/own.yaml",
      "format: 1\ndefaults: {class: setting}\npoints:\n"
      "  - {name: format, address: 0, group: model, codes: {1: \"a: #b\"}}\n"
      "  - {name: x, address: 1, group: g, scale: 0.3, shift: -7}\n"
      "  - {name: g_x, address: 2, group: g, codes: {3: \"20\"}}\n"
      "  - {name: g_s1_a, address: 3, group: g, encoding: int16, scale: -2}\n"
      "  - {name: g_s1, address: 4, group: g}\n"
      "  - {name: y, address: 5, group: \"Two words\"}\n");
  struct bench *bench = bench_new("plain", "; set it holding 0 1 7 3 -4 5 6");
  bench->model = "own";
  assert_status(TOOL(bench, "backup", "--profile-dir", "profiles", "a.yaml"),
                0);
  simulator_apply(bench->sim, "set it holding 0 9 9 9 9 9 9");
  assert_status(
      TOOL(bench, "restore", "--profile-dir", "profiles", "--yes", "a.yaml"),
      0);
  assert_string_equal(bench_writes(bench), " 0=1 1=7 2=3 3=-4 4=5 5=6");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      MODEL_TESTS(restores_the_raw_image),
      TEST(restores_it_in_the_other_word_order),
      TEST(restores_it_with_a_process_input),
      TEST(a_backup_fits_the_other_word_order),
      TEST(is_in_units_and_names_with_a_row_for_each_step),
      TEST(secrets_and_communication_come_only_on_request),
      TEST(only_takes_sections_settings_and_globs),
      TEST(is_never_silently_incomplete_or_wrong),
      TEST(a_profile_of_one_s_own_may_have_any_names),
  };
  return RUN_TESTS(tests);
}
