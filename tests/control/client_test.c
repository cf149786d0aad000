/* What the tool can and cannot do through the socket. */
#include "tests/control/site.h"

#include "device/point_sweep.h"

#include <math.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool write_point(const struct site *site, const char *instrument,
                        const char *name, double value,
                        struct write_result *result, struct error *error) {
  struct write_order order = {
      .point = profile_point(site_profile(site, instrument), name, NULL),
      .value = value};
  return client_write(site_client(site, instrument), &order, result, error);
}

static bool run_command(const struct site *site, const char *instrument,
                        const char *name, int argument, enum outcome *outcome,
                        struct error *error) {
  struct pdu reply;
  return client_run(site_client(site, instrument),
                    profile_command(site_profile(site, instrument), name, NULL),
                    argument, &reply, outcome, error);
}

static bool ask(struct client *client, enum table table, uint16_t address,
                uint16_t count, struct error *error) {
  struct request request = request_read((struct span){table, address, count});
  struct pdu reply;
  return client_ask(client, &request, 0, &reply, error);
}

static void reads_points_as_any_device_does(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, NULL);
  struct error error;
  assert_null(client_open(client, "kilm", &error));
  assert_int_equal(error.kind, ERROR_INPUT);
  assert_contains(error.message, "did you mean \"kiln\"");

  struct remote *remote = client_open(client, "kiln", &error);
  assert_non_null(remote);
  assert_string_equal(remote->model, "htceramic");
  assert_string_equal(remote->bus, "main");
  assert_string_equal(remote->time_zone, "UTC");
  assert_int_equal(remote->settings.address, 1);
  assert_true(remote->settings.writable);

  const struct profile *profile = site_profile(site, "kiln");
  const struct point *points[] = {
      profile_point(profile, "measured", NULL),
      profile_point(profile, "password_program", NULL)};
  struct reading readings[2];
  struct device device;
  device_init(&device, &remote->line, profile, &remote->settings);
  device.relay = client_relay;
  device.relay_context = client;
  assert_true(device_read_points(&device, points, 2, readings, &error));
  assert_true(readings[0].value == 23.4);
  assert_true(readings[1].value == 4321);
  assert_int_equal(device.verdict, VERDICT_PASSED);
  device_finish(&device);
}

static void an_exception_comes_back_whole(void **state) {
  (void)state;
  struct error error;
  assert_false(
      ask(site_client(site_start(), "gas"), TABLE_INPUT, 0x7534, 1, &error));
  assert_int_equal(error.kind, ERROR_REFUSED);
  assert_int_equal(error.exception, 2);
  assert_contains(error.message, "exception 0x02");
}

static void writes_and_commands_are_logged(void **state) {
  (void)state;
  struct site *site = site_start();
  struct write_result result;
  struct error error;
  enum outcome outcome;
  assert_true(write_point(site, "kiln", "setpoint1", 20.7, &result, &error));
  assert_int_equal(sim_get(site->sim, "kiln", SIM_HOLDING, 100), 207);
  assert_int_equal(result.outcome, OUTCOME_DONE);
  assert_true(result.sent && result.old_value == 25 &&
              result.new_value == 20.7);
  assert_true(write_point(site, "kiln", "setpoint1", 20.7, &result, &error));
  assert_int_equal(result.outcome, OUTCOME_UNCHANGED);
  assert_false(write_point(site, "kiln", "setpoint1", 3000, &result, &error));
  assert_int_equal(result.outcome, OUTCOME_REFUSED);
  assert_int_equal(error.kind, ERROR_INPUT);
  assert_true(
      write_point(site, "kiln", "password_program", 8765, &result, &error));
  assert_true(run_command(site, "kiln", "start", 7, &outcome, &error));
  assert_int_equal(sim_get(site->sim, "kiln", SIM_HOLDING, 41), 7);
  assert_int_equal(sim_count(site->sim, "kiln", SIM_WRITES), 3);

  WAIT_UNTIL(strstr(site_log(site), "kiln: run start 7"), "the log");
  const char *log = site_log(site);
  assert_contains(log, test_format("kiln: write setpoint1 from 25 °C to 20.7 "
                                   "°C, asked through the socket by uid %u: "
                                   "done\n",
                                   (unsigned)getuid()));
  assert_contains(log, "kiln: write password_program, asked");
  assert_contains(log, "kiln: run start 7, asked");
  assert_lacks(log, "4321");
  assert_lacks(log, "8765");
}

static void sets_the_clock(void **state) {
  (void)state;
  struct site *site = site_start();
  simulator_apply(site->sim, "clock kiln 2001-01-31T10:00");
  struct error error;
  enum outcome outcome;
  const int64_t target_s = 1898510400; /* 2030-02-28 12:00 UTC */
  assert_true(client_set_clock(site_client(site, "kiln"), target_s - time(NULL),
                               &outcome, &error));
  assert_int_equal(outcome, OUTCOME_DONE);
  assert_int_equal(sim_get(site->sim, "kiln", SIM_HOLDING, 500), 2030);
  assert_int_equal(sim_get(site->sim, "kiln", SIM_HOLDING, 501), 2);
  assert_int_equal(sim_get(site->sim, "kiln", SIM_HOLDING, 502), 28);
  WAIT_UNTIL(strstr(site_log(site), "kiln: set the clock from 2001-01-31"),
             "the log");

  assert_false(client_set_clock(site_client(site, "gas"), 0, &outcome, &error));
  assert_int_equal(outcome, OUTCOME_REFUSED);
  assert_contains(error.message, "clock");
}

static void without_writable_nothing_changes_and_no_secret_shows(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, "locked");
  struct write_result result;
  struct error error;
  enum outcome outcome;
  assert_false(write_point(site, "locked", "setpoint1", 30, &result, &error));
  assert_contains(error.message, "set Writable true");
  assert_int_equal(result.outcome, OUTCOME_REFUSED);
  assert_false(
      write_point(site, "locked", "password_program", 1, &result, &error));
  assert_true(isnan(result.old_value) && !result.sent);
  assert_false(run_command(site, "locked", "start", 1, &outcome, &error));
  assert_int_equal(outcome, OUTCOME_REFUSED);
  assert_false(client_set_clock(client, 7200, &outcome, &error));
  assert_false(ask(client, TABLE_HOLDING, 280, 20, &error));
  assert_contains(error.message, "password_program is a secret");
  assert_false(ask(client, TABLE_INPUT, 290, 1, &error));
  assert_int_equal(sim_count(site->sim, "main", SIM_WRITES), 0);

  assert_true(run_command(site, "locked", "echo", 0, &outcome, &error));
}

static void a_wrong_model_hides_the_real_one_s_secrets(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, "wrong");
  struct error error;
  WAIT_UNTIL(strstr(site_log(site), "like the model htceramic"), "the check");
  assert_false(ask(client, TABLE_HOLDING, 290, 1, &error));
  assert_contains(error.message, "password_program");
  assert_true(ask(client, TABLE_HOLDING, 20, 1, &error));
}

static void no_raw_write_and_no_read_that_clears(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, "gas");
  struct error error;
  struct pdu reply;
  struct request reset =
      request_write((struct span){TABLE_COIL, 3, 1}, &(uint16_t){1}, true);
  assert_false(client_ask(client, &reset, 0, &reply, &error));
  assert_false(ask(client, TABLE_COIL, 0, 4, &error));
  assert_false(ask(client, TABLE_HOLDING, 0x9C48, 1, &error));
  struct write_result result;
  assert_false(write_point(site, "gas", "factory_reset", 1, &result, &error));
  assert_int_equal(sim_count(site->sim, "gas", SIM_WRITES), 0);
  assert_int_equal(sim_count(site->sim, "gas", SIM_READ_CLEARS), 0);
}

static const struct series_status *
find_series(const struct instrument_status *status, const char *name) {
  for (size_t i = 0; i < status->series_count; i++)
    if (strcmp(status->series[i].name, name) == 0)
      return &status->series[i];
  test_fail("no series %s", name);
}

static bool is_down(struct client *client, const char *name) {
  struct plant_status status;
  struct error error;
  bool down = client_status(client, name, &status, &error) &&
              status.instruments[0].presence == PRESENCE_DOWN;
  plant_status_finish(&status);
  return down;
}

static void status_has_values_faults_and_doubts(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, NULL);
  simulator_apply(site->sim, "set kiln 20 -22001; fault far_line closed");
  site_await_polls(site);
  WAIT_UNTIL(is_down(client, "far"), "far to be down");

  struct plant_status status;
  struct error error;
  assert_true(client_status(client, NULL, &status, &error));
  assert_int_equal(status.count, 5);
  const struct instrument_status *kiln = &status.instruments[0];
  assert_string_equal(kiln->name, "kiln");
  assert_int_equal(kiln->presence, PRESENCE_UP);
  assert_string_equal(kiln->model_doubt, "");
  assert_true(find_series(kiln, "ambient")->value == 21.5);
  assert_string_equal(find_series(kiln, "ambient")->unit, "°C");
  assert_true(isnan(find_series(kiln, "measured")->value));
  assert_int_equal(find_series(kiln, "measured")->quality, QUALITY_BAD);
  assert_contains(find_series(kiln, "measured")->explanation, "-22001");
  assert_contains(status.instruments[3].model_doubt, "htceramic");

  const struct instrument_status *far = &status.instruments[4];
  assert_contains(far->failure, "127.0.0.1");
  assert_true(isnan(find_series(far, "ambient")->value));
  plant_status_finish(&status);
}

static void connects_again_after_a_restart(void **state) {
  (void)state;
  struct site *site = site_start();
  struct client *client = site_client(site, "kiln");
  struct error error;
  site_stop(site);
  assert_false(file_exists(site->path));
  assert_false(ask(client, TABLE_HOLDING, 20, 1, &error));
  assert_contains(error.message, "set Socket");

  site_start();
  assert_true(ask(client, TABLE_HOLDING, 20, 1, &error));
}

struct pending_write {
  struct client *client;
  struct write_order order;
  struct write_result result;
  struct error error;
};

static void *write_in_thread(void *context) {
  struct pending_write *write = context;
  client_write(write->client, &write->order, &write->result, &write->error);
  return NULL;
}

static void a_write_cut_off_by_a_shutdown_is_unknown(void **state) {
  (void)state;
  struct site *site = site_start();
  struct pending_write write = {
      .client = site_client(site, "far"),
      .order = {.point =
                    profile_point(site_profile(site, "far"), "setpoint1", NULL),
                .value = 30}};
  simulator_apply(site->sim, "fault far drop writes");
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, write_in_thread, &write), 0);
  bool arrived = sim_await(site->sim, "far", SIM_WRITES, 1, TEST_DEADLINE_S);
  site_stop(site);
  pthread_join(thread, NULL);
  assert_true(arrived);
  assert_int_equal(write.result.outcome, OUTCOME_UNKNOWN);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(reads_points_as_any_device_does),
      TEST(an_exception_comes_back_whole),
      TEST(writes_and_commands_are_logged),
      TEST(sets_the_clock),
      TEST(without_writable_nothing_changes_and_no_secret_shows),
      TEST(a_wrong_model_hides_the_real_one_s_secrets),
      TEST(no_raw_write_and_no_read_that_clears),
      TEST(status_has_values_faults_and_doubts),
      TEST(connects_again_after_a_restart),
      TEST(a_write_cut_off_by_a_shutdown_is_unknown),
  };
  return RUN_TESTS(tests);
}
