/* Writing points of a user's profile, judged by what the simulator received. */
#include "route/route_table.h"
#include "tests/device/own_profile.h"

/* The plugin wants a live point. */
#define SETTINGS                                                               \
  "defaults: {class: setting}\npoints:\n- {name: live, address: 99, class: "   \
  "live}\n"

static void assert_never_sent(struct own *own, const char *name, double value,
                              const char *reason) {
  int64_t before = own_count(own, SIM_WRITES);
  assert_int_equal(own_write(own, name, value), OUTCOME_REFUSED);
  assert_contains(own->error.message, reason);
  assert_int_equal(own_count(own, SIM_WRITES), before);
}

static void writes_at_the_scale_in_force(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS
      "- {name: setpoint, address: 0, scale: {decimals: places}}\n"
      "- {name: fed, address: 5, class: input, scale: {decimals: places}}\n"
      "- {name: places, address: 50, range: [0, 3]}\n",
      "set it 0 0; set it 5 0; set it 50 0");
  assert_int_equal(own_write(own, "setpoint", 50), OUTCOME_DONE);
  assert_int_equal(own_word(own, 0), 50);
  own_apply(own, "set it 50 2; forget");
  assert_int_equal(own_write(own, "fed", 50), OUTCOME_DONE);
  assert_string_equal(own_requests(own), " r50+1 w5+1");
  assert_int_equal(own_word(own, 5), 5000);

  own_apply(own, "after it 2 requests set it 50 1");
  assert_int_equal(own_write(own, "setpoint", 60), OUTCOME_DONE);
  assert_int_equal(own_word(own, 0), 600);
  own_apply(own, "after it 1 writes set it 50 0");
  assert_int_equal(own_write(own, "setpoint", 70), OUTCOME_UNKNOWN);
  assert_contains(own->error.message, "now holds 700");
  own_apply(own, "set it 50 9");
  assert_never_sent(own, "setpoint", 1, "scale is unknown, since places");
  assert_never_sent(own, "fed", 1, "scale is unknown, since places");
}

static void writes_only_the_sign_that_holds(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS "- {name: offset, address: 0, scale: 0.1, negative_if: minus}\n"
               "- {name: minus, address: 1}\n"
               "- {name: sum, address: 2, plus: minus}\n",
      "set it 0 0 1 0");
  assert_int_equal(own_write(own, "offset", -2.5), OUTCOME_DONE);
  assert_int_equal(own_word(own, 0), 25);
  assert_never_sent(own, "offset", 2.5, "another sign than minus");
  assert_never_sent(own, "sum", 1, "read-only");
}

static void leaves_the_rest_of_a_wide_word(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS "- {name: flag, address: 0, encoding: uint32, bit: 18}\n"
               "- {name: field, address: 0, encoding: int32, bits: [14, 17]}\n"
               "- {name: digits, address: 2, encoding: bcd16}\n",
      "set it 0 0x8001 0x0001 0x00FF");
  assert_int_equal(own_write(own, "flag", 1), OUTCOME_DONE);
  assert_string_equal(own_requests(own), " r0+2 w0+2 r0+2");
  assert_int_equal(own_write(own, "field", 11), OUTCOME_DONE);
  assert_int_equal(own_word(own, 0), 0x8006);
  assert_int_equal(own_word(own, 1), 0xC001);
  assert_int_equal(own_write(own, "flag", 1), OUTCOME_UNCHANGED);
  assert_never_sent(own, "field", 16, "does not fit its field of bits");
  assert_int_equal(own_write(own, "digits", 1259), OUTCOME_DONE);
  assert_int_equal(own_word(own, 2), 0x1259);
  assert_never_sent(own, "digits", 10000, "bcd16");
}

static const char block[] = SETTINGS
    "- {address: 10, together: true, points: [\n"
    "   {name: low, address: 0, range: [0, high]}, {name: high, address: 1},\n"
    "   {name: mode, address: 7, bits: [0, 3]}]}\n"
    "- {name: alone, address: 18}\n";

static void a_block_is_read_and_written_whole(void **state) {
  (void)state;
  struct own *own = own_new(block, "set it 10 1 2 3 4 5 6 7 0xF8 9");
  assert_int_equal(own_write(own, "high", 20), OUTCOME_DONE);
  assert_string_equal(own_requests(own), " r10+8 w10+8 r10+8");
  static const int words[] = {1, 20, 3, 4, 5, 6, 7, 0xF8};
  for (unsigned i = 0; i < ARRAY_SIZE(words); i++)
    assert_int_equal(own_word(own, 10 + i), words[i]);
  own_apply(own, "unset it 14");
  assert_int_equal(own_read(own, "low").finding, FINDING_REFUSED);
  assert_never_sent(own, "high", 30, "refuses");
}

static void values_of_a_block_go_in_one_request(void **state) {
  (void)state;
  struct own *own = own_new(block, "set it 10 1 2 3 4 5 6 7 0xF8 9");
  struct write_order order = {
      .point = rig_point(own->instrument, "high"),
      .value = 50,
      .others = {{rig_point(own->instrument, "low"), 40},
                 {rig_point(own->instrument, "mode"), 16}},
      .other_count = 2};
  assert_int_equal(own_order(own, order), OUTCOME_REFUSED);
  assert_contains(own->error.message, "mode: 16 does not fit");
  order.others[1].value = 3;
  assert_int_equal(own_order(own, order), OUTCOME_DONE);
  assert_int_equal(own_count(own, SIM_WRITES), 1);
  assert_true(own_word(own, 10) == 40 && own_word(own, 11) == 50 &&
              own_word(own, 17) == 0xF3);
  assert_int_equal(own_order(own, order), OUTCOME_UNCHANGED);
  order.others[1].point = rig_point(own->instrument, "alone");
  assert_int_equal(own_order(own, order), OUTCOME_REFUSED);
  assert_contains(own->error.message, "alone cannot go in the same request");
}

static void a_block_of_coils_too(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS
      "- {name: 'c{n}', table: coil, address: 0, count: 9, together: true}",
      "set it coil 0 1 0 0 0 0 0 0 0 1");
  assert_int_equal(own_write(own, "c3", 1), OUTCOME_DONE);
  assert_string_equal(own_requests(own), " r0+9 w0+9 r0+9");
  for (unsigned i = 0; i < 9; i++)
    assert_int_equal(sim_get(own->rig->sim, "it", SIM_COIL, i),
                     i == 0 || i == 2 || i == 8);
}

static void never_rounds_onto_a_code(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS
      "- {name: soak, address: 0, range: [0, 99], codes: {0: off, 2: auto}}",
      "set it 0 9");
  assert_never_sent(own, "soak", 0.25, "rounded onto the code \"off\"");
  assert_never_sent(own, "soak", 1.6, "rounded onto the code \"auto\"");
  assert_int_equal(own_write(own, "soak", 0.75), OUTCOME_DONE);
  assert_int_equal(own_write(own, "soak", 0), OUTCOME_DONE);
}

static void another_point_narrows_the_range(void **state) {
  (void)state;
  struct own *own = own_new(
      SETTINGS
      "- {name: input, address: 0, codes: {0: temperature, 1: process}}\n"
      "- {name: sensor, address: 1, codes: {0: none, 1: j/0-20ma, 2: rtd},\n"
      "   range_if: {point: input, equals: 1, range: [0, 1]}}\n",
      "set it 0 1 0");
  assert_never_sent(own, "sensor", 2,
                    "rtd is not possible while input is process; it then takes "
                    "none to j/0-20ma");
  assert_int_equal(own_write(own, "sensor", 1), OUTCOME_DONE);
  own_apply(own, "set it 0 0");
  assert_int_equal(own_write(own, "sensor", 2), OUTCOME_DONE);
}

static void waits_for_a_write_that_shows_late(void **state) {
  (void)state;
  struct own *own = own_new(SETTINGS "- {name: a, address: 0}",
                            "set it 0 1; fault it lagging-write 0.3");
  assert_int_equal(own_write(own, "a", 2), OUTCOME_DONE);
  assert_int_equal(own_count(own, SIM_WRITES), 1);

  own = own_new(SETTINGS "- {name: a, address: 0}",
                "set it 0 1; fault it lagging-write 60");
  int64_t start_us = own->rig->link->now_us;
  assert_int_equal(own_write(own, "a", 2), OUTCOME_REFUSED);
  assert_contains(own->error.message, "kept 1");
  assert_in_range(own->rig->link->now_us - start_us, SECOND_US, 2 * SECOND_US);
  assert_int_equal(own_count(own, SIM_WRITES), 1);
}

struct slow_write {
  struct task task;
  struct instrument *instrument;
  struct write_result result;
};

static void write_setpoint(void *context) {
  struct slow_write *write = context;
  struct write_order order = {
      .point = rig_point(write->instrument, "setpoint1"), .value = 30};
  struct error error;
  device_write(&write->instrument->device, &order, &write->result, &error);
}

/* The zone falls back after a second without a setpoint. */
static void feeds_go_on_meanwhile(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  struct slow_write write = {.instrument =
                                 rig_add(rig, "kiln", "htceramic", 1)};
  rig_add(rig, "zone", "ht40b", 2);
  simulator_apply(rig->sim, "set zone 101 1; set zone 254 1");
  struct route_settings settings = route_defaults;
  text_format(settings.name, NAME_SIZE, "r");
  text_format(settings.instrument, NAME_SIZE, "zone");
  text_format(settings.point, NAME_SIZE, "remote_setpoint");
  struct error error;
  assert_true(route_table_add(rig->plant->routes, &settings, &error));
  rig_run(rig, 1);
  route_offer(rig->plant->routes->routes,
              &(struct offer){.value = 40,
                              .wall_us = line_wall_us(&rig->bus->line),
                              .life_us = 600 * SECOND_US});
  rig_run(rig, 10);

  simulator_apply(rig->sim, "fault kiln lagging-write 60; forget");
  write.task = (struct task){.kind = TASK_URGENT,
                             .run = write_setpoint,
                             .context = &write,
                             .peer = &write.instrument->device.peer};
  bus_schedule(rig->bus, &write.task, 0);
  rig_run(rig, 10);
  assert_true(write.result.sent && write.result.outcome == OUTCOME_REFUSED);
  struct sim_request *requests = test_allocate(400 * sizeof(*requests));
  size_t count = sim_journal(rig->sim, "zone", requests, 400);
  int64_t fed_us = requests[0].time_us;
  for (size_t i = 0; i < count; i++) {
    assert_in_range(requests[i].time_us - fed_us, 0, SECOND_US);
    fed_us = requests[i].write ? requests[i].time_us : fed_us;
  }
  assert_in_range(rig->link->now_us - fed_us, 0, SECOND_US);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(writes_at_the_scale_in_force),
      TEST(writes_only_the_sign_that_holds),
      TEST(leaves_the_rest_of_a_wide_word),
      TEST(a_block_is_read_and_written_whole),
      TEST(values_of_a_block_go_in_one_request),
      TEST(a_block_of_coils_too),
      TEST(never_rounds_onto_a_code),
      TEST(another_point_narrows_the_range),
      TEST(waits_for_a_write_that_shows_late),
      TEST(feeds_go_on_meanwhile),
  };
  return RUN_TESTS(tests);
}
