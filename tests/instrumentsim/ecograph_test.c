#include "rig.h"

#define RECORDER "line bus pty; instrument rec ecograph-t 1"

static void holes_and_other_functions_are_refused(void **state) {
  struct rig *rig = rig_start(state, RECORDER);
  assert_reply(rig, "01 03 00 C8 00 25", "01 83 02");
  assert_reply(rig, "01 03 00 C8 00 79", "01 83 03");
  assert_reply(rig, "01 04 00 C8 00 03", "01 84 01");
  assert_reply(rig, "01 06 04 B0 00 01", "01 86 01");
  assert_reply(rig, "01 10 03 20 00 03 06 00 80 40 F0 00 00", "01 90 02");
  assert_reply(rig, "01 10 00 C9 00 02 04 40 F0 00 00", "01 90 02");
  assert_reply(rig, "01 10 00 C8 00 02 04 00 80 40 F0", "01 90 02");
  assert_frame(rig, "01 03 00 C8 00 03 00 00", "");
}

static void both_precisions_stay_in_step(void **state) {
  struct rig *rig =
      rig_start(state, RECORDER "; set rec 200 channel sine 5 1 9");
  rig_ask(rig, "01 10 14 50 00 05 0A 00 40 40 1E 00 00 00 00 00 00");
  assert_reply(rig, "01 03 00 C8 00 03", "01 03 06 00 40 40 F0 00 00");
  rig_ask(rig, "01 10 00 E9 00 03 06 00 80 40 F0 00 00");
  rig_apply(rig, "set rec 233 status 0x0281");
  assert_reply(rig, "01 03 14 87 00 05",
               "01 03 0A 02 81 40 1E 00 00 00 00 00 00");
}

static void digital_inputs_stay_in_step(void **state) {
  struct rig *rig = rig_start(state, RECORDER);
  rig_ask(rig, "01 10 04 D8 00 01 02 00 09");
  assert_reply(rig, "01 03 04 B0 00 06",
               "01 03 0C 00 01 00 00 00 00 00 01 00 00 00 00");
  rig_ask(rig, "01 10 04 B0 00 02 04 00 00 00 01");
  assert_holding(rig, "rec", 1240, 0x0A);
}

static void a_fed_channel_lapses(void **state) {
  struct rig *rig = rig_start(state, RECORDER " feed-timeout 2");
  rig_ask(rig, "01 10 00 CB 00 03 06 00 80 40 F0 00 00");
  assert_holding(rig, "rec", 203, 0x80);
  rig_wait(rig, 2000000);
  assert_holding(rig, "rec", 5205, 0x04);
  assert_holding(rig, "rec", 200, 0x80);
}

static void tcp_answers_its_own_unit(void **state) {
  struct rig *rig =
      rig_start(state, "line bus tcp 0; instrument rec ecograph-t 7");
  assert_frame(rig, "12 34 00 00 00 06 07 03 0C 50 00 01",
               "12 34 00 00 00 05 07 03 02 00 10");
  assert_frame(rig, "12 35 00 00 00 06 FF 03 0C 50 00 01", "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(holes_and_other_functions_are_refused),
      RIG_TEST(both_precisions_stay_in_step),
      RIG_TEST(digital_inputs_stay_in_step),
      RIG_TEST(a_fed_channel_lapses),
      RIG_TEST(tcp_answers_its_own_unit),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
