/* How much of its small stack a worker needs at its deepest: feeds within the
 * time-outs of others, one of which finds out what model it is talking to. */
#include "base/thread.h"
#include "tests/support/rig.h"

#include <sys/mman.h>
#include <unistd.h>

#define ZONES 6

struct trial {
  struct rig *rig;
  size_t size, used;
};

/* A page of the stack is resident once it has been used. */
static void measure(struct trial *trial) {
  static unsigned char resident[4096];
  size_t page = (size_t)sysconf(_SC_PAGESIZE);
  pthread_attr_t attributes;
  void *base;
  pthread_getattr_np(pthread_self(), &attributes);
  pthread_attr_getstack(&attributes, &base, &trial->size);
  pthread_attr_destroy(&attributes);
  size_t pages = trial->size / page;
  if (pages > sizeof(resident) || mincore(base, pages * page, resident) != 0)
    return;
  size_t first = 0;
  while (first < pages && !(resident[first] & 1))
    first++;
  trial->used = (pages - first) * page;
}

static void *work(void *context) {
  struct trial *trial = context;
  rig_run(trial->rig, 120);
  measure(trial);
  return NULL;
}

static void add_zone(struct rig *rig, int address, const char *real_model) {
  const char *name = test_format("z%d", address);
  simulator_apply(rig->sim, "instrument %s %s %d", name, real_model, address);
  struct instrument_settings zone = rig_settings(name, "ht40b", address);
  zone.device.writable = true;
  zone.interval_us = 60 * SECOND_US;
  rig_configure(rig, &zone);
  struct route_settings route = route_defaults;
  route.from = (struct route_origin){"test", "instrument", "master",
                                     "temperature", "setpoint"};
  text_format(route.name, NAME_SIZE, "%s", name);
  text_format(route.instrument, NAME_SIZE, "%s", name);
  text_format(route.point, NAME_SIZE, "remote_setpoint");
  struct error error;
  assert_true(route_table_add(rig->plant->routes, &route, &error));
}

static void the_deepest_work_takes_half_of_it_at_most(void **state) {
  (void)state;
  struct trial trial = {.rig = rig_new("pty")};
  rig_add(trial.rig, "master", "htceramic", 99);
  for (int address = 1; address <= ZONES; address++) {
    add_zone(trial.rig, address, address % 2 ? "ht40b" : "apoelmos-ap21");
    simulator_apply(trial.rig->sim, "every %d fault z%d dead count 3",
                    9 + address, address);
  }
  pthread_t thread;
  assert_int_equal(thread_start(&thread, STACK_SMALL, work, &trial), 0);
  pthread_join(thread, NULL);
  print_message("%zu of %zu KiB\n", trial.used / 1024, trial.size / 1024);
  assert_true(sim_count(trial.rig->sim, "z1", SIM_WRITES) > 10);
  assert_true(rig_logs(trial.rig, "does not answer like") +
                  rig_logs(trial.rig, "answers like") >
              0);
  assert_true(trial.size >= SMALL_STACK_BYTES - 4096);
  /* A sanitizer gets a larger one, and clears it. */
  if (trial.size < 2 * SMALL_STACK_BYTES)
    assert_in_range(trial.used, 1, SMALL_STACK_BYTES / 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_deepest_work_takes_half_of_it_at_most)};
  return RUN_TESTS(tests);
}
