/* Faults of a serial port, on a real pty. */
#include "tests/instrumentctl/tool.h"
#include "tests/scenarios/scene.h"
#include "tools/instrumentsim/pty_settings.h"

#include <fcntl.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

#define MEASURED "dev/temperature-measured"

static const char *adapter(void) {
  return test_format("pty %s pacing off", scratch_path("adapter"));
}

SCENARIO(an_adapter_is_unplugged_and_comes_back) {
  struct scene scene = SCENE(.model = "ht40a", .line = adapter());
  collectd_await_value(scene.collectd, MEASURED, 23.4);
  simulator_apply(scene.sim, "fault bus unplugged");
  scene_await_down(scene, scratch_path("adapter"));
  simulator_apply(scene.sim, "set dev 20 555; mend bus");
  scene_await_recovery(scene);
  collectd_await_value(scene.collectd, MEASURED, 55.5);
}

SCENARIO(an_adapter_is_replugged_at_once) {
  struct scene scene = SCENE(.model = "ht40a", .line = adapter());
  for (int wire = 10; wire <= 30; wire += 10) {
    simulator_apply(scene.sim, "replug bus; set dev 20 %d", wire);
    collectd_await_value(scene.collectd, MEASURED, wire / 10.0);
  }
}

SCENARIO(an_adapter_is_absent_at_start) {
  struct scene scene = SCENE(.model = "ht40a", .line = adapter(),
                             .statements = "fault bus unplugged");
  scene_await_down(scene, "No such file");
  simulator_apply(scene.sim, "mend bus");
  scene_await_recovery(scene);
  assert_always(scene.collectd, MEASURED, 23.4);
}

SCENARIO(a_second_program_is_told_who_has_the_port) {
  struct scene first = SCENE(.model = "ht40a", .line = adapter());
  collectd_await_value(first.collectd, MEASURED, 23.4);
  struct scene second = {
      first.sim,
      collectd_start_with(
          (struct collectd_options){.folder = "second"},
          collectd_one_bus(simulator_link(first.sim, "bus"),
                           collectd_instrument("dev", "ht40a", 1, "")))};
  scene_await_down(second,
                   test_format("(process %d)",
                               process_id(collectd_process(first.collectd))));
  scene_pass_cycles(first, 3);
  assert_always(first.collectd, "dev/errors-*", 0);
  collectd_stop(first.collectd);
  scene_await_recovery(second);
}

static struct process *hold_port(struct sim *sim) {
  struct process *holder =
      START("sh", "-c",
            test_format("exec 3<>%s; echo open; exec sleep 600",
                        sim_endpoint(sim, "bus")));
  process_await_output(holder, "open");
  return holder;
}

SCENARIO(another_opener_is_named_and_stops_the_reads) {
  struct scene scene = SCENE(.model = "ht40a", .line = "pty pacing off");
  collectd_await_value(scene.collectd, MEASURED, 23.4);
  struct process *holder = hold_port(scene.sim);
  scene_await_down(scene, test_format("(process %d)", process_id(holder)));
  collectd_await_value(scene.collectd, "dev/bool-sole_master", 0);
  int64_t requests = sim_count(scene.sim, "bus", SIM_REQUESTS);
  scene_pass_cycles(scene, 3);
  assert_int_equal(sim_count(scene.sim, "bus", SIM_REQUESTS), requests);

  process_stop(holder, SIGTERM);
  simulator_apply(scene.sim, "set dev 20 555");
  collectd_await_value(scene.collectd, MEASURED, 55.5);
  collectd_await_value(scene.collectd, "dev/bool-sole_master", 1);
}

SCENARIO(the_tool_keeps_off_a_port_that_is_open) {
  struct sim *sim = simulator_start("line bus pty; instrument dev ht40a 1");
  struct process *holder = hold_port(sim);
  tool_refuses(1, test_format("(process %d)", process_id(holder)),
               "read --device %s --address 1 --model ht40a",
               sim_endpoint(sim, "bus"));
  assert_int_equal(sim_count(sim, "bus", SIM_REQUESTS), 0);
}

/* Its replies and ours have the same length. */
SCENARIO(the_stock_plugin_on_the_same_port_causes_no_wrong_value) {
  struct sim *sim = simulator_start(
      "line bus pty; instrument dev ht40a 1; set dev 20 9000; set dev 100 250");
  struct collectd *collectd = collectd_start(
      test_format("%s\n"
                  "LoadPlugin modbus\n<Plugin modbus>\n<Data "
                  "\"d\">\nRegisterBase 100\nType gauge\n</Data>\n"
                  "<Host \"stock\">\nDevice \"%s\"\nBaudrate 9600\n<Slave "
                  "1>\nCollect \"d\"\n</Slave>\n</Host>\n</Plugin>\n",
                  collectd_one_bus(simulator_link(sim, "bus"),
                                   collectd_instrument("dev", "ht40a", 1,
                                                       "Collect \"measured\"")),
                  sim_endpoint(sim, "bus")));
  collectd_await_log(collectd, "a second master: the port is in use by another "
                               "plugin, such as modbus, of this");
  collectd_await_value(collectd, "dev/bool-up", 0);
  struct seen_values values = collectd_values(collectd, MEASURED);
  for (size_t i = 0; i < values.count; i++)
    assert_true(values.at[i].value == 900);
  /* The stock plugin never frees its port, which a leak check at exit would
   * report. */
  collectd_kill(collectd);
}

SCENARIO(a_driver_without_rs485_mode_is_named) {
  scene_await_down(
      SCENE(.model = "ht40a", .line = "pty", .bus = "UARTType \"RS485\""),
      "RS-485");
}

SCENARIO(the_port_really_runs_at_56000_baud) {
  struct sim *sim =
      simulator_start("line bus pty baudrate 56000; instrument gas il-rg-1 1");
  int fd = open(sim_endpoint(sim, "bus"), O_RDONLY | O_NOCTTY | O_CLOEXEC);
  struct collectd *collectd = collectd_start(collectd_one_bus(
      test_format("%sBaudrate 56000\nStopBits 2", simulator_link(sim, "bus")),
      collectd_instrument("gas", "il-rg-1", 1, "")));
  collectd_await_value(collectd, "gas/gauge-refrigerant", 120);
  struct pty_settings speed;
  struct termios settings;
  assert_true(sim_pty_settings(fd, &speed));
  assert_int_equal(tcgetattr(fd, &settings), 0);
  close(fd);
  assert_int_equal(speed.baudrate, 56000);
  assert_true(settings.c_cflag & CSTOPB);
}

SCENARIO(a_reply_may_come_in_pieces) {
  struct scene scene =
      SCENE(.model = "ecograph-t", .line = "pty pacing off",
            .statements = "fault dev pieces 32 0.04",
            .instrument = "Collect \"universal?\" \"universal11\"");
  scene_pass_cycles(scene, 3);
  assert_always(scene.collectd, "dev/gauge-universal11", 31.5);
  assert_always(scene.collectd, "dev/errors-*", 0);
}

/* The two requests have replies of the same shape. */
SCENARIO(a_late_reply_is_not_taken_for_the_next) {
  struct scene scene =
      SCENE(.model = "ecograph-t", .line = "pty", .timeout_s = 0.5,
            .instrument = "Collect \"universal1\" \"math1\"");
  for (int late = 0; late < 2; late++) {
    collectd_await_more(scene.collectd, "dev/gauge-math1", 2);
    simulator_apply(scene.sim, "fault dev late 0.7 count 1 address %d",
                    late ? 200 : 1500);
    collectd_await_above(scene.collectd, "dev/errors-timeout", late);
  }
  collectd_await_more(scene.collectd, "dev/gauge-math1", 3);
  assert_always(scene.collectd, "dev/gauge-universal1", 21.5);
  assert_always(scene.collectd, "dev/gauge-math1", 101.5);
}

SCENARIO(a_stray_byte_is_skipped_and_counted) {
  struct scene scene = SCENE(.model = "il-rg-1", .line = "pty",
                             .statements = "fault dev stray 0xFF");
  collectd_await_above(scene.collectd, "dev/errors-stray", 2);
  assert_always(scene.collectd, "dev/gauge-refrigerant", 120);
  assert_int_equal(scene_notifications(scene), 0);
}

SCENARIO(local_echo_is_consumed) {
  struct scene scene =
      SCENE(.model = "ht40a", .line = "pty", .statements = "fault bus echo",
            .bus = "LocalEcho true");
  scene_pass_cycles(scene, 3);
  assert_always(scene.collectd, MEASURED, 23.4);
  assert_always(scene.collectd, "dev/errors-*", 0);
}

SCENARIO(without_the_option_the_error_suggests_it) {
  struct scene scene = SCENE(.model = "ht40a", .line = "pty", .timeout_s = 0.5,
                             .statements = "fault bus echo");
  collectd_await_log(scene.collectd, "LocalEcho");
  collectd_await_above(scene.collectd, "dev/errors-echo", 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(an_adapter_is_unplugged_and_comes_back),
      TEST(an_adapter_is_replugged_at_once),
      TEST(an_adapter_is_absent_at_start),
      TEST(a_second_program_is_told_who_has_the_port),
      TEST(another_opener_is_named_and_stops_the_reads),
      TEST(the_tool_keeps_off_a_port_that_is_open),
      TEST(the_stock_plugin_on_the_same_port_causes_no_wrong_value),
      TEST(a_driver_without_rs485_mode_is_named),
      TEST(the_port_really_runs_at_56000_baud),
      TEST(a_reply_may_come_in_pieces),
      TEST(a_late_reply_is_not_taken_for_the_next),
      TEST(a_stray_byte_is_skipped_and_counted),
      TEST(local_echo_is_consumed),
      TEST(without_the_option_the_error_suggests_it),
  };
  return RUN_TESTS(tests);
}
