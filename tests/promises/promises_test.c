/* The two promises: what was written against a release keeps working, and what
 * was stored with one opens whole. Nothing in this folder may be taken out or
 * changed, but to correct a wrong result. */
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <grp.h>
#include <string.h>
#include <unistd.h>

#define SERIES "series "

static const char *fixture(const char *name) {
  return test_format(TEST_SOURCE_DIR "/tests/promises/%s", name);
}

static const char *port_of(struct sim *sim, const char *line) {
  const char *port = strstr(simulator_link(sim, line), "Port ") + 5;
  return test_format("%.*s", (int)strcspn(port, "\n"), port);
}

static struct collectd *start_released(struct sim *sim) {
  assert_status(RUN("cp", "-r", "--no-preserve=mode",
                    fixture("formats/profiles"), scratch_folder()),
                0);
  const char *config = file_read(fixture("released.conf"));
  config = example_adapt(config, "@SCRATCH@", scratch_folder());
  config = example_adapt(config, "@GROUP@", getgrgid(getegid())->gr_name);
  config = example_adapt(config, "@UDP_PORT@", port_of(sim, "datagrams"));
  return collectd_start(example_adapt(config, "@PORT@", port_of(sim, "all")));
}

static struct sim *start_simulator(void) {
  return simulator_start("%s",
                         strchr(file_read(fixture("released.sim")), '\n'));
}

static void await_series(struct collectd *collectd) {
  char *facts = file_read(fixture("released.txt"));
  for (const char *fact; (fact = strsep(&facts, "\n"));)
    if (strncmp(fact, SERIES, strlen(SERIES)) == 0)
      WAIT_UNTIL(collectd_values(collectd, fact + strlen(SERIES)).count > 0,
                 "%s", fact);
}

static void offers_all_that_was_released(void **state) {
  (void)state;
  struct sim *sim = start_simulator();
  struct collectd *collectd = start_released(sim);
  await_series(collectd);
  struct ending offers =
      RUN("/usr/bin/python3", "-B", fixture("offers.py"), TEST_BUILD_DIR,
          scratch_path("control"), collectd_socket(collectd),
          test_format("127.0.0.1:%s", port_of(sim, "all")));
  assert_status(offers, 0);

  const char *offered = test_format("\n%s", offers.out);
  char *facts = file_read(fixture("released.txt"));
  size_t checked = 0, missing = 0;
  for (const char *fact; (fact = strsep(&facts, "\n")) && fact[0];) {
    if (strncmp(fact, SERIES, strlen(SERIES)) == 0)
      continue;
    checked++;
    if (!strstr(offered, test_format("\n%s\n", fact)) && ++missing)
      print_error("ERROR: no longer offered: %s\n", fact);
  }
  assert_int_equal(missing, 0);
  assert_true(checked > 2000);
}

static void a_profile_and_a_state_file_in_format_1_open_whole(void **state) {
  (void)state;
  scratch_write("collectd/instrument-htceramic.state",
                file_read(fixture("formats/format1.state")));
  struct collectd *collectd = start_released(start_simulator());
  collectd_await_value(collectd, "own/temperature-level", 20.5);
  collectd_await_value(collectd, "own/gauge-right_zone1", 22);
  collectd_await_value(collectd, "own/bool-fan", 1);
  collectd_await_value(collectd, "htceramic/derive-consumption_total", 21234);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_ANY, "*", "state file"), 0);
}

/* instrumentctl/backup tests each value of these two. */
static void a_backup_and_a_dump_in_format_1_open(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line all tcp 0 pacing off; instrument kiln htceramic 2; %s",
      strchr(file_read(fixture("formats/format1.sim")), '\n'));
  const char *tool = INSTRUMENTCTL, *port = port_of(sim, "all");
#define TOOL(...)                                                              \
  RUN(tool, __VA_ARGS__, "--host", "127.0.0.1", "--port", port, "--gap", "0",  \
      "--timeout", "30", "--format", "csv")
  assert_contains(
      TOOL("read", "--address", "1", "--model", "ht40a", "measured").out,
      "measured,23.4,");
  assert_status(TOOL("restore", "--address", "2", "--model", "htceramic",
                     "--yes", fixture("formats/format1.yaml")),
                0);
  assert_contains(TOOL("read", "--address", "2", "--model", "htceramic",
                       "program3_step2_setpoint")
                      .out,
                  ",1240.5,");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(offers_all_that_was_released),
      TEST(a_profile_and_a_state_file_in_format_1_open_whole),
      TEST(a_backup_and_a_dump_in_format_1_open)};
  return RUN_TESTS(tests);
}
