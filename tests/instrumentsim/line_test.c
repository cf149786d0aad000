#include "rig.h"

#define READ_SETPOINT "0C 03 00 64 00 01 C4 C8"
#define KILN "; instrument kiln htceramic 12; set kiln 100 456"
#define SETPOINT "0C 03 02 01 C8 95 83"
#define SECOND_KILN "; instrument other ht40a 1"

static void a_reply_takes_both_wire_times_and_the_latency(void **state) {
  static const struct {
    const char *statements;
    int64_t us;
  } lines[] = {
      {"line bus pty" KILN, 20625},
      {"line bus pty baudrate 19200 parity even" KILN, 13594},
      {"line bus rtu-over-tcp 0 baudrate 1200 stop-bits 2 latency 0" KILN,
       137500},
      {"line bus pty pacing off" KILN, 0}};
  for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
    struct rig *rig = rig_start(state, lines[i].statements);
    assert_frame(rig, READ_SETPOINT, SETPOINT);
    assert_in_range(rig->took_us + 1, lines[i].us, lines[i].us + 2);
  }
  struct rig *rig = rig_start(state, "line bus tcp 0 baudrate 9600" KILN);
  rig_frame(rig, "00 01 00 00 00 06 0C 03 00 64 00 01");
  assert_in_range(rig->took_us, 20624, 20626);
}

static const char *ask_again_after(struct rig *rig, int64_t silence_us) {
  rig_frame(rig, READ_SETPOINT);
  rig_wait(rig, silence_us);
  rig_send(rig, READ_SETPOINT);
  return rig_burst(rig);
}

static void each_silence_rule_is_counted(void **state) {
  static const struct {
    const char *statements;
    int64_t gap_us;
  } lines[] = {{"line bus pty" KILN SECOND_KILN, 50000},
               {"line bus pty" KILN, 3645},
               {"line bus pty baudrate 38400" KILN, 1750},
               {"line bus pty baudrate 19200; instrument gas il-rg-1 12", 4000},
               {"line bus pty gap 0.02" KILN SECOND_KILN, 20000}};
  for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
    struct rig *rig = rig_start(state, lines[i].statements);
    ask_again_after(rig, lines[i].gap_us);
    assert_count(rig, "bus", SIM_GAP_VIOLATIONS, 0);
    assert_string_not_equal(ask_again_after(rig, lines[i].gap_us - 1), "");
    assert_count(rig, "bus", SIM_GAP_VIOLATIONS, 1);
  }
  struct rig *rig =
      rig_start(state, "line bus pty in-gap ignore" KILN SECOND_KILN);
  assert_string_equal(ask_again_after(rig, 1000), "");
}

static void a_late_reply_accuses_nobody(void **state) {
  struct rig *rig = rig_start(state, "line bus pty" KILN SECOND_KILN
                                     "; fault kiln late 0.7 count 1");
  ask_again_after(rig, 10);
  assert_count(rig, "bus", SIM_GAP_VIOLATIONS, 0);
}

static void requests_may_come_in_pieces_or_together(void **state) {
  struct rig *rig = rig_start(state, "line bus pty" KILN);
  rig_send(rig, "0C 03 00");
  rig_send(rig, "64 00 01 C4 C8 " READ_SETPOINT);
  assert_string_equal(rig_burst(rig), SETPOINT);
  assert_string_equal(rig_burst(rig), SETPOINT);
  assert_count(rig, "bus", SIM_OVERLAPS, 1);
  rig_send(rig, "0C 03 00");
  rig_wait(rig, 1000);
  assert_frame(rig, READ_SETPOINT, SETPOINT);
}

static void a_broken_tcp_header_ends_the_connection(void **state) {
  struct rig *rig = rig_start(state, "line bus tcp 0" KILN);
  assert_frame(rig, READ_SETPOINT, "");
  assert_true(sim_peer_hung_up(rig->peer));
}

static void the_journal_tells_what_became_of_requests(void **state) {
  struct rig *rig = rig_start(state, "line bus pty" KILN);
  rig_ask(rig, "0C 06 00 64 01 00");
  rig_ask(rig, "05 03 00 14 00 06");
  rig_ask(rig, "0C 06 00 64 4E 20");
  struct sim_request seen[4];
  assert_int_equal(sim_journal(rig->sim, "bus", seen, 4), 3);
  assert_int_equal(seen[0].time_us, 100000);
  assert_int_equal(seen[0].address, 100);
  assert_int_equal(seen[0].data[0], 256);
  assert_int_equal(seen[0].outcome, SIM_APPLIED);
  assert_null(seen[1].instrument);
  assert_int_equal(seen[1].outcome, SIM_IGNORED);
  assert_int_equal(sim_journal(rig->sim, "kiln", seen, 4), 2);
  assert_int_equal(sim_journal(rig->sim, "kiln", seen, 1), 1);
  assert_int_equal(seen[0].outcome, SIM_REFUSED);
  assert_int_equal(seen[0].exception, 3);
  assert_count(rig, "kiln", SIM_EXCEPTIONS, 1);
  assert_count(rig, "nobody", SIM_REQUESTS, -1);

  for (int i = 0; i < SIM_JOURNAL_SIZE; i++)
    rig_frame(rig, "01 03 0C 50 00 01 87 4B");
  assert_int_equal(sim_journal(rig->sim, "kiln", seen, 4), 0);
  rig_apply(rig, "forget");
  assert_int_equal(sim_journal(rig->sim, NULL, seen, 4), 0);
  assert_count(rig, "bus", SIM_REQUESTS, 0);
}

static void a_plain_instrument_has_only_what_is_set(void **state) {
  struct rig *rig = rig_start(
      state,
      "line bus pty; instrument p plain 1; set p 65535 7;"
      "set p input 0 8; set p coil 0 1 0 0 0 0 0 0 0 1; set p discrete 4 0 1");
  assert_reply(rig, "01 01 00 00 00 09", "01 01 02 01 01");
  assert_reply(rig, "01 02 00 04 00 02", "01 02 01 02");
  assert_reply(rig, "01 04 00 00 00 01", "01 04 02 00 08");
  assert_reply(rig, "01 03 00 00 00 01", "01 83 02");
  assert_reply(rig, "01 03 FF FF 00 02", "01 83 02");
  rig_ask(rig, "01 0F 00 00 00 09 02 06 00");
  rig_ask(rig, "01 05 00 07 FF 00");
  assert_reply(rig, "01 01 00 00 00 09", "01 01 02 86 00");
  rig_ask(rig, "01 10 FF FF 00 01 02 12 34");
  assert_reply(rig, "01 03 FF FF 00 01", "01 03 02 12 34");
  assert_reply(rig, "01 10 FF FF 00 01 04 12 34 56 78", "01 90 03");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(a_reply_takes_both_wire_times_and_the_latency),
      RIG_TEST(each_silence_rule_is_counted),
      RIG_TEST(a_late_reply_accuses_nobody),
      RIG_TEST(requests_may_come_in_pieces_or_together),
      RIG_TEST(a_broken_tcp_header_ends_the_connection),
      RIG_TEST(the_journal_tells_what_became_of_requests),
      RIG_TEST(a_plain_instrument_has_only_what_is_set),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
