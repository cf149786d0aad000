#include "rig.h"

#include "base/text.h"

static void each_table_ends_where_the_manual_does(void **state) {
  static const struct {
    const char *model;
    unsigned last_setting, last_status, hole;
  } tables[] = {{"panelmeter", 0x78, 0x119, 0x79},
                {"counter", 0x49, 0x108, 0x4A},
                {"integrator", 0x40, 0x104, 0x39},
                {"ap21", 0x4F, 0x10E, 0x50},
                {"ap21-program", 0xB0, 0x112, 0xB1},
                {"ap21-equitherm", 0x71, 0x113, 0x72}};
  for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
    char text[128];
    text_format(text, sizeof(text), "line bus pty; instrument ap apoelmos-%s 1",
                tables[i].model);
    struct rig *rig = rig_start(state, text);
    for (unsigned at = 0; at < 0x200; at++) {
      assert_int_equal(sim_get(rig->sim, "ap", SIM_HOLDING, at) >= 0,
                       at <= tables[i].last_setting && at != tables[i].hole);
      assert_int_equal(sim_get(rig->sim, "ap", SIM_INPUT, at) >= 0,
                       at >= 0x100 && at <= tables[i].last_status);
    }
  }
}

static void bytes_follow_the_word_order(void **state) {
  struct rig *rig = rig_start(
      state, "line bus pty; instrument low apoelmos-integrator 1;"
             "instrument high apoelmos-integrator 2 word-order high-first;"
             "instrument odd apoelmos-integrator 3 first-byte high");
  assert_reply(rig, "01 04 01 00 00 02", "01 04 04 00 00 41 AC");
  assert_reply(rig, "01 04 01 04 00 01", "01 04 02 0B 05");
  assert_reply(rig, "02 04 01 00 00 02", "02 04 04 41 AC 00 00");
  assert_reply(rig, "02 04 01 04 00 01", "02 04 02 05 0B");
  assert_reply(rig, "03 04 01 04 00 01", "03 04 02 05 0B");
}

static void limits_and_ranges_are_kept(void **state) {
  struct rig *rig =
      rig_start(state, "line bus pty; instrument ap apoelmos-ap21-equitherm 1");
  assert_reply(rig, "01 03 01 00 00 02", "01 83 02");
  assert_reply(rig, "01 04 00 00 00 02", "01 84 02");
  assert_reply(rig, "01 03 00 00 00 7E", "01 83 03");
  assert_reply(rig, "01 04 01 00 00 79", "01 84 03");
  assert_reply(rig, "01 06 00 01 44 09", "01 86 02");
  assert_reply(rig, "01 10 00 00 00 02 04 80 00 44 09", "01 10 00 00 00 02");
  assert_reply(rig, "01 10 00 00 00 02 04 40 00 46 1C", "01 90 03");
  assert_reply(rig, "01 10 00 00 00 02 04 00 00 7F C0", "01 90 03");
  assert_reply(rig, "01 06 00 48 28 D8", "01 06 00 48 28 D8");
  assert_reply(rig, "01 06 00 48 28 D7", "01 86 03");
  assert_reply(rig, "01 06 00 48 29 00", "01 86 03");
}

static void vendor_functions_belong_to_their_models(void **state) {
  struct rig *rig =
      rig_start(state, "line bus pty; instrument c apoelmos-counter 1;"
                       "instrument i apoelmos-integrator 2");
  assert_reply(rig, "01 39", "01 39");
  assert_reply(rig, "01 04 01 00 00 06",
               "01 04 0C 00 00 41 AC 00 00 00 00 50 00 44 7A");
  assert_reply(rig, "01 40", "01 40");
  assert_reply(rig, "01 04 01 04 00 04", "01 04 08 00 00 00 00 00 00 00 00");
  assert_reply(rig, "02 39", "02 B9 01");
  assert_reply(rig, "02 41 00 00 00 01 02 00 00", "02 C1 01");
  assert_reply(rig, "02 43 01", "02 43 04 43 01 A5 5A");
  assert_reply(rig, "02 45", "02 45 04 45 00 A5 5A");
  assert_reply(rig, "02 08 00 01 00 00", "02 08 00 01 00 00");
  assert_reply(rig, "02 2B 0E 01 02",
               "02 2B 0E 01 01 00 00 01 02 04 31 2E 30 30");
  assert_reply(rig, "02 42 09", "02 42 09");
  assert_reply(rig, "02 40", "");
  assert_reply(rig, "09 40", "09 40");
  assert_count(rig, "bus", SIM_COMMANDS, 5);
}

static void the_clock_is_set_and_runs(void **state) {
  struct rig *rig =
      rig_start(state, "line bus pty; instrument ap apoelmos-ap21-program 1");
  assert_reply(rig, "01 41 00 00 00 04 08 3B 3A 06 17 02 1C 00 1A",
               "01 41 00 00 00 04 3B 3A 06 17 02 1C 00 1A");
  rig_wait(rig, 3000000);
  assert_reply(rig, "01 04 01 0F 00 04", "01 04 08 00 01 07 00 03 01 00 1A");
  assert_reply(rig, "01 41 00 00 00 04 08 00 00 06 17 02 1E 00 1A", "01 C1 03");
  assert_count(rig, "ap", SIM_IMPOSSIBLE_DATES, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(each_table_ends_where_the_manual_does),
      RIG_TEST(bytes_follow_the_word_order),
      RIG_TEST(limits_and_ranges_are_kept),
      RIG_TEST(vendor_functions_belong_to_their_models),
      RIG_TEST(the_clock_is_set_and_runs),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
