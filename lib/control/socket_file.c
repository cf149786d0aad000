#include "control/socket_file.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define SOCKET_MODE 0660
#define SOCKET_TYPE (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)
#define BACKLOG 64
/* A group's entry lists all of its members. */
#define GROUP_ENTRY_BYTES (1024 * 1024)

bool socket_file_address(const char *path, struct sockaddr_un *address,
                         struct error *error) {
  *address = (struct sockaddr_un){.sun_family = AF_UNIX};
  size_t length = strlen(path);
  if (length == 0)
    return error_set(error, ERROR_INPUT, "the socket's path is empty");
  if (length >= sizeof(address->sun_path))
    return error_set(error, ERROR_INPUT,
                     "the socket's path is %zu bytes long, and at most %zu are "
                     "allowed",
                     length, sizeof(address->sun_path) - 1);
  memcpy(address->sun_path, path, length);
  return true;
}

bool socket_file_group(const char *name, gid_t *group, struct error *error) {
  *group = (gid_t)-1;
  if (!name)
    return true;
  char *buffer = malloc(GROUP_ENTRY_BYTES);
  if (!buffer)
    return error_no_memory(error);
  struct group entry, *found = NULL;
  getgrnam_r(name, &entry, buffer, GROUP_ENTRY_BYTES, &found);
  if (found) {
    *group = found->gr_gid;
  } else if (name[0] && !name[strspn(name, "0123456789")]) {
    unsigned long long number = strtoull(name, NULL, 10);
    *group = number < (gid_t)-1 ? (gid_t)number : (gid_t)-1;
  }
  free(buffer);
  return *group != (gid_t)-1 ||
         error_set(error, ERROR_INPUT, "this system has no group \"%s\"", name);
}

static bool remove_stale(const struct sockaddr_un *address,
                         struct error *error) {
  const char *path = address->sun_path;
  struct stat status;
  if (lstat(path, &status) != 0)
    return true; /* bind() will say what is wrong, if anything is */
  if (!S_ISSOCK(status.st_mode))
    return error_set(error, ERROR_INPUT,
                     "%s exists and is not a socket; choose another Socket",
                     path);

  int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
  bool connected = fd >= 0 && connect(fd, (const struct sockaddr *)address,
                                      sizeof(*address)) == 0;
  int number = errno;
  if (fd >= 0)
    close(fd);
  if (connected || number == EAGAIN || number == EPROTOTYPE)
    return error_set(error, ERROR_SYSTEM,
                     "another program listens on %s; is collectd running "
                     "already?",
                     path);
  if (number != ECONNREFUSED)
    return error_from_errno(error, ERROR_SYSTEM, number,
                            "cannot tell whether %s is in use", path);
  return unlink(path) == 0 ||
         error_from_errno(error, ERROR_SYSTEM, errno,
                          "cannot replace the stale socket %s", path);
}

static bool bind_path(struct socket_file *listener, struct error *error) {
  const char *path = listener->address.sun_path;
  struct stat status;
  listener->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
  /* The file is born with the descriptor's mode, less the umask. */
  if (listener->fd < 0 || fchmod(listener->fd, SOCKET_MODE) != 0 ||
      bind(listener->fd, (const struct sockaddr *)&listener->address,
           sizeof(listener->address)) != 0 ||
      lstat(path, &status) != 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot make the socket %s", path);
  listener->device = status.st_dev;
  listener->inode = status.st_ino;
  return true;
}

static bool is_ours(const struct socket_file *listener) {
  struct stat status;
  return lstat(listener->address.sun_path, &status) == 0 &&
         S_ISSOCK(status.st_mode) && status.st_dev == listener->device &&
         status.st_ino == listener->inode;
}

/* Nobody can connect before listen(), so the group and mode hold throughout. */
static bool admit(const struct socket_file *listener, gid_t group,
                  struct error *error) {
  const char *path = listener->address.sun_path;
  if (group != (gid_t)-1 && lchown(path, (uid_t)-1, group) != 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot give %s to SocketGroup, of which "
                            "collectd's user must be a member",
                            path);
  /* The first form needs /proc. */
  bool has_mode =
      fchmodat(AT_FDCWD, path, SOCKET_MODE, AT_SYMLINK_NOFOLLOW) == 0 ||
      (is_ours(listener) && chmod(path, SOCKET_MODE) == 0);
  return (has_mode && listen(listener->fd, BACKLOG) == 0) ||
         error_from_errno(error, ERROR_SYSTEM, errno, "cannot listen on %s",
                          path);
}

bool socket_file_open(struct socket_file *listener, const char *path,
                      const char *group, struct error *error) {
  *listener = (struct socket_file){.fd = -1};
  gid_t id;
  if (socket_file_address(path, &listener->address, error) &&
      socket_file_group(group, &id, error) &&
      remove_stale(&listener->address, error) && bind_path(listener, error) &&
      admit(listener, id, error))
    return true;
  socket_file_close(listener);
  return false;
}

void socket_file_close(struct socket_file *listener) {
  if (listener->fd < 0)
    return;
  if (is_ours(listener))
    unlink(listener->address.sun_path);
  close(listener->fd);
  listener->fd = -1;
}
