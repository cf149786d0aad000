#include "tests/support/loopback.h"

#include "tests/support/test.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

static struct sockaddr_in address_of(int port) {
  return (struct sockaddr_in){.sin_family = AF_INET,
                              .sin_port = htons((uint16_t)port),
                              .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

static void release_socket(void *fd) { close(*(int *)fd); }

static int owned_socket(void) {
  int *fd = test_allocate(sizeof *fd);
  *fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  assert_true(*fd >= 0);
  test_defer(NULL, release_socket, fd);
  return *fd;
}

static int bind_any_port(int fd) {
  struct sockaddr_in address = address_of(0);
  socklen_t length = sizeof address;
  assert_int_equal(bind(fd, (struct sockaddr *)&address, length), 0);
  assert_int_equal(getsockname(fd, (struct sockaddr *)&address, &length), 0);
  return ntohs(address.sin_port);
}

static bool connect_to(int fd, int port) {
  struct sockaddr_in address = address_of(port);
  return connect(fd, (struct sockaddr *)&address, sizeof address) == 0;
}

int loopback_port(void) {
  int fd = owned_socket();
  int port = bind_any_port(fd);
  setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
  return port;
}

int loopback_stuck_port(void) {
  int fd = owned_socket();
  int port = bind_any_port(fd);
  assert_int_equal(listen(fd, 0), 0);
  assert_true(connect_to(owned_socket(), port));
  return port;
}

bool loopback_accepts(int port) {
  int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  bool accepted = connect_to(fd, port);
  close(fd);
  return accepted;
}

void loopback_await(int port) {
  WAIT_UNTIL(loopback_accepts(port), "a server on port %d", port);
}
