/* Faults of a connection or a gateway, on real sockets. */
#include "tests/scenarios/scene.h"

#define LIGHT "dev/gauge-light"

static int64_t connections(struct scene scene) {
  return sim_count(scene.sim, "bus", SIM_CONNECTIONS);
}

static void a_half_open_connection_is_replaced(void **state) {
  struct scene scene =
      SCENE(.model = "il-rg-1", .line = *state, .timeout_s = 0.5);
  collectd_await_value(scene.collectd, LIGHT, 410);
  simulator_apply(scene.sim, "fault bus half-open; set dev input 0x7533 7");
  collectd_await_value(scene.collectd, LIGHT, 7);
  assert_true(connections(scene) >= 2);
}

SCENARIO(a_server_is_restarted) {
  struct scene scene = SCENE(.model = "il-rg-1");
  collectd_await_value(scene.collectd, LIGHT, 410);
  simulator_apply(scene.sim, "fault bus closed");
  scene_await_down(scene, "127.0.0.1");
  simulator_apply(scene.sim, "mend bus");
  scene_await_recovery(scene);
}

SCENARIO(a_gateway_for_one_client_serves_every_block) {
  struct sim *sim =
      simulator_start("line bus tcp 0; instrument gas il-rg-1 1;"
                      "instrument rec ecograph-t 2; fault bus one-client");
  const char *link = test_format("%sTimeout 10", simulator_link(sim, "bus"));
  struct collectd *collectd = collectd_start(test_format(
      "%s%sLoadPlugin write_instrument\n<Plugin write_instrument>\n"
      "<Route \"r\">\nFrom \"test/instrument-gas/gauge-light\"\n"
      "Instrument \"rec\"\nPoint \"universal5\"\n</Route>\n</Plugin>",
      collectd_plugin(collectd_bus(
          "one", link, collectd_instrument("gas", "il-rg-1", 1, ""))),
      collectd_plugin(collectd_bus(
          "two", link,
          collectd_instrument("rec", "ecograph-t", 2, "Writable true")))));
  collectd_await_value(collectd, "rec/gauge-universal5", 410);
  assert_int_equal(sim_count(sim, "bus", SIM_CONNECTIONS), 1);
}

SCENARIO(connect_delay_waits_out_a_slow_start) {
  struct scene scene =
      SCENE(.model = "il-rg-1", .statements = "fault bus slow-start 1",
            .bus = "ConnectDelay 3");
  collectd_await_value(scene.collectd, LIGHT, 410);
  scene_pass_cycles(scene, 1);
  assert_always(scene.collectd, "dev/errors-*", 0);
  assert_int_equal(connections(scene), 1);
  assert_int_equal(scene_notifications(scene), 0);
}

/* The exception, and what it means. */
static void a_gateway_error_keeps_the_socket(void **state) {
  const char *const *words = *state;
  struct scene scene = SCENE(.model = "il-rg-1");
  collectd_await_value(scene.collectd, LIGHT, 410);
  simulator_apply(scene.sim, "fault bus exception %s", words[0]);
  assert_string_equal(scene_await_down(scene, words[1]).code, words[0]);
  collectd_await_above(scene.collectd, "dev/errors-gateway", 3);
  simulator_apply(scene.sim, "mend bus");
  scene_await_recovery(scene);
  assert_int_equal(connections(scene), 1);
}

static void a_reply_may_come_byte_by_byte(void **state) {
  struct scene scene = SCENE(.model = "il-rg-1", .line = *state,
                             .statements = "fault dev pieces 1 0.005");
  scene_pass_cycles(scene, 3);
  assert_always(scene.collectd, LIGHT, 410);
  assert_always(scene.collectd, "dev/errors-*", 0);
}

SCENARIO(reads_over_ipv6) {
  struct sim *sim = simulator_start("seed 1");
  struct error error;
  if (!sim_apply(sim, &error, "line bus tcp [::1]:0; instrument dev il-rg-1 1"))
    skip();
  struct collectd *collectd = collectd_start(collectd_one_bus(
      test_format("Host \"::1\"\nPort %d", sim_port(sim, "bus")),
      collectd_instrument("dev", "il-rg-1", 1, "")));
  collectd_await_value(collectd, LIGHT, 410);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_WITH("half_open_tcp", a_half_open_connection_is_replaced, "tcp 0"),
      TEST_WITH("half_open_rtu_over_tcp", a_half_open_connection_is_replaced,
                "rtu-over-tcp 0"),
      TEST(a_server_is_restarted),
      TEST(a_gateway_for_one_client_serves_every_block),
      TEST(connect_delay_waits_out_a_slow_start),
      TEST_WITH("gateway_without_a_path", a_gateway_error_keeps_the_socket,
                WORDS("0x0A", "path")),
      TEST_WITH("gateway_without_a_reply", a_gateway_error_keeps_the_socket,
                WORDS("0x0B", "does not answer")),
      TEST_WITH("tcp_byte_by_byte", a_reply_may_come_byte_by_byte, "tcp 0"),
      TEST_WITH("rtu_over_tcp_byte_by_byte", a_reply_may_come_byte_by_byte,
                "rtu-over-tcp 0"),
      TEST(reads_over_ipv6),
  };
  return RUN_TESTS(tests);
}
