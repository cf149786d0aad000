/* The write path, judged by what the simulator received. */
#include "device/write.h"
#include "tests/support/rig.h"

#include <math.h>

struct bench {
  struct rig *rig;
  struct instrument *instrument;
  struct write_result result;
  struct error error;
};

static struct bench *set_up(const char *model, const char *statements) {
  struct bench *bench = test_allocate(sizeof(*bench));
  bench->rig = rig_new("pty");
  bench->instrument = rig_add(bench->rig, "it", model, 1);
  simulator_apply(bench->rig->sim, "%s", statements);
  rig_prepare(bench->rig);
  return bench;
}

static enum outcome write_value(struct bench *bench, const char *point,
                                double value) {
  struct write_order order = {.point = rig_point(bench->instrument, point),
                              .value = value};
  bench->error.message[0] = '\0';
  device_write(&bench->instrument->device, &order, &bench->result,
               &bench->error);
  return bench->result.outcome;
}

static int word(const struct bench *bench, unsigned address) {
  return sim_get(bench->rig->sim, "it", SIM_HOLDING, address);
}

static int64_t writes(const struct bench *bench) {
  return sim_count(bench->rig->sim, "it", SIM_WRITES);
}

static void assert_never_sent(struct bench *bench, const char *point,
                              double value, const char *reason) {
  int64_t before = writes(bench);
  assert_int_equal(write_value(bench, point, value), OUTCOME_REFUSED);
  assert_contains(bench->error.message, reason);
  assert_int_equal(writes(bench), before);
}

static void rounds_to_the_nearest_step(void **state) {
  (void)state;
  struct bench *bench = set_up("htceramic", "set it 262 -500");
  assert_int_equal(write_value(bench, "setpoint1", 20.7), OUTCOME_DONE);
  assert_int_equal(word(bench, 100), 207);
  assert_exactly(bench->result.old_value, 25);
  assert_int_equal(write_value(bench, "setpoint1", -10), OUTCOME_DONE);
  assert_int_equal(word(bench, 100), 0xFF9C);
  assert_int_equal(write_value(bench, "setpoint1", 20.76), OUTCOME_DONE);
  assert_exactly(bench->result.new_value, 20.8);
  assert_int_equal(write_value(bench, "setpoint1", 20.84), OUTCOME_UNCHANGED);
  assert_int_equal(writes(bench), 3);
}

static void uses_the_scale_in_force_now(void **state) {
  (void)state;
  struct bench *bench =
      set_up("ht40b", "set it 1 1; set it 201 1; set it 252 24990");
  assert_int_equal(write_value(bench, "setpoint1", 2.3), OUTCOME_DONE);
  assert_int_equal(word(bench, 100), 230);
  simulator_apply(bench->rig->sim, "set it 201 2");
  assert_int_equal(write_value(bench, "remote_setpoint", 2.3), OUTCOME_DONE);
  assert_int_equal(word(bench, 1100), 2300);

  simulator_apply(bench->rig->sim, "after it 1 writes set it 201 0");
  assert_int_equal(write_value(bench, "setpoint1", 2.4), OUTCOME_UNKNOWN);
  assert_contains(bench->error.message, "now holds 240");
}

static void refuses_and_never_clamps(void **state) {
  (void)state;
  struct bench *bench = set_up("htceramic", "");
  assert_never_sent(
      bench, "setpoint1", 100.04,
      "100.04 °C is above 100, the limit now set in setpoint_high");
  assert_never_sent(bench, "setpoint1", -0.01, "below 0");
  assert_never_sent(bench, "setpoint1", NAN, "NaN");
  assert_never_sent(bench, "setpoint1", INFINITY, "infinity");
  assert_never_sent(bench, "pid1a_integral", 100, "above 99.9");
  assert_never_sent(bench, "alarm_latch", 0.5, "none of its codes");
  assert_never_sent(bench, "measured", 20, "read-only");
  assert_never_sent(bench, "start", 1, "command");
  assert_never_sent(bench, "password_service", 12345, "the password is above");
  assert_lacks(bench->error.message, "12345");
  simulator_apply(bench->rig->sim, "unset it 263");
  assert_never_sent(bench, "setpoint1", 50, "setpoint_high has no value");

  bench = set_up("ecograph-t", "");
  assert_never_sent(bench, "digital1", 0.7, "neither 0 nor 1");
  assert_never_sent(bench, "digital_inputs", 64, "above 63");
  assert_never_sent(bench, "universal1", 1e39, "does not fit");
}

static void needs_writable_and_the_right_model(void **state) {
  (void)state;
  struct bench *bench = set_up("ht40b", "unset it 205; set it 505 1");
  assert_never_sent(bench, "setpoint1", 30, "205 reads -32000");
  bench = set_up("ht40b", "");
  bench->instrument->device.settings.writable = false;
  assert_never_sent(bench, "setpoint1", 30, "Writable true");
}

static void reads_back(void **state) {
  (void)state;
  struct bench *bench = set_up("htceramic", "keypad it 3 2");
  assert_int_equal(write_value(bench, "program3_step2_time", 90),
                   OUTCOME_REFUSED);
  assert_contains(bench->error.message, "kept 10 min");
  simulator_apply(bench->rig->sim, "fault it exception 3 writes");
  assert_int_equal(write_value(bench, "setpoint1", 30), OUTCOME_REFUSED);
  assert_contains(bench->error.message,
                  "refused 30 °C: exception 0x03 (value out of range)");
}

static void a_lost_reply_is_settled_by_reading_back(void **state) {
  (void)state;
  static const struct {
    const char *fault;
    enum outcome outcome;
    int word;
  } rows[] = {
      {"fault it drop writes", OUTCOME_DONE, 300},
      {"fault it late 0.7 writes", OUTCOME_DONE, 300},
      {"fault it wrong-echo writes", OUTCOME_DONE, 300},
      {"fault it bad-crc writes", OUTCOME_DONE, 300},
      {"fault it dead writes", OUTCOME_REFUSED, 250},
      {"after it 1 writes fault it dead", OUTCOME_UNKNOWN, 300},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct bench *bench = set_up("htceramic", rows[i].fault);
    assert_int_equal(write_value(bench, "setpoint1", 30), rows[i].outcome);
    assert_int_equal(word(bench, 100), rows[i].word);
    assert_int_equal(writes(bench), 1);
  }
}

static enum outcome run(struct bench *bench, const char *name, int argument) {
  struct pdu reply;
  enum outcome outcome;
  device_run(&bench->instrument->device,
             profile_command(bench->instrument->profile, name, NULL), argument,
             &reply, &outcome, &bench->error);
  return outcome;
}

static void a_command_is_never_sent_twice(void **state) {
  (void)state;
  struct bench *bench = set_up("htceramic", "fault it drop writes");
  assert_int_equal(run(bench, "start", 21), OUTCOME_REFUSED);
  assert_int_equal(run(bench, "start", 7), OUTCOME_UNKNOWN);
  assert_int_equal(writes(bench), 1);
  assert_int_equal(word(bench, 41), 7);
}

static void an_echo_never_confirms_a_write(void **state) {
  (void)state;
  struct bench *bench = set_up("ht40b", "");
  assert_int_equal(write_value(bench, "power_limit", 50), OUTCOME_DONE);
  simulator_apply(bench->rig->sim, "fault bus echo; fault it dead");
  assert_int_not_equal(write_value(bench, "power_limit", 60), OUTCOME_DONE);
  assert_int_not_equal(write_value(bench, "setpoint1", 60), OUTCOME_DONE);
  assert_int_not_equal(run(bench, "clear_alarm", 0), OUTCOME_DONE);
  assert_int_not_equal(run(bench, "echo", 0), OUTCOME_DONE);
  assert_contains(bench->error.message, "LocalEcho");

  bench->rig->bus->line.settings.local_echo = true;
  assert_int_not_equal(write_value(bench, "power_limit", 60), OUTCOME_DONE);
  simulator_apply(bench->rig->sim, "mend it");
  virtual_link_advance(bench->rig->link,
                       bench->rig->link->now_us + 20 * SECOND_US);
  assert_int_equal(write_value(bench, "power_limit", 60), OUTCOME_DONE);
}

/* 0x34 holds DP 1 and DP 2, each from 0 to 3. */
static void one_byte_is_read_modified_and_written(void **state) {
  (void)state;
  struct bench *bench = set_up("apoelmos-panelmeter", "set it 0x34 0x0201");
  assert_int_equal(write_value(bench, "decimals1", 3), OUTCOME_DONE);
  assert_int_equal(word(bench, 0x34), 0x0203);
  simulator_apply(bench->rig->sim, "set it 0x34 0x0701; set it 0x77 0x0100");
  assert_never_sent(bench, "decimals1", 3, "FirstByte");
  assert_never_sent(bench, "decimals_virtual", 2, "FirstByte");
}

/* 0x4B holds the kind of programme and GO RUN. */
static void a_setting_never_carries_a_start_with_it(void **state) {
  (void)state;
  struct bench *bench =
      set_up("apoelmos-ap21-program", "set it 0x4B bytes 1 1");
  assert_never_sent(bench, "program_type", 2, "also holds program_run");
  assert_int_equal(write_value(bench, "program_type", 1), OUTCOME_UNCHANGED);
  assert_int_equal(write_value(bench, "program_run", 0), OUTCOME_DONE);
  assert_int_equal(write_value(bench, "program_type", 2), OUTCOME_DONE);
  assert_int_equal(word(bench, 0x4B), 0x0002);
}

/* An Ht40B is an HtCeramic after the replug. */
static void a_reopened_port_gets_no_write_unchecked(void **state) {
  (void)state;
  static const char *const points[] = {"setpoint_low", "power_limit"};
  for (size_t i = 0; i < 2 * ARRAY_SIZE(points); i++) {
    struct bench *bench = set_up("ht40b", "");
    assert_int_equal(write_value(bench, points[i / 2], 1), OUTCOME_DONE);
    rig_forget(bench->rig);
    simulator_apply(bench->rig->sim, "unset it 205; set it 41 1; %sreplug bus",
                    i % 2 ? "after it 1 requests " : "");
    assert_int_equal(write_value(bench, points[i / 2], 2), OUTCOME_REFUSED);
    assert_never_sent(bench, points[i / 2], 2, "205 reads -32000");
    assert_int_equal(sim_count(bench->rig->sim, "it", SIM_WRITES), 0);
  }
}

static void a_float_needs_a_known_word_order(void **state) {
  (void)state;
  struct bench *bench = set_up("apoelmos-ap21", "");
  assert_int_equal(write_value(bench, "setpoint1", 550), OUTCOME_DONE);
  assert_int_equal(word(bench, 0), 0x8000);
  assert_int_equal(word(bench, 1), 0x4409);

  bench = set_up("apoelmos-ap21", "");
  for (unsigned address = 0; address <= 0x4F; address++)
    simulator_apply(bench->rig->sim, "set it %u 0", address);
  assert_never_sent(bench, "setpoint1", 550, "WordOrder");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(rounds_to_the_nearest_step),
      TEST(uses_the_scale_in_force_now),
      TEST(refuses_and_never_clamps),
      TEST(needs_writable_and_the_right_model),
      TEST(reads_back),
      TEST(a_lost_reply_is_settled_by_reading_back),
      TEST(a_command_is_never_sent_twice),
      TEST(an_echo_never_confirms_a_write),
      TEST(one_byte_is_read_modified_and_written),
      TEST(a_setting_never_carries_a_start_with_it),
      TEST(a_reopened_port_gets_no_write_unchecked),
      TEST(a_float_needs_a_known_word_order),
  };
  return RUN_TESTS(tests);
}
