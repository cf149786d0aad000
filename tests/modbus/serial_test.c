/* What keeps us off a serial port: a lock file, or a driver that drops a
 * setting. */
#include "modbus/serial.h"
#include "tests/support/support.h"

#include <signal.h>

static void a_dropped_setting_is_named(void **state) {
  (void)state;
  struct link_settings settings = link_defaults;
  settings.parity = 'O';
  settings.data_bits = 7;
  settings.stop_bits = 2;
  struct error error;
  assert_true(
      serial_check_format(CS7 | PARENB | PARODD | CSTOPB, &settings, &error));
  static const struct {
    tcflag_t flags;
    const char *part;
  } cases[] = {{CS7 | PARODD | CSTOPB, "Parity of 7O2"},
               {CS7 | PARENB | CSTOPB, "Parity of 7O2"},
               {CS7 | PARENB | PARODD, "StopBits of 7O2"},
               {CS8 | PARENB | PARODD | CSTOPB, "DataBits of 7O2"}};
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    assert_false(serial_check_format(cases[i].flags, &settings, &error));
    assert_contains(error.message, cases[i].part);
  }
}

static void a_lock_file_counts_while_its_process_lives(void **state) {
  (void)state;
  const char *path = scratch_path("adapter");
  simulator_start("line bus pty %s", path);
  struct error error;
  assert_true(openers_check_lock_files(scratch_folder(), path, &error));

  struct process *holder = START("sleep", "600");
  scratch_write("LCK..adapter", test_format("%10d\n", process_id(holder)));
  assert_false(openers_check_lock_files(scratch_folder(), path, &error));
  assert_contains(error.message,
                  test_format("(process %d), says %s", process_id(holder),
                              scratch_path("LCK..adapter")));
  process_stop(holder, SIGTERM);
  assert_true(openers_check_lock_files(scratch_folder(), path, &error));
  scratch_write("LCK..adapter", "-1\n");
  assert_true(openers_check_lock_files(scratch_folder(), path, &error));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_dropped_setting_is_named),
      TEST(a_lock_file_counts_while_its_process_lives)};
  return RUN_TESTS(tests);
}
