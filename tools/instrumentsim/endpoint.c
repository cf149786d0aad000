#include "endpoint.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static int fail(int fd, const char *action, const char *object,
                struct error *error) {
  error_from_errno(error, ERROR_SYSTEM, errno, "cannot %s %s", action, object);
  if (fd >= 0)
    close(fd);
  return -1;
}

/* tcsetattr() fails if it can change nothing, and a pty never takes parity. So
 * leave the next client a speed to change. */
void sim_endpoint_reset_pty(int master) {
  struct termios settings;
  if (tcgetattr(master, &settings) != 0)
    return;
  cfsetspeed(&settings, B50);
  tcsetattr(master, TCSANOW, &settings);
}

static bool make_raw(int master) {
  struct termios settings;
  if (tcgetattr(master, &settings) != 0)
    return false;
  cfmakeraw(&settings);
  cfsetspeed(&settings, B50);
  return tcsetattr(master, TCSANOW, &settings) == 0;
}

int sim_endpoint_open_pty(struct line *line, struct error *error) {
  char device[64];
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0 ||
      ptsname_r(master, device, sizeof(device)) != 0 || !make_raw(master))
    return fail(master, "open", "a pty", error);
  if (line->where[0]) {
    struct stat status;
    if (lstat(line->where, &status) == 0 && S_ISLNK(status.st_mode))
      unlink(line->where);
    if (symlink(device, line->where) != 0)
      return fail(master, "make the symlink", line->where, error);
  }
  const char *endpoint = line->where[0] ? line->where : device;
  if (strcmp(line->endpoint, endpoint) != 0)
    memcpy(line->endpoint, endpoint, strlen(endpoint) + 1);
  return master;
}

void sim_endpoint_unlink_pty(const struct line *line, int master) {
  char device[64], target[64] = "";
  if (line->where[0] && ptsname_r(master, device, sizeof(device)) == 0 &&
      readlink(line->where, target, sizeof(target) - 1) > 0 &&
      strcmp(device, target) == 0)
    unlink(line->where);
}

union address {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
};

static bool parse_address(const struct line *line, union address *address) {
  memset(address, 0, sizeof(*address));
  if (inet_pton(AF_INET, line->where, &address->v4.sin_addr) == 1) {
    address->v4.sin_family = AF_INET;
    address->v4.sin_port = htons((uint16_t)line->port);
    return true;
  }
  address->v6.sin6_family = AF_INET6;
  address->v6.sin6_port = htons((uint16_t)line->port);
  return inet_pton(AF_INET6, line->where, &address->v6.sin6_addr) == 1;
}

static void describe(const struct line *line, bool v6, char text[PATH_SIZE]) {
  text_format(text, PATH_SIZE, v6 ? "[%s]:%d" : "%s:%d", line->where,
              line->port);
}

int sim_endpoint_bind(struct line *line, struct error *error) {
  union address address;
  if (!parse_address(line, &address)) {
    error_set(error, ERROR_INPUT, "\"%s\" is not an IPv4 or IPv6 address",
              line->where);
    return -1;
  }
  bool v6 = address.any.sa_family == AF_INET6;
  char text[PATH_SIZE];
  describe(line, v6, text);
  socklen_t length = v6 ? sizeof(address.v6) : sizeof(address.v4);
  int fd = socket(address.any.sa_family,
                  (line->kind == LINE_UDP ? SOCK_DGRAM : SOCK_STREAM) |
                      SOCK_NONBLOCK | SOCK_CLOEXEC,
                  0);
  if (fd < 0 ||
      setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){line->kind != LINE_UDP},
                 sizeof(int)) != 0 ||
      bind(fd, &address.any, length) != 0 ||
      getsockname(fd, &address.any, &length) != 0)
    return fail(fd, "listen on", text, error);
  if (!line->endpoint[0]) {
    line->port = ntohs(v6 ? address.v6.sin6_port : address.v4.sin_port);
    describe(line, v6, line->endpoint);
  }
  return fd;
}
