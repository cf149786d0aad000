#include "rig.h"

#include <string.h>

#define CERAMIC "line bus pty; instrument kiln htceramic 12"

static void reads_span_holes_up_to_32(void **state) {
  struct rig *rig = rig_start(state, CERAMIC);
  assert_reply(rig, "0C 03 00 13 00 02", "0C 03 04 83 00 00 EA");
  assert_reply(rig, "0C 04 00 14 00 01", "0C 04 02 00 EA");
  assert_int_equal(strlen(rig_ask(rig, "0C 03 00 00 00 20")), 3 * 67 - 1);
  assert_reply(rig, "0C 03 00 00 00 21", "0C 83 03");
  assert_reply(rig, "0C 03 00 00 00 00", "0C 83 03");
  assert_reply(rig, "0C 10 00 64 00 01 02 00 01", "0C 90 01");
}

static void a_bad_crc_gets_exception_1(void **state) {
  struct rig *rig = rig_start(state, CERAMIC);
  assert_frame(rig, "0C 01 00 64 04 20 7F D1", "0C 81 01 10 53");
  rig_frame(rig, "0C 06 00 64 01 C8 00 00");
  assert_holding(rig, "kiln", 100, 250);
}

static void models_differ_by_their_registers(void **state) {
  struct rig *rig = rig_start(
      state, "line bus pty; instrument a ht40a 1; instrument b ht40b 2;"
             "instrument t ht40t 3; instrument c htceramic 4");
  static const struct {
    unsigned address;
    const char *models;
  } marks[] = {{40, "ac"},   {41, "c"},  {205, "b"},  {505, "t"}, {1100, "bt"},
               {1110, "ab"}, {699, "t"}, {4994, "c"}, {4995, ""}};
  for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
    for (const char *model = "abtc"; *model; model++)
      assert_int_equal(sim_get(rig->sim, (char[]){*model, '\0'}, SIM_HOLDING,
                               marks[i].address) >= 0,
                       strchr(marks[i].models, *model) != NULL);
}

static void limits_follow_other_registers(void **state) {
  struct rig *rig = rig_start(state, CERAMIC "; instrument week ht40t 1");
  assert_reply(rig, "0C 06 00 14 00 01", "0C 86 02");
  assert_reply(rig, "0C 06 00 64 03 E9", "0C 86 03");
  assert_reply(rig, "0C 06 07 D1 03 E9", "0C 86 03");
  assert_reply(rig, "0C 06 01 07 2E E0", "0C 06 01 07 2E E0");
  assert_reply(rig, "0C 06 00 64 03 E9", "0C 06 00 64 03 E9");
  assert_holding(rig, "kiln", 21, 1001);
  assert_reply(rig, "0C 06 00 64 FF 9C", "0C 86 03");
  assert_reply(rig, "0C 06 01 06 FF 9C", "0C 06 01 06 FF 9C");
  assert_reply(rig, "0C 06 00 64 FF 9C", "0C 06 00 64 FF 9C");

  assert_reply(rig, "01 06 02 58 01 68", "01 06 02 58 01 68");
  assert_reply(rig, "01 06 02 5A 01 67", "01 86 03");
  assert_reply(rig, "01 06 02 5A 01 68", "01 06 02 5A 01 68");

  assert_reply(rig, "0C 06 00 C9 00 02", "0C 86 03");
  rig_apply(rig, "set kiln 1 1");
  assert_reply(rig, "0C 06 00 C9 00 02", "0C 06 00 C9 00 02");
  assert_reply(rig, "0C 06 00 C8 00 06", "0C 86 03");
}

static void commands_have_their_effects(void **state) {
  struct rig *rig = rig_start(state, CERAMIC "; set kiln 25 1");
  rig_ask(rig, "0C 06 00 3C 00 07");
  assert_reply(rig, "0C 03 00 28 00 03", "0C 03 06 00 01 00 07 00 01");
  assert_holding(rig, "kiln", 51, 0);
  rig_ask(rig, "0C 06 00 3D 00 00");
  assert_holding(rig, "kiln", 40, 1);
  rig_ask(rig, "0C 06 00 3D 00 01");
  assert_holding(rig, "kiln", 40, 0);
  assert_holding(rig, "kiln", 61, 0);
  rig_ask(rig, "0C 06 00 50 00 01");
  assert_holding(rig, "kiln", 25, 0);
  assert_count(rig, "kiln", SIM_COMMANDS, 3);
  assert_count(rig, "kiln", SIM_WRITES, 4);
}

static void the_clock_runs_past_midnight(void **state) {
  struct rig *rig = rig_start(state, "line bus pty; instrument t ht40t 1;"
                                     "clock t 2028-12-31T23:59:30");
  assert_reply(rig, "01 03 01 F4 00 06",
               "01 03 0C 00 1C 00 0C 00 1F 00 17 00 3B 00 07");
  rig_wait(rig, 30000000);
  assert_reply(rig, "01 03 01 F4 00 06",
               "01 03 0C 00 1D 00 01 00 01 00 00 00 00 00 01");
  rig_apply(rig, "clock t 2026-05-05T10:00 stopped");
  rig_wait(rig, 600000000);
  assert_holding(rig, "t", 504, 0);
}

static void an_impossible_date_is_counted_or_refused(void **state) {
  struct rig *rig = rig_start(state, CERAMIC "; clock kiln 2026-01-31T12:00");
  assert_reply(rig, "0C 06 01 F5 00 02", "0C 06 01 F5 00 02");
  rig_ask(rig, "0C 06 01 F6 00 1C");
  assert_count(rig, "kiln", SIM_IMPOSSIBLE_DATES, 1);
  rig_start(state,
            CERAMIC " impossible-date refuse; clock kiln 2026-01-31T12:00");
  assert_reply(rig, "0C 06 01 F5 00 02", "0C 86 03");
  assert_holding(rig, "kiln", 501, 1);
}

static void a_remote_setpoint_lapses(void **state) {
  struct rig *rig =
      rig_start(state, "line bus pty; instrument b ht40b 1; set b 101 1 10");
  rig_ask(rig, "01 06 04 4C 02 00");
  rig_wait(rig, 4900000);
  assert_holding(rig, "b", 21, 522);
  rig_wait(rig, 200000);
  assert_holding(rig, "b", 21, 0xAA10);
  rig_apply(rig, "set b 101 2; set b 255 1");
  rig_ask(rig, "01 06 04 4E 00 28");
  assert_holding(rig, "b", 21, 400);
  rig_wait(rig, 5000000);
  assert_count(rig, "b", SIM_FEED_TIMEOUTS, 2);
  assert_holding(rig, "b", 21, 250);
}

static void the_step_at_the_keypad_ignores_writes(void **state) {
  struct rig *rig = rig_start(state, CERAMIC "; keypad kiln 2 2");
  assert_reply(rig, "0C 06 08 72 00 63", "0C 06 08 72 00 63");
  assert_holding(rig, "kiln", 2162, 10);
  rig_ask(rig, "0C 06 08 68 00 63");
  assert_holding(rig, "kiln", 2152, 99);
  rig_apply(rig, "keypad kiln off");
  rig_ask(rig, "0C 06 08 72 00 63");
  assert_holding(rig, "kiln", 2162, 99);
}

static void the_logger_keeps_500_newest_first(void **state) {
  struct rig *rig =
      rig_start(state, CERAMIC "; logger kiln fill 501 2026-03-01T00:00 1");
  assert_reply(rig, "0C 03 27 10 00 08",
               "0C 03 10 05 DD 09 C5 00 02 07 EA 00 03 00 01 00 08 00 14");
  assert_reply(rig, "0C 03 29 03 00 08",
               "0C 03 10 03 EA 07 D2 00 03 07 EA 00 03 00 01 00 00 00 01");
  assert_reply(rig, "0C 03 27 10 00 07", "");

  rig_apply(rig,
            "logger kiln year 2; after kiln 1 logger-reads logger kiln add");
  assert_memory_equal(rig_ask(rig, "0C 03 27 10 00 08"), "0C 03 10 05 DD", 14);
  assert_reply(rig, "0C 03 27 10 00 08",
               "0C 03 10 05 DE 09 C6 00 03 00 1A 00 03 00 01 00 08 00 15");
  rig_ask(rig, "0C 06 02 D0 00 01");
  assert_reply(rig, "0C 03 27 10 00 08",
               "0C 03 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
  assert_count(rig, "kiln", SIM_LOGGER_READS, 5);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(reads_span_holes_up_to_32),
      RIG_TEST(a_bad_crc_gets_exception_1),
      RIG_TEST(models_differ_by_their_registers),
      RIG_TEST(limits_follow_other_registers),
      RIG_TEST(commands_have_their_effects),
      RIG_TEST(the_clock_runs_past_midnight),
      RIG_TEST(an_impossible_date_is_counted_or_refused),
      RIG_TEST(a_remote_setpoint_lapses),
      RIG_TEST(the_step_at_the_keypad_ignores_writes),
      RIG_TEST(the_logger_keeps_500_newest_first),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
