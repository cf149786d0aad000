#include "tests/support/simulator.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void release_simulator(void *sim) { sim_free(sim); }

static void apply(struct sim *sim, const char *statements) {
  struct error error;
  if (!sim_apply(sim, &error, "%s", statements))
    test_fail("simulator: %s", error.message);
}

struct sim *simulator_start(const char *format, ...) {
  scratch_folder(); /* First, so that it outlasts the symlinks to ptys. */
  struct error error;
  struct sim *sim = sim_new(&error);
  if (!sim)
    test_fail("simulator: %s", error.message);
  test_defer(NULL, release_simulator, sim);

  va_list arguments;
  va_start(arguments, format);
  const char *statements = test_vformat(format, arguments);
  va_end(arguments);
  apply(sim, statements);
  return sim;
}

void simulator_apply(struct sim *sim, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *statements = test_vformat(format, arguments);
  va_end(arguments);
  apply(sim, statements);
}

char *simulator_link(struct sim *sim, const char *line) {
  if (!sim_endpoint(sim, line))
    test_fail("the simulator has no line \"%s\"", line);
  if (sim_port(sim, line) < 0)
    return test_format("Device \"%s\"\n", sim_endpoint(sim, line));
  return test_format("Host \"127.0.0.1\"\nPort %d\n", sim_port(sim, line));
}

void simulator_await_requests(struct sim *sim, const char *name, int count) {
  int64_t so_far = sim_count(sim, name, SIM_REQUESTS);
  if (so_far < 0 ||
      !sim_await(sim, name, SIM_REQUESTS, so_far + count, TEST_DEADLINE_S))
    test_fail("gave up waiting for %d requests to \"%s\"", count, name);
}
