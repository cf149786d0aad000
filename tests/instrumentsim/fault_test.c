#include "rig.h"

#include "base/text.h"

#include <string.h>

#define KILN "; instrument kiln htceramic 12; set kiln 100 456"
#define SERIAL "line bus pty pacing off" KILN
#define NETWORK "line bus tcp 0 pacing off" KILN
#define READ "0C 03 00 64 00 01 C4 C8"
#define VALUE "0C 03 02 01 C8 95 83"
#define TCP_READ "00 07 00 00 00 06 0C 03 00 64 00 01"
#define TCP_VALUE "00 07 00 00 00 05 0C 03 02 01 C8"

static struct rig *start_with(void **state, const char *line,
                              const char *fault) {
  char text[256];
  text_format(text, sizeof(text), "%s; fault kiln %s count 1", line, fault);
  return rig_start(state, text);
}

static void serial_replies_are_spoilt_once(void **state) {
  static const char *const cases[][2] = {
      {"drop", ""},
      {"dead", ""},
      {"bad-crc", "0C 03 02 01 C8 95 7C"},
      {"swapped-crc", "0C 03 02 01 C8 83 95"},
      {"twice 0.1", VALUE " " VALUE},
      {"dozes 1", ""},
      {"truncated 4", "0C 03 02 01"},
      {"stray 0 0xFF", "00 FF " VALUE},
      {"echo", READ " " VALUE}};
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    struct rig *rig = start_with(state, SERIAL, cases[i][0]);
    assert_frame(rig, READ, cases[i][1]);
    assert_frame(rig, READ, VALUE);
  }
}

static void wrong_replies_have_a_good_crc(void **state) {
  static const char *const cases[][3] = {
      {"wrong-unit", "0C 03 00 64 00 01", "0D 03 02 01 C8"},
      {"wrong-function", "0C 03 00 64 00 01", "0C 04 02 01 C8"},
      {"wrong-length", "0C 03 00 64 00 01", "0C 03 04 01 C8 5A 5A"},
      {"wrong-echo", "0C 06 00 64 01 00", "0C 06 00 64 01 01"},
      {"wrong-echo", "0C 03 00 64 00 01", "0C 03 02 01 C8"},
      {"garbled-request", "0C 03 00 64 00 01", "0C 83 01"},
      {"exception 4", "0C 03 00 64 00 01", "0C 83 04"},
      {"refused", "0C 03 00 64 00 01", "0C 83 02"}};
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
    assert_reply(start_with(state, SERIAL, cases[i][0]), cases[i][1],
                 cases[i][2]);
}

static void tcp_replies_are_spoilt_once(void **state) {
  static const char *const cases[][2] = {
      {"zero-transaction", "00 00 00 00 00 05 0C 03 02 01 C8"},
      {"fixed-unit 0", "00 07 00 00 00 05 00 03 02 01 C8"},
      {"padded", "00 07 00 00 00 06 0C 03 02 01 C8 FF"},
      {"wide-registers", "00 07 00 00 00 07 0C 03 04 00 00 01 C8"},
      {"exception-first 5 0.15", "00 07 00 00 00 03 0C 83 05 " TCP_VALUE},
      {"refused count 1; fault kiln long-exception",
       "00 07 00 00 00 04 0C 83 02"},

      {"wrong-transaction", "80 07 00 00 00 05 0C 03 02 01 C8"},
      {"wrong-unit", "00 07 00 00 00 05 0D 03 02 01 C8"},
      {"wrong-length", "00 07 00 00 00 07 0C 03 04 01 C8 5A 5A"},
      {"exception 0x0A", "00 07 00 00 00 03 0C 83 0A"}};
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    struct rig *rig = start_with(state, NETWORK, cases[i][0]);
    assert_frame(rig, TCP_READ, cases[i][1]);
    assert_frame(rig, TCP_READ, TCP_VALUE);
  }
}

static void noise_and_corruption_follow_the_seed(void **state) {
  char first[HEX_SIZE];
  struct rig *rig = rig_start(state, SERIAL "; seed 5; fault bus noise 9");
  text_format(first, sizeof(first), "%s", rig_frame(rig, READ));
  assert_int_equal(strlen(first), 26);
  assert_string_not_equal(rig_frame(rig, READ), first);
  rig_apply(rig, "seed 5");
  assert_frame(rig, READ, first);

  uint8_t good[7], bad[7];
  rig_apply(rig, "mend bus noise; fault bus corrupt");
  hex_parse(VALUE, good);
  assert_int_equal(hex_parse(rig_frame(rig, READ), bad), 7);
  int flipped = 0;
  for (size_t i = 0; i < 7; i++)
    flipped += __builtin_popcount(good[i] ^ bad[i]);
  assert_int_equal(flipped, 1);
}

static void a_late_reply_holds_up_its_own_instrument_only(void **state) {
  struct rig *rig =
      start_with(state, SERIAL "; instrument rec ecograph-t 1", "late 0.7");
  rig_send(rig, READ);
  rig_wait(rig, 500000);
  rig_send(rig, "0C 08 0A 14 1E 28 AB 74");
  rig_send(rig, "01 03 0C 50 00 01 87 4B");
  assert_string_equal(rig_burst(rig), "01 03 02 00 10 B9 88");
  assert_int_equal(rig->now_us, 500000);
  assert_string_equal(rig_burst(rig), VALUE " 0C 08 0A 14 1E 28 AB 74");
  assert_int_equal(rig->now_us, 700000);
}

static void a_slow_device_varies_within_its_bounds(void **state) {
  struct rig *rig = rig_start(state, SERIAL "; fault kiln slow 0.3 0.6");
  int slower = 0;
  for (int i = 0; i < 100; i++) {
    assert_frame(rig, READ, VALUE);
    assert_in_range(rig->took_us, 300000, 600000);
    slower += rig->took_us > 450000;
  }
  assert_in_range(slower, 25, 75);
}

static void replies_come_in_halves_and_pieces(void **state) {
  struct rig *rig = start_with(state, SERIAL, "half 2 0.8");
  rig_send(rig, READ);
  assert_string_equal(rig_burst(rig), "0C 03");
  assert_string_equal(rig_burst(rig), "02 01 C8 95 83");
  assert_int_equal(rig->now_us, 800000);

  start_with(state, NETWORK, "pieces 5 0.016");
  rig_send(rig, TCP_READ);
  assert_string_equal(rig_burst(rig), "00 07 00 00 00");
  assert_string_equal(rig_burst(rig), "05 0C 03 02 01");
  assert_string_equal(rig_burst(rig), "C8");
  assert_int_equal(rig->now_us, 32000);
}

static void only_a_lost_reply_leaves_the_write_applied(void **state) {
  struct rig *rig = start_with(state, SERIAL, "drop writes");
  assert_frame(rig, READ, VALUE);
  assert_reply(rig, "0C 06 00 64 00 01", "");
  assert_holding(rig, "kiln", 100, 1);
  rig_apply(rig, "fault kiln dead");
  assert_reply(rig, "0C 06 00 64 00 02", "");
  rig_apply(rig, "mend kiln; fault kiln ignore-write");
  assert_reply(rig, "0C 06 00 64 00 03", "0C 06 00 64 00 03");
  assert_reply(rig, "0C 03 00 64 00 01", "0C 03 02 00 01");
}

static void filters_choose_the_requests(void **state) {
  struct rig *rig = rig_start(
      state, SERIAL "; fault kiln refused address 22-23 function 3 skip 1");
  assert_reply(rig, "0C 03 00 16 00 01", "0C 03 02 00 D7");
  assert_reply(rig, "0C 03 00 14 00 03", "0C 83 02");
  assert_reply(rig, "0C 03 00 17 00 03", "0C 83 02");
  assert_reply(rig, "0C 03 00 14 00 02", "0C 03 04 00 EA 00 FA");
  assert_reply(rig, "0C 03 00 18 00 01", "0C 03 02 00 01");
  assert_reply(rig, "0C 04 00 16 00 01", "0C 04 02 00 D7");
}

static void a_line_echoes_and_a_gateway_answers_for_nobody(void **state) {
  struct rig *rig = rig_start(state, "line bus pty; fault bus echo");
  assert_frame(rig, READ, READ);
  rig_apply(rig, "send bus 0xFF 0");
  assert_string_equal(rig_burst(rig), "FF 00");
  rig_start(state, "line bus tcp 0; fault bus exception 0x0B");
  assert_frame(rig, TCP_READ, "00 07 00 00 00 03 0C 83 0B");
}

static void the_scale_changes_between_two_requests(void **state) {
  struct rig *rig =
      rig_start(state, SERIAL "; after kiln 2 requests set kiln 201 1");
  assert_reply(rig, "0C 03 00 C9 00 01", "0C 03 02 00 00");
  rig_apply(rig, "forget");
  assert_reply(rig, "0C 03 00 C9 00 01", "0C 03 02 00 00");
  assert_reply(rig, "0C 03 00 C9 00 01", "0C 03 02 00 01");
  assert_frame(rig, READ, VALUE);
}

static void reconnect(struct rig *rig) {
  sim_peer_close(rig->peer);
  rig->peer = sim_peer_open(rig->sim, "bus", rig->now_us);
}

static void connections_fail_in_simulated_time(void **state) {
  struct rig *rig = rig_start(state, NETWORK "; fault bus one-client");
  assert_null(sim_peer_open(rig->sim, "bus", 0));
  rig_apply(rig, "fault bus half-open; fault bus slow-start 1");
  assert_frame(rig, TCP_READ, "");
  assert_false(sim_peer_hung_up(rig->peer));
  reconnect(rig);
  assert_frame(rig, TCP_READ, "");
  rig_wait(rig, 800000);
  assert_frame(rig, TCP_READ, TCP_VALUE);
  rig_apply(rig, "fault bus closed");
  assert_true(sim_peer_hung_up(rig->peer));
  reconnect(rig);
  assert_null(rig->peer);
  rig_apply(rig, "mend bus");
  reconnect(rig);
  assert_frame(rig, TCP_READ, TCP_VALUE);
  assert_count(rig, "bus", SIM_CONNECTIONS, 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(serial_replies_are_spoilt_once),
      RIG_TEST(wrong_replies_have_a_good_crc),
      RIG_TEST(tcp_replies_are_spoilt_once),
      RIG_TEST(noise_and_corruption_follow_the_seed),
      RIG_TEST(a_late_reply_holds_up_its_own_instrument_only),
      RIG_TEST(a_slow_device_varies_within_its_bounds),
      RIG_TEST(replies_come_in_halves_and_pieces),
      RIG_TEST(only_a_lost_reply_leaves_the_write_applied),
      RIG_TEST(filters_choose_the_requests),
      RIG_TEST(a_line_echoes_and_a_gateway_answers_for_nobody),
      RIG_TEST(the_scale_changes_between_two_requests),
      RIG_TEST(connections_fail_in_simulated_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
