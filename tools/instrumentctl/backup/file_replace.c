#include "tools/instrumentctl/backup/file_replace.h"

#include "base/text.h"
#include "tools/instrumentctl/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct destination {
  char path[PATH_MAX], folder[PATH_MAX], spare[PATH_MAX + 1];
  bool exists, is_stream;
  bool has_content; /* to be kept as `spare` */
  struct stat status;
};

static bool refuse(const char *path, int number, struct error *error) {
  return error_from_errno(error, ERROR_INPUT, number, "cannot write %s", path);
}

static bool locate(const char *path, struct destination *to,
                   struct error *error) {
  *to = (struct destination){0};
  to->exists = stat(path, &to->status) == 0;
  if (!to->exists && (errno != ENOENT || !path[0]))
    return refuse(path, errno, error);
  if (to->exists ? S_ISDIR(to->status.st_mode) : path[strlen(path) - 1] == '/')
    return refuse(path, EISDIR, error);
  if (to->exists && access(path, W_OK) != 0)
    return refuse(path, errno, error);
  to->is_stream = to->exists && !S_ISREG(to->status.st_mode);
  if (to->is_stream)
    return true;

  if (!realpath(path, to->path))
    text_format(to->path, sizeof(to->path), "%s", path);
  to->has_content = to->exists && to->status.st_size > 0;
  text_format(to->spare, sizeof(to->spare), "%s~", to->path);
  char copy[PATH_MAX];
  memcpy(copy, to->path, sizeof(copy));
  text_format(to->folder, sizeof(to->folder), "%s", dirname(copy));
  return access(to->folder, W_OK | X_OK) == 0 ||
         error_from_errno(error, ERROR_INPUT, errno,
                          "cannot write %s in the folder %s", path, to->folder);
}

bool replace_check(const char *path, struct error *error) {
  struct destination to;
  return strcmp(path, REPLACE_STANDARD_OUTPUT) == 0 || locate(path, &to, error);
}

bool replace_ask(const struct options *options, const char *path,
                 const char *content, struct error *error) {
  struct destination to;
  return strcmp(path, REPLACE_STANDARD_OUTPUT) == 0 ||
         (locate(path, &to, error) &&
          (!to.has_content ||
           terminal_double_check(options, error,
                                 "%s exists. Replace it with %s?", path,
                                 content)));
}

static bool write_all(int fd, const char *text, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = write(fd, text + done, length - done);
    if (count < 0 && errno != EINTR)
      return false;
    done += count > 0 ? (size_t)count : 0;
  }
  return true;
}

/* Closes the descriptor, and returns the first errno, or 0. */
static int close_after(int fd, bool done) {
  int number = done ? 0 : errno;
  return fd >= 0 && close(fd) != 0 && done ? errno : number;
}

static bool set_access(int fd, const struct destination *to, bool secret) {
  mode_t mask = umask(0);
  umask(mask);
  mode_t mode = to->exists ? to->status.st_mode & 0777 : 0666 & ~mask;
  /* Only root can keep another's ownership, and a memory stick has no modes. */
  if (to->exists && !secret &&
      fchown(fd, to->status.st_uid, to->status.st_gid) != 0 && errno == EIO)
    return false;
  return secret || fchmod(fd, mode) == 0 || errno == EPERM ||
         errno == EOPNOTSUPP;
}

/* Whether the file has just that text, comment lines apart. */
static bool says_the_same(const char *path, const char *text, size_t length) {
  FILE *file = fopen(path, "re");
  if (!file)
    return false;
  char *line = NULL;
  size_t size = 0, at = 0;
  bool same = true;
  for (ssize_t count; same && (count = getline(&line, &size, file)) > 0;) {
    const char *end = memchr(text + at, '\n', length - at);
    size_t ours = end ? (size_t)(end - text) + 1 - at : length - at;
    same = ours > 0 &&
           ((line[0] == '#' && text[at] == '#') ||
            ((size_t)count == ours && memcmp(line, text + at, ours) == 0));
    at += ours;
  }
  free(line);
  fclose(file);
  return same && at == length;
}

/* A second name, so that the first is never missing; a memory stick has none.
 */
static bool keep_old(const struct destination *to) {
  return (unlink(to->spare) == 0 || errno == ENOENT) &&
         (link(to->path, to->spare) == 0 || rename(to->path, to->spare) == 0);
}

static int write_and_rename(const struct destination *to, const char *text,
                            size_t length, bool secret) {
  char temporary[PATH_MAX + 32];
  text_format(temporary, sizeof(temporary), "%s/.instrumentctl-XXXXXX",
              to->folder);
  int fd = mkostemp(temporary, O_CLOEXEC); /* with mode 0600 */
  if (fd < 0)
    return errno;
  int number =
      close_after(fd, write_all(fd, text, length) &&
                          set_access(fd, to, secret) && fsync(fd) == 0);
  if (number == 0 &&
      ((to->has_content && !keep_old(to)) || rename(temporary, to->path) != 0))
    number = errno;
  if (number != 0) {
    unlink(temporary);
    return number;
  }
  /* Either file is whole, so a folder that cannot be synced is no failure. */
  int folder = open(to->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  close_after(folder, folder >= 0 && fsync(folder) == 0);
  return 0;
}

bool replace_file(const char *path, const char *text, size_t length,
                  bool secret, struct error *error) {
  if (strcmp(path, REPLACE_STANDARD_OUTPUT) == 0)
    return write_all(STDOUT_FILENO, text, length) ||
           error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot write to standard output");
  struct destination to;
  if (!locate(path, &to, error))
    return false;

  /* The same slip made twice must not cost the file that the first one kept. */
  if (to.has_content && access(to.spare, F_OK) == 0 &&
      says_the_same(to.path, text, length))
    to.has_content = false;

  int number;
  if (to.is_stream) {
    int fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    number = close_after(fd, fd >= 0 && write_all(fd, text, length));
  } else {
    /* A signal waits until no temporary file is left. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    number = write_and_rename(&to, text, length, secret);
    sigprocmask(SIG_SETMASK, &before, NULL);
  }
  if (number == 0 && to.has_content)
    terminal_say("warning: %s is replaced; the old file is kept as %s", path,
                 to.spare);
  return number == 0 ||
         error_from_errno(error, ERROR_SYSTEM, number, "cannot write %s%s%s",
                          path, to.has_content ? " and keep the old one" : "",
                          to.exists && !to.is_stream && access(path, F_OK) == 0
                              ? ", which is unchanged"
                              : "");
}
