/* conf.d/alerts in real collectd, all files loaded together. */
#include "tests/stack/example.h"
#include "tests/support/support.h"

#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#define KILN "kiln/temperature-measured"
#define GAS "detector/gauge-refrigerant"

static struct collectd *start(struct sim *sim, const char *name,
                              const char *model, const char *more) {
  return collectd_start(
      test_format("%s%s%s%s%s",
                  collectd_one_bus(simulator_link(sim, "bus"),
                                   collectd_instrument(name, model, 1, "")),
                  example_read("alerts/over-temperature.conf"),
                  example_read("alerts/refrigerant-leak.conf"),
                  example_read("alerts/silent-instrument.conf"), more));
}

static void assert_no_okay(struct collectd *collectd, const char *identifier) {
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_OKAY, identifier, ""), 0);
}

static void warns_then_fails_then_clears_as_a_kiln_overheats(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus tcp 0; instrument kiln htceramic 1; set kiln 20 12600");
  struct collectd *collectd = start(sim, "kiln", "htceramic", "");
  collectd_await_notification(collectd, SEEN_WARNING, KILN,
                              "warning threshold of 1250");
  simulator_apply(sim, "set kiln 20 13100");
  collectd_await_notification(collectd, SEEN_FAILURE, KILN,
                              "failure threshold of 1300");
  assert_no_okay(collectd, KILN);
  simulator_apply(sim, "set kiln 20 9000");
  collectd_await_notification(collectd, SEEN_OKAY, KILN, "is 900.0");
}

static void holds_a_named_instrument_to_its_own_limits(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus tcp 0; instrument dryer ht40a 1; set dryer 20 1400");
  collectd_await_notification(start(sim, "dryer", "ht40a", ""), SEEN_FAILURE,
                              "dryer/temperature-measured",
                              "failure threshold of 130.0");
}

static const struct mishap {
  const char *name, *model, *identifier;
  const char *alarm, *threshold;
  const char *mishap, *noticed_on, *notice;
  const char *repair;
} burnt_thermocouple = {"kiln",
                        "htceramic",
                        KILN,
                        "set kiln 20 13100",
                        "failure threshold of 1300",
                        "set kiln 20 -22001",
                        KILN,
                        "-22001",
                        "set kiln 20 9000"},
  silent_kiln = {"kiln",
                 "htceramic",
                 KILN,
                 "set kiln 20 13100",
                 "failure threshold of 1300",
                 "fault kiln dead",
                 "kiln/bool-up",
                 "not answering",
                 "set kiln 20 9000; mend kiln"},
  failed_gas_sensor = {"detector",
                       "il-rg-1",
                       GAS,
                       "set detector input 0x7531 900",
                       "failure threshold of 800",
                       "set detector input 0x7530 0 0",
                       GAS,
                       "sensor fault",
                       "set detector input 0x7530 1 50"};

static void sends_no_okay_until_a_good_value_is_in_range(void **state) {
  const struct mishap *row = *state;
  struct sim *sim = simulator_start("line bus tcp 0; instrument %s %s 1; %s",
                                    row->name, row->model, row->alarm);
  struct collectd *collectd = start(sim, row->name, row->model, "");
  collectd_await_notification(collectd, SEEN_FAILURE, row->identifier,
                              row->threshold);

  simulator_apply(sim, "%s", row->mishap);
  collectd_await_notification(collectd, SEEN_FAILURE, row->noticed_on,
                              row->notice);
  collectd_await_notification(collectd, SEEN_FAILURE, row->identifier,
                              "has not been updated");
  collectd_await_more(collectd, test_format("%s/bool-up", row->name), 3);
  assert_no_okay(collectd, row->identifier);

  simulator_apply(sim, "%s", row->repair);
  collectd_await_notification(collectd, SEEN_OKAY, row->identifier,
                              "within range again");
}

static void warns_of_a_small_leak(void **state) {
  (void)state;
  struct sim *sim = simulator_start("line bus tcp 0; instrument detector "
                                    "il-rg-1 1; set detector input 0x7531 350");
  collectd_await_notification(start(sim, "detector", "il-rg-1", ""),
                              SEEN_WARNING, GAS, "warning threshold of 300");
}

static void fails_while_an_instrument_is_silent(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus tcp 0; instrument kiln ht40a 1; fault kiln dead");
  struct collectd *collectd = start(sim, "kiln", "ht40a", "");
  collectd_await_notification(collectd, SEEN_FAILURE, "kiln/bool-up",
                              "below the failure threshold");
  assert_no_okay(collectd, "kiln/bool-up");
  simulator_apply(sim, "mend kiln");
  collectd_await_notification(collectd, SEEN_OKAY, "kiln/bool-up",
                              "within range again");
}

/* The example, with a mail(1) that writes to `mailbox`. */
static const char *mail_config(const char *mailbox) {
  const char *script =
      scratch_write("notify-mail", example_read("alerts/notify-mail"));
  const char *mail = scratch_write(
      "mail", test_format("#!/bin/sh\necho \"$* $(cat)\" >>'%s'\n", mailbox));
  assert_int_equal(chmod(scratch_folder(), 0755) | chmod(script, 0755) |
                       chmod(mail, 0755) | chmod(mailbox, 0666),
                   0);
  const char *user = geteuid() == 0 ? "nobody" : getpwuid(geteuid())->pw_name;
  return example_adapt(
      example_read("alerts/notify-mail.conf"),
      "\"nobody\" \"/etc/collectd/notify-mail\"",
      test_format("\"%s\" \"/usr/bin/env\" \"-i\" \"PATH=%s:/usr/bin:/bin\" "
                  "\"%s\"",
                  user, scratch_folder(), script));
}

static void mails_a_notification(void **state) {
  (void)state;
  struct sim *sim = simulator_start(
      "line bus tcp 0; instrument kiln ht40a 1; set kiln 20 -22001");
  const char *mailbox = scratch_write("mailbox", "");
  start(sim, "kiln $(id)", "ht40a", mail_config(mailbox));
  WAIT_UNTIL(file_contains(mailbox, "Message: kiln $(id): measured: the "
                                    "sensor has failed (-22001)\n"),
             "the mail");
  assert_contains(file_read(mailbox),
                  "-s FAILURE: kiln $(id) measured on test -- root Time: 2");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(warns_then_fails_then_clears_as_a_kiln_overheats),
      TEST(holds_a_named_instrument_to_its_own_limits),
      TEST_WITH("sends_no_okay_for_a_burnt_thermocouple",
                sends_no_okay_until_a_good_value_is_in_range,
                &burnt_thermocouple),
      TEST_WITH("sends_no_okay_for_a_silent_kiln",
                sends_no_okay_until_a_good_value_is_in_range, &silent_kiln),
      TEST_WITH("sends_no_okay_for_a_failed_gas_sensor",
                sends_no_okay_until_a_good_value_is_in_range,
                &failed_gas_sensor),
      TEST(warns_of_a_small_leak),
      TEST(fails_while_an_instrument_is_silent),
      TEST(mails_a_notification),
  };
  return RUN_TESTS(tests);
}
