#include "tests/instrumentctl/tool.h"

#define ANY "--device port --address 1 --gap 0 --timeout 2"
#define KILN "--socket control --instrument kiln"

static json_t *row_at(json_t *rows, size_t index) {
  return json_array_get(rows, index);
}

static void shows_each_register_in_every_form(void **state) {
  (void)state;
  struct bench bench = bench_start("plain", 1);
  simulator_apply(bench.sim,
                  "set it input 0xE0 0x42F6 0xE979 0x42F6; set it coil 5 1 0");
  json_t *rows =
      rows_parse(tool_output("raw " ANY " input 0x00E0 3 --format json"));
  assert_int_equal(json_array_size(rows), 3);
  assert_row(row_at(rows, 0), "{'address': 224, 'hex': '0x42F6', 'uint16': "
                              "17142, 'float_high_first': 123.456}");
  assert_row(row_at(rows, 1),
             "{'uint16': 59769, 'int16': -5767, 'float_low_first': 123.456}");
  assert_row(row_at(rows, 2), "{'float_high_first': null, 'note': null}");
  /* The first request after opening is sent twice. */
  assert_int_equal(bench_count(bench, SIM_REQUESTS), 2);

  assert_string_equal(tool_output("raw " ANY " input 224"),
                      "ADDRESS  HEX     UINT16  INT16\n"
                      "    224  0x42F6   17142  17142\n");
  assert_contains(tool_output("raw " ANY " coil 5 2 --format csv"),
                  "\n5,0x0005,,1,,,,\n6,0x0006,,0,,,,\n");
}

static void finds_what_is_there_between_holes(void **state) {
  (void)state;
  struct bench bench = bench_start("plain", 1);
  simulator_apply(
      bench.sim,
      "set it holding 2 7 8; set it holding 9 5; set it holding 65535 4");
  json_t *rows =
      rows_parse(tool_output("raw " ANY " holding 0 11 --format json"));
  assert_row(row_at(rows, 1), "{'uint16': null, 'note': 'refused: exception "
                              "0x02', 'float_high_first': null}");
  assert_row(row_at(rows, 3), "{'uint16': 8, 'float_low_first': null}");
  assert_row(row_at(rows, 9), "{'uint16': 5}");
  assert_contains(tool_output("raw " ANY " holding 65535"), "0x0004");
  tool_refuses(1, "40003 means holding 2", "raw " ANY " holding 40003");
  simulator_apply(bench.sim, "fault it exception 1");
  tool_refuses(1, "another TABLE", "raw " ANY " holding 2 2");
}

static void reads_past_a_limit_that_it_does_not_know(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  json_t *rows =
      rows_parse(tool_output("raw " ANY " holding 0 200 --format json"));
  assert_int_equal(json_array_size(rows), 200);
  assert_row(row_at(rows, 20), "{'uint16': 234}");
  assert_row(row_at(rows, 199), "{'int16': -32000}");
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void says_what_is_wrong(void **state) {
  (void)state;
  tool_refuses(2, "write 0x00E0", "raw " ANY " holding 00E0");
  tool_refuses(2, "use one of: coil, discrete, input, holding",
               "raw " ANY " registers 0");
  tool_refuses(2, "from 1 to 2", "raw " ANY " holding 65534 3");
  tool_refuses(2, "COUNT", "raw " ANY " holding 0 0");
  tool_refuses(2, "--address is missing", "raw --device port holding 0");
  struct bench bench = bench_start("plain", 2);
  tool_refuses(1, "no reply",
               "raw --device port --address 1 --timeout 0.05 holding 0 1000");
  assert_in_range(bench_count(bench, SIM_REQUESTS), 1, 8);
}

static void keeps_off_secrets_and_commands_through_the_socket(void **state) {
  (void)state;
  struct bench bench = bench_start("htceramic", 1);
  simulator_apply(bench.sim, "set it 290 4321; instrument other htceramic 2; "
                             "set other 290 4321; instrument gas il-rg-1 3");
  const char *instruments = test_format(
      "Gap 0\nTimeout 2\n%s%s%s",
      collectd_instrument("kiln", "htceramic", 1, "Writable true\n"),
      collectd_instrument("wrong", "ht40a", 2, "Writable true\n"),
      collectd_instrument("gas", "il-rg-1", 3, "Writable true\n"));
  collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s", scratch_path("control"),
      collectd_bus("bus", simulator_link(bench.sim, "bus"), instruments))));

  json_t *rows =
      rows_parse(tool_output("raw " KILN " holding 20 280 --format json"));
  assert_row(row_at(rows, 0), "{'address': 20, 'uint16': 234}");
  assert_row(row_at(rows, 40),
             "{'uint16': null, 'note': 'not read: the command start'}");
  assert_row(
      row_at(rows, 270),
      "{'uint16': null, 'note': 'not read: the secret password_program'}");
  tool_refuses(1, "password_program", "raw " KILN " input 290");
  tool_refuses(1, "password_program",
               "raw --socket control --instrument wrong holding 290");
  tool("raw --socket control --instrument gas coil 0 8");
  tool_output("raw --socket control --instrument gas holding 0x9C40 16");
  assert_int_equal(sim_count(bench.sim, "gas", SIM_READ_CLEARS), 0);
  assert_int_equal(bench_count(bench, SIM_WRITES), 0);
}

static void reaches_an_instrument_of_a_stock_block(void **state) {
  (void)state;
  struct sim *sim = simulator_start("line bus tcp 0 pacing off; instrument it "
                                    "plain 1; set it holding 0 230 77");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n<Data \"v\">\nRegisterBase 0\nType "
      "voltage\n</Data>\n<Host \"h\">\nAddress \"127.0.0.1\"\nPort %d\n"
      "<Slave 1>\nInstance \"meter\"\nCollect \"v\"\n</Slave>\n</Host>\n",
      scratch_path("control"), sim_port(sim, "bus"))));
  collectd_await_value(collectd, "h/modbus-meter/voltage", 230);
  assert_contains(
      tool_output("raw --socket control --instrument meter holding 1"), " 77 ");
  assert_contains(
      tool_output("read --socket control --instrument meter --format csv"),
      "\nv,230,");
  assert_contains(tool_output("status --socket control --format json"),
                  "\"identifier\": \"h/modbus-meter/voltage\"");
}

static void a_stock_name_is_no_way_round_a_profile(void **state) {
  (void)state;
  struct sim *sim =
      simulator_start("line bus tcp 0 pacing off; instrument it htceramic 1");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "Socket \"%s\"\n%s<Data \"t\">\nRegisterBase 20\nType "
      "gauge\n</Data>\n<Host \"h\">\nAddress \"127.0.0.1\"\nPort %d\n"
      "<Slave 1>\nInstance \"old\"\nCollect \"t\"\n</Slave>\n</Host>\n",
      scratch_path("control"),
      collectd_bus(
          "bus", simulator_link(sim, "bus"),
          collectd_instrument("kiln", "htceramic", 1, "Writable true\n")),
      sim_port(sim, "bus"))));
  collectd_await_value(collectd, "h/modbus-old/gauge", 234);
  assert_contains(
      tool_output("raw --socket control --instrument old holding 20"), " 234 ");
  tool_refuses(1, "the secret password_program",
               "raw --socket control --instrument old holding 290");
  tool_refuses(1, "the command start",
               "raw --socket control --instrument old input 59 2");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(shows_each_register_in_every_form),
      TEST(finds_what_is_there_between_holes),
      TEST(reads_past_a_limit_that_it_does_not_know),
      TEST(says_what_is_wrong),
      TEST(keeps_off_secrets_and_commands_through_the_socket),
      TEST(reaches_an_instrument_of_a_stock_block),
      TEST(a_stock_name_is_no_way_round_a_profile),
  };
  return RUN_TESTS(tests);
}
