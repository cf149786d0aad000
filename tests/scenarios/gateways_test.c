/* The framings and quirks on real ptys and sockets, in the plugin and the tool.
 */
#include "tests/instrumentctl/tool.h"
#include "tests/scenarios/scene.h"

#include <string.h>

#define MEASURED "dev/temperature-measured"

static const char *reach(struct sim *sim) {
  int port = sim_port(sim, "bus");
  return test_format("%s --address 1 --model ht40a --gap 0.002",
                     port < 0
                         ? test_format("--device %s", sim_endpoint(sim, "bus"))
                         : test_format("--host 127.0.0.1 --port %d", port));
}

static const struct {
  const char *line, *faults, *options, *flags;
} links[] = {
    {"pty framing ascii parity even strict on", "",
     "Framing \"ascii\"\nDataBits 7\nParity \"even\"",
     "--framing ascii --data-bits 7 --parity even"},
    {"rtu-over-tcp 0 framing ascii", "", "Framing \"ascii\"",
     "--framing ascii"},
    {"udp 0", "", "Framing \"udp\"", "--framing udp"},
    {"tcp 0",
     "fault bus fixed-unit 0; fault bus zero-transaction; fault bus padded; "
     "fault bus first-only",
     "Quirks \"any-unit\" \"any-transaction\"\nQuirks \"Padding\" "
     "\"reconnect\"",
     "--quirks any-unit,any-transaction,padding,reconnect"},
    {"rtu-over-tcp 0 pacing off", "fault bus closes 0.02", "Framing \"rtu\"",
     "--framing rtu"},
};

SCENARIO(collectd_reads_each_kind_of_link) {
  for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
    struct sim *sim = simulator_start("line bus %s; instrument dev ht40a 1; %s",
                                      links[i].line, links[i].faults);
    struct collectd *collectd = collectd_start_with(
        (struct collectd_options){.folder = test_format("run%zu", i)},
        collectd_one_bus(test_format("%s%s\nTimeout 10",
                                     simulator_link(sim, "bus"),
                                     links[i].options),
                         collectd_instrument("dev", "ht40a", 1, "")));
    collectd_await_more(collectd, MEASURED, 3);
    assert_always(collectd, MEASURED, 23.4);
    assert_always(collectd, "dev/bool-up", 1);
    collectd_stop(collectd);
  }
}

SCENARIO(the_tool_reads_and_writes_each_kind_of_link) {
  for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
    struct sim *sim = simulator_start("line bus %s; instrument dev ht40a 1; %s",
                                      links[i].line, links[i].faults);
    const char *target =
        test_format("%s %s --timeout 10", reach(sim), links[i].flags);
    assert_contains(tool_output("read %s --trace measured", target), "23.4");
    if (strstr(links[i].faults, "closes"))
      continue; /* A write that meets the closing has an unknown outcome. */
    tool_output("write %s --yes setpoint1=50", target);
    assert_int_equal(sim_get(sim, "dev", SIM_HOLDING, 100), 500);
  }
}

SCENARIO(the_tool_names_the_flag_that_helps) {
  static const char *const cases[][2] = {
      {"fixed-unit 0; fault bus zero-transaction",
       "set --quirks any-unit,any-transaction"},
      {"padded", "set --quirks padding"},
      {"first-only", "set --quirks reconnect"},
      {"dead", "check its power, --address and --framing"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    struct sim *sim = simulator_start(
        "line bus tcp 0; instrument dev ht40a 1; fault bus %s", cases[i][0]);
    struct ending ending =
        tool("read %s --retries 0 --timeout 1 measured", reach(sim));
    assert_status(ending, 1);
    assert_contains(ending.err, cases[i][1]);
    assert_null(strstr(ending.err, "wiring"));
  }
}

SCENARIO(options_that_do_not_go_together_are_refused) {
  static const char *const cases[][2] = {
      {"--device none --framing udp",
       "--framing udp does not go with --device"},
      {"--device none --data-bits 7", "--data-bits 7 needs --framing"},
      {"--device none --quirks reconnect", "is for a host"},
      {"--device none --quirks any-transaction", "needs --framing"},
      {"--device none --quirks padding,any-unti", "did you mean \"any-unit\""},
      {"--device none --quirks padding,", "--quirks"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
    tool_refuses(2, cases[i][1], "read %s --address 1 --model ht40a",
                 cases[i][0]);
}

SCENARIO(address_0_is_read_on_tcp_and_never_written) {
  struct sim *sim = simulator_start("line bus tcp 0; instrument dev ht40a 0");
  const char *target = test_format(
      "--host 127.0.0.1 --port %d --address 0 --model ht40a --timeout 10",
      sim_port(sim, "bus"));
  assert_contains(tool_output("read %s measured", target), "23.4");
  assert_int_not_equal(tool("write %s --yes setpoint1=50", target).status, 0);
  assert_int_equal(sim_count(sim, "bus", SIM_WRITES), 0);
  tool_refuses(2, "broadcast", "read %s --framing rtu measured", target);
}

SCENARIO(address_250_is_read_on_a_serial_line) {
  struct sim *sim =
      simulator_start("line bus pty pacing off; instrument dev ht40a 250");
  assert_contains(
      tool_output(
          "read --device %s --address 250 --model ht40a --timeout 10 measured",
          sim_endpoint(sim, "bus")),
      "23.4");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(collectd_reads_each_kind_of_link),
      TEST(the_tool_reads_and_writes_each_kind_of_link),
      TEST(the_tool_names_the_flag_that_helps),
      TEST(options_that_do_not_go_together_are_refused),
      TEST(address_0_is_read_on_tcp_and_never_written),
      TEST(address_250_is_read_on_a_serial_line),
  };
  return RUN_TESTS(tests);
}
