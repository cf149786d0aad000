/* Stock <Data> and <Host> blocks in a real collectd: what they gain, and how
 * they live beside Bus blocks. stock_comparison_test.c compares the values. */
#include "tests/scenarios/scene.h"

#include <math.h>
#include <string.h>

#define VOLTAGE "plant/modbus-meter/voltage-L1"
#define UP "plant/instrument-meter/bool-up"
#define METER(ID)                                                              \
  "<Slave " #ID ">\nInstance \"meter\"\nCollect \"volts\"\n</Slave>\n"

static char *data(const char *name, const char *type, const char *instance,
                  const char *kind, int base, const char *more) {
  return test_format("<Data \"%s\">\nType \"%s\"\nInstance "
                     "\"%s\"\nRegisterType %s\nRegisterBase %d\n%s\n</Data>\n",
                     name, type, instance, kind, base, more);
}

static char *volts(void) {
  return data("volts", "voltage", "L1", "Float", 0, "");
}

static char *host(const char *name, struct sim *sim, const char *content) {
  if (sim_port(sim, "bus") < 0)
    return test_format("<Host \"%s\">\n%sBaudrate 9600\n%s</Host>\n", name,
                       simulator_link(sim, "bus"), content);
  return test_format(
      "<Host \"%s\">\nAddress \"127.0.0.1\"\nPort %d\n%s</Host>\n", name,
      sim_port(sim, "bus"), content);
}

static struct sim *start_meter(const char *line) {
  return simulator_start("line bus %s pacing off; instrument meter plain 1; "
                         "set meter 0 float32 230.5",
                         line);
}

static char *meter_blocks(struct sim *sim) {
  return test_format("%s%s", volts(), host("plant", sim, METER(1)));
}

/* Each of `blocks` is collected by the slave "meter". */
static struct collectd *start_collecting(struct sim *sim,
                                         const char *const *blocks) {
  const char *all = "", *collect = "";
  for (; *blocks; blocks++) {
    const char *name = strchr(*blocks, '"');
    all = test_format("%s%s", all, *blocks);
    collect =
        test_format("%sCollect %.*s\n", collect, (int)strcspn(name, ">"), name);
  }
  const char *slave =
      test_format("<Slave 1>\nInstance \"meter\"\n%s</Slave>\n", collect);
  return collectd_start(
      collectd_plugin(test_format("%s%s", all, host("plant", sim, slave))));
}

static double requests_after(struct collectd *collectd, size_t polls) {
  return collectd_await_more(collectd, "plant/instrument-meter/total_requests",
                             polls)
      .value;
}

SCENARIO(merges_requests_across_no_address_that_is_not_listed) {
  struct sim *sim = start_meter("tcp 0");
  simulator_apply(sim,
                  "set meter 2 7 8 9 10; fault meter exception 4 address 4");
  struct collectd *collectd = start_collecting(
      sim, WORDS(data("c", "gauge", "c", "Uint16", 5, ""), volts(),
                 data("a", "gauge", "a", "Uint32", 2, ""),
                 data("b", "gauge", "b", "Uint16", 3, "")));
  requests_after(collectd, 6);
  struct seen_values totals =
      collectd_values(collectd, "plant/instrument-meter/total_requests");
  double fewest = INFINITY;
  for (size_t i = 1; i < totals.count; i++)
    fewest = fmin(fewest, fabs(totals.at[i].value - totals.at[i - 1].value));
  assert_true(fewest == 2);
  assert_int_equal(sim_count(sim, "meter", SIM_EXCEPTIONS), 0);
  assert_always(collectd, VOLTAGE, 230.5);
  assert_always(collectd, "plant/modbus-meter/gauge-a", 0x70008);
  assert_always(collectd, "plant/modbus-meter/gauge-b", 8);
  assert_always(collectd, "plant/modbus-meter/gauge-c", 10);
  assert_always(collectd, "plant/instrument-meter/count-model_stock", 1);
  assert_always(collectd, "plant/instrument-meter/count-alarms", 0);
}

SCENARIO(a_value_that_fails_costs_no_neighbour) {
  struct sim *sim = start_meter("tcp 0");
  simulator_apply(sim, "set meter 2 7 8; fault meter exception 4 address 2");
  struct collectd *collectd = start_collecting(
      sim, WORDS(volts(), data("broken", "gauge", "broken", "Uint16", 2, ""),
                 data("word", "gauge", "word", "Uint16", 3, ""),
                 data("past", "gauge", "past", "Uint32", 3, "")));
  collectd_await_notification(collectd, SEEN_WARNING,
                              "plant/modbus-meter/gauge-past",
                              "check RegisterBase");
  collectd_await_notification(collectd, SEEN_WARNING,
                              "plant/modbus-meter/gauge-broken", "");
  collectd_await_value(collectd, "plant/instrument-meter/gauge-past_quality",
                       3);
  collectd_await_value(collectd, VOLTAGE, 230.5);
  collectd_await_value(collectd, "plant/modbus-meter/gauge-word", 8);
  assert_never_published(collectd, "plant/modbus-meter/gauge-past");
}

SCENARIO(counts_as_the_stock_plugin_does) {
  struct sim *sim = start_meter("tcp 0");
  simulator_apply(sim, "set meter 2 float32 -7.9; set meter 4 0xFFFF 0xFFFF "
                       "0xFFFF 0xFFFB; set meter 8 0x0020 0 0 3");
  struct collectd *collectd = start_collecting(
      sim, WORDS(data("a", "derive", "a", "Float", 0, "Scale 10"),
                 data("b", "derive", "b", "Float", 2, "Scale 0.5"),
                 data("c", "derive", "c", "Uint64", 4, ""),
                 data("d", "counter", "d", "Uint64", 8, ""),
                 data("e", "counter", "e", "Float", 2, "")));
  collectd_await_notification(
      collectd, SEEN_WARNING, "plant/modbus-meter/counter-e",
      "hold -7.9, of which the type counter can make no count");
  collectd_await_more(collectd, UP, 2);
  assert_always(collectd, "plant/modbus-meter/derive-a", 2300);
  assert_always(collectd, "plant/modbus-meter/derive-b", -3);
  assert_always(collectd, "plant/modbus-meter/derive-c", -5);
  assert_always(collectd, "plant/modbus-meter/counter-d", 9007199254740996.0);
  assert_never_published(collectd, "plant/modbus-meter/counter-e");
}

SCENARIO(passes_on_what_is_no_number_and_reports_it) {
  struct sim *sim = start_meter("tcp 0");
  struct collectd *collectd =
      collectd_start(collectd_plugin(meter_blocks(sim)));
  collectd_await_value(collectd, VOLTAGE, 230.5);
  assert_never_published(collectd, "plant/instrument-meter/*_quality");
  simulator_apply(sim, "set meter 0 float32 nan");
  collectd_await_value(collectd, VOLTAGE, NAN);
  collectd_await_notification(collectd, SEEN_FAILURE, VOLTAGE,
                              "meter: L1 (volts): ");
  collectd_await_value(collectd, "plant/instrument-meter/gauge-L1_quality", 2);
  collectd_await_value(collectd, "plant/instrument-meter/count-faults", 1);
  simulator_apply(sim, "set meter 0 float32 -inf");
  collectd_await_value(collectd, VOLTAGE, -INFINITY);
  simulator_apply(sim, "set meter 0 float32 231");
  collectd_await_notification(collectd, SEEN_OKAY, VOLTAGE, "cleared");
  collectd_await_value(collectd, "plant/instrument-meter/count-faults", 0);
}

static void fail_the_sensor(struct sim *sim, struct collectd *collectd) {
  simulator_apply(sim, "set meter 0 float32 nan");
  collectd_await_value(collectd, "plant/instrument-meter/gauge-L1_quality", 2);
  collectd_await_more(collectd, UP, 3);
  assert_always(collectd, VOLTAGE, 230.5);
}

SCENARIO(nan_ends_no_threshold_alarm) {
  struct sim *sim = start_meter("tcp 0");
  struct collectd *collectd = collectd_start(test_format(
      "LoadPlugin threshold\n<Plugin threshold>\n<Plugin \"modbus\">\n<Type "
      "\"voltage\">\nFailureMax 100\n</Type>\n</Plugin>\n</Plugin>\n%s",
      collectd_plugin(meter_blocks(sim))));
  collectd_await_notification(collectd, SEEN_FAILURE, VOLTAGE, "threshold");
  fail_the_sensor(sim, collectd);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_OKAY, VOLTAGE, ""), 0);
}

SCENARIO(invalid_values_omit_leaves_nan_out) {
  struct sim *sim = start_meter("tcp 0");
  struct collectd *collectd = collectd_start(collectd_plugin(
      test_format("InvalidValues \"omit\"\n%s", meter_blocks(sim))));
  collectd_await_value(collectd, VOLTAGE, 230.5);
  fail_the_sensor(sim, collectd);
}

SCENARIO(a_condition_survives_a_kill_whatever_the_names) {
  struct sim *sim = start_meter("tcp 0");
  const char *odd = "ha_ll/modbus-it's \xE9/voltage";
  const char *config = collectd_plugin(
      test_format("%s%s", data("volts", "voltage", "", "Float", 0, ""),
                  host("ha/ll", sim,
                       "<Slave 1>\nInstance \"/it's \xE9\"\nCollect "
                       "\"volts\"\n</Slave>\n")));
  simulator_apply(sim, "set meter 0 float32 nan");
  struct collectd *collectd = collectd_start(config);
  collectd_await_notification(collectd, SEEN_FAILURE, odd, "NaN");
  collectd_await_log(collectd, "\"ha/ll\" is \"ha_ll\" in identifiers");
  collectd_kill(collectd);
  simulator_apply(sim, "set meter 0 float32 1");
  collectd = collectd_start(config);
  collectd_await_notification(collectd, SEEN_OKAY, odd, "cleared");
  collectd_await_value(collectd, "ha_ll/instrument-it's \xE9/bool-up", 1);
}

SCENARIO(a_dead_slave_is_reported_and_its_neighbour_goes_on) {
  struct sim *sim = start_meter("pty");
  simulator_apply(
      sim, "instrument off plain 2; set off 0 float32 3; fault off dead");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "%s%s", volts(),
      host("plant", sim,
           "UARTType \"RS485\"\n<Slave 2>\nCollect \"volts\"\n</Slave>\n" METER(
               1)))));
  collectd_await_notification(collectd, SEEN_FAILURE,
                              "plant/instrument-slave_2/bool-up",
                              "not answering at address 2");
  collectd_await_more(collectd, VOLTAGE, 3);
  assert_never_published(collectd, "plant/modbus-slave_2/*");
  assert_always(collectd, VOLTAGE, 230.5);
}

/* Two blocks for one slave, whose replies have one shape. */
SCENARIO(a_late_reply_never_goes_to_another_block_of_the_slave) {
  struct sim *sim = start_meter("pty");
  simulator_apply(sim, "set meter 10 float32 50");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "%s%s%s%s", volts(), data("hertz", "frequency", "", "Float", 10, ""),
      host("plant", sim, METER(1)),
      host("grid", sim, "<Slave 1>\nCollect \"hertz\"\n</Slave>\n"))));
  collectd_await_more(collectd, VOLTAGE, 2);
  simulator_apply(sim, "fault meter late 1.8 address 0 count 1");
  collectd_await_above(collectd, "plant/instrument-meter/errors-timeout", 0);
  collectd_await_more(collectd, VOLTAGE, 3);
  collectd_await_more(collectd, "grid/modbus-slave_1/frequency", 3);
  assert_always(collectd, VOLTAGE, 230.5);
  assert_always(collectd, "grid/modbus-slave_1/frequency", 50);
}

static char *kiln_bus(struct sim *sim, const char *options) {
  simulator_apply(sim, "instrument kiln ht40a 12; set kiln 20 207");
  return collectd_bus(
      "hall", test_format("%s%s", simulator_link(sim, "bus"), options),
      collectd_instrument("kiln", "ht40a", 12, "Collect \"measured\""));
}

static void shares_a_port(void **state) {
  struct sim *sim = start_meter("pty");
  const char *bus = kiln_bus(sim, "Timeout 5\nRetries 2");
  const char *stock = test_format(
      "%s%s%s", volts(), data("t", "temperature", "", "Int16", 20, "Scale 0.1"),
      host(
          "plant", sim,
          METER(1) "<Slave 12>\nInstance \"kiln\"\nCollect \"t\"\n</Slave>\n"));
  struct collectd *collectd = collectd_start(
      test_format("%s<Plugin instrument>\n%s</Plugin>\n",
                  collectd_plugin(*state ? stock : bus), *state ? bus : stock));
  collectd_await_value(collectd, VOLTAGE, 230.5);
  collectd_await_value(collectd, "kiln/temperature-measured", 20.7);
  collectd_await_value(collectd, "plant/modbus-kiln/temperature",
                       20.700000000000003);
  collectd_await_value(collectd, "plant/instrument-kiln/bool-up", 1);
  collectd_await_log(collectd, "call it \"plant_kiln\"");
  collectd_await_more(collectd, "bus_hall/percent-load", 1);
  assert_never_published(collectd, "bus_plant/*");
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);
}

SCENARIO(a_bus_without_instruments_sets_their_link) {
  struct sim *sim = start_meter("tcp 0 latency 0.6");
  const char *bus = collectd_bus(
      "slow", test_format("%sTimeout 10", simulator_link(sim, "bus")), "");
  struct collectd *collectd = collectd_start(
      collectd_plugin(test_format("%s%s", meter_blocks(sim), bus)));
  collectd_await_value(collectd, VOLTAGE, 230.5);
  collectd_await_more(collectd, UP, 1);
  assert_always(collectd, "plant/instrument-meter/errors-timeout", 0);
  assert_contains(collectd_refusal(collectd_plugin(bus)),
                  "<Bus \"slow\">: Instrument is missing");
}

static void refuses_a_bus_with_another(void **state) {
  const char *option = *state;
  struct sim *sim = start_meter(strstr(option, "Framing") ? "tcp 0" : "pty");
  const char *log = collectd_refusal(collectd_plugin(
      test_format("%s%s", meter_blocks(sim), kiln_bus(sim, option))));
  assert_contains(log, test_format("<Host \"plant\">: <Bus \"hall\"> uses the "
                                   "same port with another %.*s",
                                   (int)strcspn(option, " "), option));
}

SCENARIO(a_mistake_drops_its_own_block_with_a_warning) {
  static const char *const warnings[] = {
      "<Data \"kind\"> is left out: RegisterType: unknown value \"Double\"",
      "<Data \"VOLTS\"> is left out: an earlier block has that name",
      "<Data \"typo\"> is left out: unknown type \"voltagee\"",
      "<Slave 1>: a Collect is left out: no usable Data block before it has "
      "the name \"kind\"",
      "Collect \"twin\" is left out: an earlier Collect \"volts\" "
      "publishes " VOLTAGE,
      "<Host \"plant\">: <Slave 2> is left out: unknown option \"Colect\"",
      "<Host \"plant\">: <Slave 0> is left out",
      "<Host \"plant\"> is left out: an earlier block has that name",
      "<Host \"fast\"> is left out: <Host \"plant\"> uses the same port with "
      "another Baudrate",
      "<Host \"mixed\"> is left out: Port goes with Address",
      "<Host \"odd\">: Baudrate 14400 means 9600",
      "<Host \"odd\">: Baudrate is given again",
      "<Host \"plant\">: <Slave 1> is given again"};
  struct sim *sim = start_meter("pty");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "%s%s%s%s%s%s%s%s%s%s", volts(),
      data("kind", "gauge", "", "Double", 0, ""),
      data("VOLTS", "gauge", "", "Int16", 0, ""),
      data("typo", "voltagee", "", "Int16", 0, ""),
      data("twin", "voltage", "L1", "Int16", 0, ""),
      host("plant", sim,
           METER(1) METER(
               0) "<Slave 2>\nColect \"volts\"\n</Slave>\n"
                  "<Slave 1>\nInstance \"meter\"\nCollect \"kind\"\nCollect "
                  "\"typo\"\nCollect \"twin\"\n</Slave>\n"),
      host("plant", sim, METER(3)),
      host("fast", sim, "Baudrate 19200\n" METER(1)),
      host("mixed", sim, "Port 502\n" METER(1)),
      host("odd", sim, "Baudrate 14400\n" METER(1)))));
  for (size_t i = 0; i < ARRAY_SIZE(warnings); i++)
    assert_contains(collectd_log(collectd), warnings[i]);
  collectd_await_value(collectd, "odd/modbus-meter/voltage-L1", 230.5);
  collectd_await_more(collectd, VOLTAGE, 2);
  assert_always(collectd, "*/modbus-*/*", 230.5);
  assert_never_published(collectd, "[fm]*/*/*");
}

SCENARIO(two_slaves_with_one_instance_have_a_health_each) {
  struct sim *sim = start_meter("tcp 0");
  simulator_apply(sim, "instrument other plain 2; fault other exception 0x0B");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "%s%s%s", volts(), data("amps", "current", "L1", "Float", 0, ""),
      host("plant", sim,
           METER(1) "<Slave 2>\nInstance \"meter\"\nCollect "
                    "\"amps\"\n</Slave>\n"))));
  collectd_await_value(collectd, "plant/instrument-plant_meter_2/bool-up", 0);
  collectd_await_more(collectd, UP, 2);
  assert_always(collectd, UP, 1);
}

SCENARIO(a_single_poll_reads_them) {
  struct collectd *collectd =
      collectd_start_with((struct collectd_options){.mode = COLLECTD_READ_ONCE},
                          collectd_plugin(meter_blocks(start_meter("tcp 0"))));
  assert_always(collectd, VOLTAGE, 230.5);
}

SCENARIO(instrumentctl_shows_and_reads_them) {
  struct sim *sim = start_meter("tcp 0");
  const char *tool = INSTRUMENTCTL, *socket = scratch_path("socket");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s%s", socket,
      data("Volts L1", "voltage", "L1", "Float", 0, "Scale 2\nShift -1"),
      host(
          "plant", sim,
          "<Slave 1>\nInstance \"meter\"\nCollect \"volts l1\"\n</Slave>\n"))));
  collectd_await_value(collectd, VOLTAGE, 460);
  struct ending status =
      RUN(tool, "status", "--socket", socket, "--format", "json");
  assert_status(status, 0);
  assert_contains(status.out, VOLTAGE);
  assert_contains(status.out, "460");
  simulator_apply(sim, "set meter 0 float32 100");
  struct ending read = RUN(tool, "read", "--socket", socket, "--instrument",
                           "meter", "volts_l1");
  assert_status(read, 0);
  assert_contains(read.out, "199");
  struct ending dashboard =
      RUN(tool, "dashboard", "--socket", socket, "--backend", "graphite");
  assert_status(dashboard, 0);
  assert_contains(dashboard.out, "plant.modbus-meter.voltage-L1");
  struct ending write = RUN(tool, "write", "--socket", socket, "--instrument",
                            "meter", "volts_l1", "1");
  assert_int_not_equal(write.status, 0);
  assert_int_equal(sim_count(sim, "meter", SIM_WRITES), 0);
}

/* The write plugin comes first, so its init is the first too. */
static char *route_from(struct sim *sim, const char *from) {
  simulator_apply(sim, "instrument rec ecograph-t 5");
  return test_format(
      "LoadPlugin write_instrument\n<Plugin write_instrument>\n<Route "
      "\"feed\">\nFrom \"%s\"\nInstrument \"rec\"\nPoint "
      "\"universal5\"\n</Route>\n</Plugin>\n%s",
      from,
      collectd_plugin(test_format(
          "%s%s", meter_blocks(sim),
          collectd_bus(
              "hall", simulator_link(sim, "bus"),
              collectd_instrument("rec", "ecograph-t", 5,
                                  "Writable true\nCollect \"universal5\"")))));
}

SCENARIO(a_route_carries_their_values_and_their_faults) {
  struct sim *sim = start_meter("tcp 0");
  struct collectd *collectd = collectd_start(route_from(sim, VOLTAGE));
  collectd_await_value(collectd, "rec/gauge-universal5", 230.5);
  simulator_apply(sim, "set meter 0 float32 nan");
  collectd_await_value(collectd, "rec/gauge-universal5_quality", 2);
}

SCENARIO(a_route_cannot_feed_itself_through_a_slave) {
  struct sim *sim = start_meter("tcp 0");
  const char *echo =
      test_format("<Plugin instrument>\n%s%s</Plugin>\n",
                  data("echo", "gauge", "", "Float", 213, ""),
                  host("loop", sim, "<Slave 5>\nCollect \"echo\"\n</Slave>\n"));
  assert_contains(
      collectd_refusal(test_format(
          "%s%s", route_from(sim, "loop/modbus-slave_5/gauge"), echo)),
      "would feed itself");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(merges_requests_across_no_address_that_is_not_listed),
      TEST(a_value_that_fails_costs_no_neighbour),
      TEST(counts_as_the_stock_plugin_does),
      TEST(passes_on_what_is_no_number_and_reports_it),
      TEST(nan_ends_no_threshold_alarm),
      TEST(invalid_values_omit_leaves_nan_out),
      TEST(a_condition_survives_a_kill_whatever_the_names),
      TEST(a_dead_slave_is_reported_and_its_neighbour_goes_on),
      TEST(a_late_reply_never_goes_to_another_block_of_the_slave),
      TEST(a_mistake_drops_its_own_block_with_a_warning),
      TEST(two_slaves_with_one_instance_have_a_health_each),
      TEST(a_single_poll_reads_them),
      TEST(a_bus_without_instruments_sets_their_link),
      TEST(instrumentctl_shows_and_reads_them),
      TEST(a_route_carries_their_values_and_their_faults),
      TEST(a_route_cannot_feed_itself_through_a_slave),
      TEST_WITH("shares a port, Bus first", shares_a_port, NULL),
      TEST_WITH("shares a port, Host first", shares_a_port, "stock first"),
      TEST_WITH("refuses another baud rate", refuses_a_bus_with_another,
                "Baudrate 19200"),
      TEST_WITH("refuses another parity", refuses_a_bus_with_another,
                "Parity \"even\""),
      TEST_WITH("refuses another framing", refuses_a_bus_with_another,
                "Framing \"rtu\""),
  };
  return RUN_TESTS(tests);
}
