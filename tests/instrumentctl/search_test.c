/* scan --search on a line that works at one baud rate only. A pty keeps the
 * rate that its user sets, but no parity. */
#include "tests/instrumentctl/tool.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SEARCH "scan --device wire --search --timeout 0.3 --gap 0"

/* Between the tool's pty and the simulator's. At another rate a request is
 * answered by noise, and a reply is lost. */
struct wire {
  int tool_fd, held_fd, sim_fd;
  unsigned baudrate;
  atomic_bool ending;
  pthread_t thread;
};

static bool is_in_tune(const struct wire *wire) {
  struct termios2 settings;
  return ioctl(wire->tool_fd, TCGETS2, &settings) == 0 &&
         settings.c_ospeed == wire->baudrate;
}

static bool send_bytes(int fd, const uint8_t *bytes, ssize_t count) {
  return count > 0 && write(fd, bytes, (size_t)count) == count;
}

static void *carry(void *context) {
  static const uint8_t noise[] = {0x00, 0xF8, 0x80, 0xFE, 0x78};
  struct wire *wire = context;
  while (!wire->ending) {
    struct pollfd ends[] = {{.fd = wire->tool_fd, .events = POLLIN},
                            {.fd = wire->sim_fd, .events = POLLIN}};
    uint8_t bytes[256];
    poll(ends, ARRAY_SIZE(ends), 20);
    if (ends[0].revents & POLLIN) {
      ssize_t count = read(wire->tool_fd, bytes, sizeof(bytes));
      if (is_in_tune(wire))
        send_bytes(wire->sim_fd, bytes, count);
      else
        send_bytes(wire->tool_fd, noise, sizeof(noise));
    }
    if (ends[1].revents & POLLIN) {
      ssize_t count = read(wire->sim_fd, bytes, sizeof(bytes));
      if (is_in_tune(wire))
        send_bytes(wire->tool_fd, bytes, count);
    }
  }
  return NULL;
}

static void wire_stop(void *context) {
  struct wire *wire = context;
  wire->ending = true;
  pthread_join(wire->thread, NULL);
  close(wire->tool_fd);
  close(wire->held_fd);
  close(wire->sim_fd);
}

static void wire_start(unsigned baudrate) {
  const int flags = O_RDWR | O_NOCTTY | O_CLOEXEC;
  struct wire *wire = test_allocate(sizeof(*wire));
  char path[64];
  wire->baudrate = baudrate;
  wire->tool_fd = posix_openpt(flags);
  assert_int_equal(unlockpt(wire->tool_fd), 0);
  assert_int_equal(ptsname_r(wire->tool_fd, path, sizeof(path)), 0);
  assert_int_equal(symlink(path, scratch_path("wire")), 0);
  wire->held_fd = open(path, flags); /* or it hangs up between settings */
  wire->sim_fd = open(scratch_path("port"), flags);
  assert_true(wire->held_fd >= 0 && wire->sim_fd >= 0);
  assert_int_equal(pthread_create(&wire->thread, NULL, carry, wire), 0);
  test_defer(NULL, wire_stop, wire);
}

/* The IL-RG-1's manual lists 56000, which termios has no name for. */
static void finds_the_rate_and_configures_collectd_for_it(void **state) {
  (void)state;
  bench_start("il-rg-1", 1);
  wire_start(56000);
  const char *config =
      tool_output(SEARCH " --parity even --addresses 1 --config");
  assert_contains(config, "Baudrate 56000\n    Parity \"even\"\n");
  collectd_await_value(collectd_start(config), "il-rg-1_1/gauge-refrigerant",
                       120);
}

static void waits_for_a_slow_instrument_before_the_next_setting(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  simulator_apply(bench.sim, "fault it late 0.45 count 1");
  wire_start(19200);
  json_t *rows = rows_parse(
      tool_output(SEARCH " --parity none --addresses 1 --format json"));
  assert_row(json_array_get(rows, 0), "{'model': 'ht40a', 'baudrate': 19200}");
}

static void tells_damaged_replies_from_silence(void **state) {
  (void)state;
  struct bench bench = bench_start("ht40a", 1);
  const char *search = "scan --device port --search --baudrate 9600";
  tool_refuses(1, "nothing answers", "%s --addresses 2", search);
  simulator_apply(bench.sim, "fault it bad-crc");
  tool_refuses(1, "the first from address 1 at 9600 8N1", "%s --addresses 1",
               search);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(finds_the_rate_and_configures_collectd_for_it),
      TEST(waits_for_a_slow_instrument_before_the_next_setting),
      TEST(tells_damaged_replies_from_silence),
  };
  return RUN_TESTS(tests);
}
