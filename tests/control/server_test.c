/* The socket against clients that misbehave, and buses that do. */
#include "tests/control/site.h"

#include "tests/support/random.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#define READ_KILN "ask kiln 0300140001 0\n"
#define WRITE_FAR "write far setpoint1 30 good -inf inf 0\n"

static void assert_serves(struct site *site) {
  int fd = site_greet(site);
  site_send(fd, READ_KILN);
  assert_string_equal(site_receive(fd), "reply 030200EA");
  assert_string_equal(site_receive(fd), "ok");
  site_await_polls(site);
}

static void insists_on_hello_and_its_version(void **state) {
  (void)state;
  struct site *site = site_start();
  int fd = site_connect(site);
  site_send(fd, WRITE_FAR);
  assert_contains(site_receive(fd), "hello%201");
  assert_string_equal(site_receive(fd), "");

  fd = site_connect(site);
  site_send(fd, "hello 2\n" WRITE_FAR);
  assert_contains(site_receive(fd), "restart%20collectd");
  assert_string_equal(site_receive(fd), "");
  assert_int_equal(sim_count(site->sim, "far", SIM_WRITES), 0);
}

static void answers_a_script_that_sends_all_and_then_listens(void **state) {
  (void)state;
  int fd = site_connect(site_start());
  site_send(fd, "hello 1\r\n" READ_KILN "ask kiln 0300160001 0\n");
  shutdown(fd, SHUT_WR);
  static const char *const lines[] = {
      "ok", "reply 030200EA", "ok", "reply 030200D7", "ok", ""};
  for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
    assert_string_equal(site_receive(fd), lines[i]);
}

static void refuses_malformed_requests_and_goes_on(void **state) {
  (void)state;
  static const char *const requests[] = {
      "",
      " ",
      "frobnicate",
      "list all",
      "open",
      "open %zz",
      "open %s%n",
      "status \x1b[2J\xff",
      "ask kiln",
      "ask kiln 03001 0",
      "ask kiln 0300140001 2",
      "write kiln setpoint1 30",
      "write kiln setpoint1 30 good -inf inf 0 0",
      "write kiln setpoint1 thirty good -inf inf 0",
      "write kiln setpoint1 30 good nan nan 0",
      "write kiln setpoint9 30 good -inf inf 0",
      "run kiln start",
      "run kiln start 99999999999",
      "clock kiln 9223372036854775807",
  };
  struct site *site = site_start();
  int fd = site_greet(site);
  for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
    site_send(fd, test_format("%s\n", requests[i]));
    const char *answer = site_receive(fd);
    assert_contains(answer, "error input 0 ");
    assert_lacks(answer, "\x1b");
  }
  assert_int_equal(send(fd, "list\0\n", 6, MSG_NOSIGNAL), 6);
  assert_contains(site_receive(fd), "zero%20byte");
  site_send(fd, READ_KILN);
  assert_string_equal(site_receive(fd), "reply 030200EA");
  assert_int_equal(sim_count(site->sim, "main", SIM_WRITES), 0);
}

static void cuts_off_an_oversized_request(void **state) {
  (void)state;
  struct site *site = site_start();
  int fd = site_greet(site);
  site_send(fd, test_format("%01024d" WRITE_FAR, 0));
  assert_contains(site_receive(fd), "at%20most%201024");
  assert_string_equal(site_receive(fd), "");
  assert_serves(site);
  assert_int_equal(sim_count(site->sim, "far", SIM_WRITES), 0);
}

static void survives_noise_and_clients_that_vanish(void **state) {
  (void)state;
  struct site *site = site_start();
  struct random random = {.state = 11};
  for (int round = 0; round < 100; round++) {
    uint8_t noise[600];
    for (size_t i = 0; i < sizeof(noise); i++)
      noise[i] = (uint8_t)random_next(&random);
    int fd = site_connect(site);
    site_send(fd, round % 2 ? "hello 1\nstatus kiln\n" : "hello 1\n");
    send(fd, noise, sizeof(noise), MSG_NOSIGNAL);
    shutdown(fd, SHUT_RDWR);
  }
  assert_serves(site);
}

static bool is_closed(int fd) {
  struct pollfd probe = {.fd = fd};
  return poll(&probe, 1, 0) > 0;
}

static void drops_slow_clients_and_serves_others_meanwhile(void **state) {
  (void)state;
  struct site *site = site_start();
  int idle = site_greet(site), dripping = site_greet(site);
  int deaf = site_greet(site);
  for (int i = 0; i < 100; i++)
    site_send(deaf, "status kiln\nstatus kiln\nstatus kiln\nstatus kiln\n"
                    "status kiln\nstatus kiln\nstatus kiln\nstatus kiln\n");
  site_send(dripping, "write far setpoint1 30 good -inf inf 0");
  assert_serves(site);

  WAIT_UNTIL(is_closed(idle) && is_closed(dripping) && is_closed(deaf),
             "the slow clients to be dropped");
  assert_contains(site_receive(idle), "in%20time");
  assert_int_equal(sim_count(site->sim, "far", SIM_WRITES), 0);
}

static void a_crowd_of_idle_clients_keeps_nobody_out(void **state) {
  (void)state;
  struct site *site = site_start();
  int first = site_greet(site);
  for (int i = 0; i < 100; i++)
    site_connect(site);
  assert_serves(site);
  assert_contains(site_receive(first), "error link");
}

static void a_stuck_bus_holds_up_only_its_own_clients(void **state) {
  (void)state;
  struct site *site = site_start();
  site_stall_far(site, 1000);
  struct pollfd fds[80];
  for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
    fds[i] = (struct pollfd){.fd = site_greet(site), .events = POLLIN};
    site_send(fds[i].fd, WRITE_FAR);
  }
  assert_serves(site);
  WAIT_UNTIL(poll(fds, ARRAY_SIZE(fds), 0) == 80 - 16, "the refusals");
  assert_contains(site_receive(fds[79].fd), "waiting%20for%20this%20bus");

  site_stop(site);
  assert_contains(site_receive(fds[0].fd), "shutting%20down");
  assert_int_equal(sim_count(site->sim, "far", SIM_WRITES), 0);
}

static void a_write_whose_client_has_gone_is_dropped(void **state) {
  (void)state;
  struct site *site = site_start();
  int gone = site_greet(site), other = site_greet(site);
  site_stall_far(site, 3);
  site_send(gone, WRITE_FAR);
  /* Its answer shows that the server has seen what was sent before. */
  site_send(other, "hello 1\n");
  assert_string_equal(site_receive(other), "ok");
  shutdown(gone, SHUT_RDWR);

  site_send(other, "ask far 0300640001 0\n");
  assert_string_equal(site_receive(other), "reply 030200FA");
  assert_int_equal(sim_count(site->sim, "far", SIM_WRITES), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(insists_on_hello_and_its_version),
      TEST(answers_a_script_that_sends_all_and_then_listens),
      TEST(refuses_malformed_requests_and_goes_on),
      TEST(cuts_off_an_oversized_request),
      TEST(survives_noise_and_clients_that_vanish),
      TEST(drops_slow_clients_and_serves_others_meanwhile),
      TEST(a_crowd_of_idle_clients_keeps_nobody_out),
      TEST(a_stuck_bus_holds_up_only_its_own_clients),
      TEST(a_write_whose_client_has_gone_is_dropped),
  };
  return RUN_TESTS(tests);
}
