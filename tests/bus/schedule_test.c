#include "tests/support/rig.h"

static struct instrument *add_kiln(struct rig *rig, int address,
                                   double interval_s) {
  const char *name = test_format("k%d", address);
  simulator_apply(rig->sim, "instrument %s htceramic %d", name, address);
  struct instrument_settings settings =
      rig_settings(name, "htceramic", address);
  settings.interval_us = (int64_t)(interval_s * 1e6);
  return rig_configure(rig, &settings);
}

static void intervals_do_not_drift(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  simulator_apply(rig->sim, "instrument k htceramic 1");
  struct instrument_settings settings = rig_settings("k", "htceramic", 1);
  settings.interval_us = 10 * SECOND_US;
  settings.points = &(struct point_settings){.point = "measured",
                                             .interval_us = 2 * SECOND_US};
  settings.point_count = 1;
  rig_configure(rig, &settings);
  rig_run(rig, 10);
  rig_forget(rig);
  rig_run(rig, 1);
  int64_t first_us = rig_latest(rig, "k/temperature-measured")->wall_us;
  simulator_apply(rig->sim, "fault k late 0.3 count 20");
  rig_run(rig, 1000);
  assert_int_equal(rig_samples(rig, "k/temperature-measured"), 501);
  assert_int_equal(rig_samples(rig, "k/temperature-setpoint"), 101);
  assert_int_equal(rig_latest(rig, "k/temperature-measured")->wall_us -
                       first_us,
                   1000 * SECOND_US);
  assert_int_equal(rig_latest(rig, "k/temperature-measured")->interval_us,
                   2 * SECOND_US);
  assert_exactly(rig_latest(rig, "bus_bus/derive-missed_periods")->value, 0);
}

/* An HtCeramic takes 197.5 ms at 9600 baud: 4 x 2 + 4 x 0.5 polls a second ask
 * for 1.975 times the bus, so 200 s hold 202 and 51 of them. */
static void an_overloaded_bus_slows_down_evenly_and_says_so_once(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  for (int address = 1; address <= 8; address++)
    add_kiln(rig, address, address <= 4 ? 0.5 : 2);
  rig_run(rig, 30);
  assert_int_equal(rig_logs(rig, "bus bus is overloaded"), 1);
  assert_int_equal(rig_logs(rig, "stretched 1.9"), 1);
  rig_forget(rig);
  rig_run(rig, 200);
  for (int address = 1; address <= 8; address++) {
    const char *name = test_format("k%d/temperature-measured", address);
    assert_in_range(rig_samples(rig, name), address <= 4 ? 198 : 49,
                    address <= 4 ? 206 : 53);
  }
  assert_in_range(rig_latest(rig, "k8/temperature-measured")->interval_us,
                  3900000, 4000000);
  assert_true(rig_latest(rig, "bus_bus/percent-load")->value > 90);
  assert_true(rig_latest(rig, "bus_bus/derive-missed_periods")->value > 800);
  assert_int_equal(rig_logs(rig, ""), 0);
  assert_int_equal(sim_count(rig->sim, "bus", SIM_GAP_VIOLATIONS), 0);
}

struct errand {
  struct rig *rig;
  struct task task;
  unsigned runs;
  int64_t ran_us;
};

static void run_errand(void *context) {
  struct errand *errand = context;
  struct error error;
  errand->runs++;
  errand->ran_us = errand->rig->link->now_us;
  assert_true(
      device_probe(&errand->rig->plant->instruments.at[0]->device, &error));
  if (errand->task.kind == TASK_BACKGROUND)
    bus_schedule(errand->rig->bus, &errand->task, errand->rig->link->now_us);
}

static struct errand *add_errand(struct rig *rig, enum task_kind kind,
                                 int64_t due_us) {
  struct errand *errand = test_allocate(sizeof(*errand));
  *errand = (struct errand){
      .rig = rig, .task = {.kind = kind, .run = run_errand, .context = errand}};
  bus_schedule(rig->bus, &errand->task, due_us);
  return errand;
}

static void urgent_work_goes_between_the_requests_of_a_poll(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  add_kiln(rig, 1, 1);
  rig_run(rig, 3);
  rig_forget(rig);
  add_errand(rig, TASK_URGENT, rig->link->now_us + 10 * MILLISECOND_US);
  rig_run(rig, 0.9);
  struct sim_request requests[4];
  assert_int_equal(sim_journal(rig->sim, "k1", requests, 4), 3);
  assert_int_equal(requests[0].count, 16);
  assert_int_equal(requests[1].count, 1);
  assert_int_equal(requests[2].count, 13);
}

static void background_work_takes_idle_time_only(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  add_kiln(rig, 1, 1);
  rig_run(rig, 3);
  int64_t before_us = rig_latest(rig, "k1/temperature-measured")->wall_us;
  struct errand *errand = add_errand(rig, TASK_BACKGROUND, 0);
  rig_run(rig, 20);
  assert_true(errand->runs > 200);
  /* The poll waits at most for the silence after the last errand. */
  assert_in_range(rig_latest(rig, "k1/temperature-measured")->wall_us -
                      before_us,
                  20 * SECOND_US, 20 * SECOND_US + 50000);
}

static void background_work_never_starves(void **state) {
  (void)state;
  struct rig *rig = rig_new("pty");
  add_kiln(rig, 1, 0.1);
  rig_run(rig, 3);
  struct errand *first = add_errand(rig, TASK_BACKGROUND, rig->link->now_us);
  struct errand *second = add_errand(rig, TASK_BACKGROUND, rig->link->now_us);
  rig_run(rig, 60);
  assert_in_range(first->runs, 12, 16);
  assert_in_range(second->runs, 12, 16);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(intervals_do_not_drift),
      TEST(an_overloaded_bus_slows_down_evenly_and_says_so_once),
      TEST(urgent_work_goes_between_the_requests_of_a_poll),
      TEST(background_work_takes_idle_time_only),
      TEST(background_work_never_starves),
  };
  return RUN_TESTS(tests);
}
