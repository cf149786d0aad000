/* The same commands through the real collectd, which goes on polling. */
#include "tests/instrumentctl/backup/bench.h"

#define THROUGH(instrument, ...)                                               \
  RUN(program, __VA_ARGS__, "--socket", scratch_path("s"), "--instrument",     \
      instrument)

static const char *const program = INSTRUMENTCTL;

static struct collectd *start(const struct bench *bench, const char *model,
                              const char *options) {
  const char *bus =
      collectd_bus("bus", simulator_link(bench->sim, "bus"),
                   test_format("Gap 0.005\nTimeout 3\n%s",
                               collectd_instrument("it", model, 1, options)));
  struct collectd *collectd = collectd_start(collectd_plugin(
      test_format("Socket \"%s\"\n%s", scratch_path("s"), bus)));
  collectd_await_value(collectd, "it/temperature-measured", 23.4);
  return collectd;
}

/* The polls that came between the first and last reads of the logger. */
static size_t count_polls_within_logger(const struct bench *bench) {
  enum { LIMIT = 4000 };
  struct sim_request *requests = test_allocate(LIMIT * sizeof(*requests));
  size_t count = sim_journal(bench->sim, "it", requests, LIMIT), polls = 0;
  bool within = false;
  for (size_t i = 0; i < count; i++) {
    unsigned address = requests[i].address;
    within = address == 10000 || (within && address != 10499);
    polls += within && address <= 20 && address + requests[i].count > 20;
  }
  return polls;
}

static void backs_up_restores_and_dumps_while_polling(void **state) {
  (void)state;
  struct bench *bench = bench_new("htceramic", "; set it 290 4321");
  struct collectd *collectd = start(bench, "htceramic", "Writable true\n");
  assert_status(THROUGH("it", "backup", "--secrets", "a.yaml"), 0);
  simulator_apply(bench->sim, "set it 290 1; set it 100 300; set it 2302 77");
  assert_contains(THROUGH("it", "diff", "a.yaml").out, "program3_step1_time");
  assert_status(THROUGH("it", "restore", "--secrets", "--yes", "a.yaml"), 0);
  assert_int_equal(bench_get(bench, 290), 4321);
  assert_int_equal(bench_get(bench, 100), 250);
  assert_int_equal(sim_count(bench->sim, "it", SIM_WRITES), 3);
  collectd_await_log(collectd, "it: write setpoint1 from 30 °C to 25 °C");
  assert_int_equal(collectd_count_log(collectd, "4321 "), 0);

  simulator_apply(bench->sim, "forget");
  assert_contains(THROUGH("it", "dump").out, "instrument it htceramic 1 blank");
  assert_true(count_polls_within_logger(bench) >= 2);
  assert_int_equal(sim_count(bench->sim, "bus", SIM_CONNECTIONS), 0);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_FAILURE, "*", ""), 0);
  collectd_stop(collectd);
  assert_false(file_exists(scratch_path("s")));
}

static void without_writable_it_only_reads(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40a", "; set it 261 4321");
  start(bench, "ht40a", "");
  assert_status(THROUGH("it", "backup", "a.yaml"), 0);
  assert_status(THROUGH("it", "dump"), 0);
  struct ending refused = THROUGH("it", "backup", "--secrets", "b.yaml");
  assert_status(refused, 1);
  assert_contains(refused.err, "Writable true");
  assert_false(file_exists(scratch_path("b.yaml")));

  simulator_apply(bench->sim, "set it 100 300");
  refused = THROUGH("it", "restore", "--yes", "a.yaml");
  assert_status(refused, 1);
  assert_contains(refused.err, "Writable true");
  assert_int_equal(sim_count(bench->sim, "it", SIM_WRITES), 0);
}

static void dumps_an_instrument_whose_model_is_wrong(void **state) {
  (void)state;
  struct bench *bench = bench_new("ht40b", "; set it 270 0x1234");
  start(bench, "ht40a", "");
  assert_contains(THROUGH("it", "backup", "-").err, "like the model ht40b");
  struct ending dump = THROUGH("it", "dump");
  assert_status(dump, 0);
  assert_contains(dump.out, "instrument it ht40b 1 blank");
  assert_lacks(dump.out, "0x1234");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(backs_up_restores_and_dumps_while_polling),
      TEST(without_writable_it_only_reads),
      TEST(dumps_an_instrument_whose_model_is_wrong),
  };
  return RUN_TESTS(tests);
}
