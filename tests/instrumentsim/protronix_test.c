#include "rig.h"

#define DETECTOR "line bus pty pacing off; instrument gas il-rg-1 1"

static void limits_and_holes_are_refused(void **state) {
  struct rig *rig = rig_start(state, DETECTOR);
  assert_reply(rig, "01 04 75 38 00 01", "01 04 02 00 16");
  assert_reply(rig, "01 04 75 30 00 09", "01 84 02");
  assert_reply(rig, "01 03 9C 40 00 0E", "01 83 03");
  assert_reply(rig,
               "01 10 9C 42 00 0C 18 00 00 00 00 00 00 00 00 00 00 00 00 00 00 "
               "00 00 00 00 00 00 00 00 00 00",
               "01 90 03");
  assert_reply(rig, "01 02 00 00 00 01", "01 82 01");
  assert_reply(rig, "01 06 9C 44 03 E9", "01 86 03");
  assert_reply(rig, "01 06 9C 41 E1 00", "01 86 03");
  assert_reply(rig, "01 06 9C 41 DA C0", "01 06 9C 41 DA C0");
  assert_reply(rig, "01 05 00 00 00 01", "01 85 03");
}

static void reading_clears_the_command_flags(void **state) {
  struct rig *rig = rig_start(state, DETECTOR "; set gas 0x7530 0x1F");
  rig_ask(rig, "01 05 00 02 FF 00");
  assert_int_equal(rig->took_us, 100000);
  assert_reply(rig, "01 01 00 00 00 02", "01 01 01 00");
  assert_count(rig, "gas", SIM_READ_CLEARS, 0);
  assert_reply(rig, "01 01 00 00 00 04", "01 01 01 04");
  assert_reply(rig, "01 01 00 00 00 04", "01 01 01 00");
  rig_ask(rig, "01 06 9C 4F 00 01");
  assert_reply(rig, "01 04 75 30 00 01", "01 04 02 00 0B");
  assert_reply(rig, "01 03 9C 4F 00 01", "01 03 02 00 01");
  assert_reply(rig, "01 03 9C 4F 00 01", "01 03 02 00 00");
  assert_count(rig, "gas", SIM_READ_CLEARS, 4);
  assert_count(rig, "gas", SIM_COMMANDS, 2);
}

static void a_factory_reset_undoes_a_new_address(void **state) {
  struct rig *rig = rig_start(state, DETECTOR);
  rig_ask(rig, "01 06 9C 40 00 0A");
  assert_reply(rig, "01 03 9C 40 00 01", "");
  assert_reply(rig, "00 06 9C 44 00 64", "");
  assert_reply(rig, "0A 03 9C 44 00 01", "0A 03 02 00 64");
  assert_reply(rig, "0A 05 00 03 FF 00", "0A 05 00 03 FF 00");
  assert_reply(rig, "01 03 9C 44 00 01", "01 03 02 01 2C");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(limits_and_holes_are_refused),
      RIG_TEST(reading_clears_the_command_flags),
      RIG_TEST(a_factory_reset_undoes_a_new_address),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
