/* The socket's file: made with its mode and group, and removed again. */
#pragma once

#include "base/error.h"

#include <sys/types.h>
#include <sys/un.h>

struct socket_file {
  int fd; /* non-blocking; -1 while closed */
  struct sockaddr_un address;
  dev_t device;
  ino_t inode;
};

/* Refuses a path that is empty or too long. */
bool socket_file_address(const char *path, struct sockaddr_un *address,
                         struct error *error);
/* By name or number; NULL gives (gid_t)-1, which changes no file's group. */
bool socket_file_group(const char *name, gid_t *group, struct error *error);

bool socket_file_open(struct socket_file *listener, const char *path,
                      const char *group, struct error *error);
/* Removes the file, unless another has taken its place. May be called again. */
void socket_file_close(struct socket_file *listener);
