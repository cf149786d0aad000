/* Reading through code that is not ours. The registers are those of the
 * Ecograph T manual's examples. */
#include "tests/scenarios/scene.h"

static void read_pymodbus(const char *kind, const char *where,
                          const char *link) {
  const char *script =
      test_format("%s/tests/scenarios/pymodbus_server.py", TEST_SOURCE_DIR);
  process_await_output(START("/usr/bin/python3", script, kind, where,
                             "200=0080,42A4,F1DE", "1240=0024", "3152=0010",
                             "5800=0080,40E0,32CB,C0E1,99A9"),
                       "ready");
  struct collectd *collectd = collectd_start(collectd_one_bus(
      test_format("%s\nTimeout 10", link),
      collectd_instrument("rec", "ecograph-t", 1,
                          "Collect \"universal1\" \"universal1_total\" "
                          "\"digital?\" \"relay*\"")));
  collectd_await_more(collectd, "rec/bool-up", 3);
  assert_always(collectd, "rec/gauge-universal1", 82.4724);
  assert_always(collectd, "rec/gauge-universal1_total", 33174.367295074575);
  assert_always(collectd, "rec/bool-digital[36]", 1);
  assert_always(collectd, "rec/bool-digital[1245]", 0);
  assert_always(collectd, "rec/bool-relay5", 1);
  assert_always(collectd, "rec/errors-*", 0);
}

SCENARIO(reads_pymodbus_over_tcp) {
  const char *port = test_format("%d", loopback_port());
  read_pymodbus("tcp", port, test_format("Host \"127.0.0.1\"\nPort %s", port));
}

SCENARIO(reads_pymodbus_over_udp) {
  const char *port = test_format("%d", loopback_port());
  read_pymodbus(
      "udp", port,
      test_format("Host \"127.0.0.1\"\nPort %s\nFraming \"udp\"", port));
}

SCENARIO(reads_pymodbus_over_ascii_on_tcp) {
  const char *port = test_format("%d", loopback_port());
  read_pymodbus(
      "ascii-over-tcp", port,
      test_format("Host \"127.0.0.1\"\nPort %s\nFraming \"ascii\"", port));
}

static void read_pymodbus_on_ptys(const char *framing) {
  const char *ours = scratch_path("ours"), *theirs = scratch_path("theirs");
  START("socat", test_format("pty,rawer,link=%s", ours),
        test_format("pty,rawer,link=%s", theirs));
  WAIT_UNTIL(file_exists(ours) && file_exists(theirs), "socat's ptys");
  read_pymodbus(framing, theirs,
                test_format("Device \"%s\"\nFraming \"%s\"", ours, framing));
}

SCENARIO(reads_pymodbus_over_rtu) { read_pymodbus_on_ptys("rtu"); }
SCENARIO(reads_pymodbus_over_ascii) { read_pymodbus_on_ptys("ascii"); }

SCENARIO(reads_a_serial_line_through_ser2net) {
  struct sim *sim = simulator_start(
      "line bus pty; instrument kiln htceramic 12; instrument gas il-rg-1 1");
  int port = loopback_port();
  const char *config = scratch_write(
      "ser2net.yaml", test_format("connection: &line\n"
                                  "  accepter: tcp,127.0.0.1,%d\n"
                                  "  connector: serialdev,%s,9600n81,local\n",
                                  port, sim_endpoint(sim, "bus")));
  START("ser2net", "-n", "-u", "-c", config, "-P", scratch_path("pid"));
  struct collectd *collectd = collectd_start(collectd_one_bus(
      test_format("Host \"127.0.0.1\"\nPort %d\nFraming \"rtu\"\nTimeout 10",
                  port),
      test_format("%s%s", collectd_instrument("kiln", "htceramic", 12, ""),
                  collectd_instrument("gas", "il-rg-1", 1, ""))));
  collectd_await_more(collectd, "kiln/temperature-measured", 3);
  collectd_await_more(collectd, "gas/gauge-refrigerant", 1);
  assert_always(collectd, "kiln/temperature-measured", 23.4);
  assert_always(collectd, "gas/gauge-refrigerant", 120);
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_pymodbus_over_tcp),
      TEST(reads_pymodbus_over_rtu),
      TEST(reads_pymodbus_over_udp),
      TEST(reads_pymodbus_over_ascii),
      TEST(reads_pymodbus_over_ascii_on_tcp),
      TEST(reads_a_serial_line_through_ser2net),
  };
  return RUN_TESTS(tests);
}
