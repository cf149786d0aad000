/* The ways in which collectd is started, and configurations as people write
 * them. */
#include "tests/scenarios/scene.h"

#include <string.h>

SCENARIO(reads_as_a_daemon) {
  struct scene scene = SCENE(.model = "htceramic", .line = "pty",
                             .collectd.mode = COLLECTD_DAEMON);
  collectd_await_value(scene.collectd, "dev/temperature-measured", 23.4);
  simulator_apply(scene.sim, "set dev 20 -105");
  collectd_await_value(scene.collectd, "dev/temperature-measured", -10.5);
}

SCENARIO(reads_once_with_capital_t) {
  struct scene scene = SCENE(.model = "ecograph-t", .line = "pty",
                             .collectd.mode = COLLECTD_READ_ONCE);
  assert_always(scene.collectd, "dev/gauge-universal1", 21.5);
  assert_always(scene.collectd, "dev/bool-up", 1);
  assert_int_equal(collectd_values(scene.collectd, "dev/bool-relay?").count, 6);
}

SCENARIO(capital_t_reports_an_absent_instrument) {
  struct scene scene =
      SCENE(.model = "ht40a", .statements = "fault dev dead", .timeout_s = 0.1,
            .collectd.mode = COLLECTD_READ_ONCE);
  assert_always(scene.collectd, "dev/bool-up", 0);
  assert_contains(collectd_log(scene.collectd), "dev: not answering");
}

SCENARIO(an_instrument_may_be_off_at_start) {
  struct scene scene = SCENE(.model = "htceramic", .line = "pty",
                             .statements = "fault dev dead", .timeout_s = 0.5);
  scene_await_down(scene, "address 1");
  assert_never_published(scene.collectd, "dev/temperature-*");
  simulator_apply(scene.sim, "mend dev");
  scene_await_recovery(scene);
  assert_always(scene.collectd, "dev/temperature-measured", 23.4);
}

SCENARIO(the_plugin_may_have_no_block) {
  struct collectd *collectd = collectd_start("LoadPlugin instrument");
  collectd_stop(collectd);
  assert_lacks(collectd_log(collectd), "[error]");
}

SCENARIO(several_blocks_share_a_port) {
  struct sim *sim = simulator_start(
      "line bus pty; instrument a ht40a 1; instrument b ht40b 2; set b 20 555");
  const char *link = simulator_link(sim, "bus");
  struct collectd *collectd = collectd_start(test_format(
      "%s%s",
      collectd_plugin(
          collectd_bus("one", link, collectd_instrument("a", "ht40a", 1, ""))),
      collectd_plugin(collectd_bus("two", link,
                                   collectd_instrument("b", "ht40b", 2, "")))));
  collectd_await_more(collectd, "a/temperature-measured", 2);
  collectd_await_more(collectd, "b/temperature-measured", 2);
  assert_always(collectd, "a/temperature-measured", 23.4);
  assert_always(collectd, "b/temperature-measured", 55.5);
  assert_int_equal(sim_count(sim, "bus", SIM_GAP_VIOLATIONS), 0);
}

SCENARIO(letter_case_and_quoted_numbers_do_not_matter) {
  struct sim *sim =
      simulator_start("line bus rtu-over-tcp 0; instrument k htceramic 12");
  struct collectd *collectd = collectd_start(collectd_plugin(test_format(
      "INVALIDVALUES \"NaN\"\n<bus \"b\">\nhost \"127.0.0.1\"\nPORT \"%d\"\n"
      "framing \"RTU\"\ntimeout \"10\"\n<INSTRUMENT \"Kiln\">\n"
      "model \"HtCeramic\"\naddress \"0012\"\ncollect \"MEASURED\"\n"
      "<point \"Measured\">\nscale \"2\"\n</point>\n</INSTRUMENT>\n</bus>",
      sim_port(sim, "bus"))));
  collectd_await_value(collectd, "Kiln/temperature-measured", 46.8);
}

SCENARIO(names_may_be_any_utf8) {
  const char *name = "pec č. 1 — 窯 %s%n žluťoučký kůň úpěl ódy 63 bajty";
  assert_int_equal(strlen(name), 63);
  struct sim *sim =
      simulator_start("line bus tcp 0; instrument k ht40a 1; set k 25 1");
  struct collectd *collectd = collectd_start(collectd_plugin(collectd_bus(
      name, simulator_link(sim, "bus"),
      collectd_instrument(name, "ht40a", 1,
                          test_format("<Point \"measured\">\nName \"%s\"\n"
                                      "</Point>",
                                      name)))));
  collectd_await_value(collectd, test_format("%s/temperature-%s", name, name),
                       23.4);
  collectd_await_value(collectd, test_format("%s/gauge-%s_quality", name, name),
                       0);
  collectd_await_more(collectd, test_format("bus_%s/percent-load", name), 1);
  collectd_await_notification(collectd, SEEN_WARNING,
                              test_format("%s/bool-alarm", name), name);
}

/* A snippet of conf.d, with its one port swapped for the simulator's. */
static const char *snippet(struct sim *sim, const char *name,
                           const char *port) {
  const char *text =
      file_read(test_format("%s/conf.d/%s.conf", TEST_SOURCE_DIR, name));
  const char *at = strstr(text, port);
  assert_non_null(at);
  const char *rest = at + strlen(port);
  assert_lacks(rest, "Device \"");
  assert_lacks(rest, "Host \"");
  return test_format("%.*s%sTimeout 10%s", (int)(at - text), text,
                     simulator_link(sim, name), rest);
}

SCENARIO(the_vendor_snippets_run_together) {
  struct sim *sim = simulator_start(
      "line ht pty; instrument a htceramic 12; instrument b ht40b 2;"
      "line ecograph-t tcp 0; instrument c ecograph-t 1;"
      "line il-rg-1 pty baudrate 19200 parity even; instrument d il-rg-1 1;"
      "line apoelmos pty; instrument e apoelmos-panelmeter 1;"
      "instrument f apoelmos-ap21 2");
  struct collectd *collectd = collectd_start(test_format(
      "Interval 10\n%s%s%s%s", snippet(sim, "ht", "Device \"/dev/ttyUSB0\""),
      snippet(sim, "ecograph-t", "Host \"192.0.2.10\"\n    Port 502"),
      snippet(sim, "il-rg-1", "Device \"/dev/ttyUSB1\""),
      snippet(sim, "apoelmos", "Device \"/dev/ttyUSB2\"")));
  collectd_await_value(collectd, "kiln1/temperature-measured", 23.4);
  collectd_await_value(collectd, "dryer/percent-output1", 42);
  collectd_await_value(collectd, "rec/temperature-oven", 21.5);
  collectd_await_value(collectd, "coldroom/gauge-refrigerant", 120);
  collectd_await_value(collectd, "tank/gauge-level", 21.5);
  collectd_await_value(collectd, "boiler/gauge-setpoint", 110);

  collectd_stop(collectd);
  assert_int_equal(collectd_count_notifications(collectd, SEEN_ANY, "*", ""),
                   0);
  assert_lacks(collectd_log(collectd), "[warning] instrument");
  assert_lacks(collectd_log(collectd), "[error]");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_as_a_daemon),
      TEST(reads_once_with_capital_t),
      TEST(capital_t_reports_an_absent_instrument),
      TEST(an_instrument_may_be_off_at_start),
      TEST(the_plugin_may_have_no_block),
      TEST(several_blocks_share_a_port),
      TEST(letter_case_and_quoted_numbers_do_not_matter),
      TEST(names_may_be_any_utf8),
      TEST(the_vendor_snippets_run_together),
  };
  return RUN_TESTS(tests);
}
