/* Who else has a serial port. Root opens one in spite of TIOCEXCL, and many
 * programs take no lock, so the other processes are looked at. */
#pragma once

#include "modbus/link.h"

#include <sys/stat.h>

struct openers {
  char name[OPENER_TEXT_SIZE]; /* of one that has the port now; or "" */
  char path[256];              /* without symlinks */
  struct stat port;
  int own_fds[2];
  int watch_fd;     /* inotify, or -1 */
  bool opened_anew; /* by somebody, since the watch began, and not closed */
  int64_t next_search_us;
};

/* "NAME (process N)". */
void openers_name_process(long pid, char name[OPENER_TEXT_SIZE]);
/* The process that holds a flock() on the port, or 0. */
long openers_flock_holder(const char *path);
/* Fails if a living process has a UUCP lock file for the port in that folder.
 */
bool openers_check_lock_files(const char *folder, const char *path,
                              struct error *error);

bool is_pseudo_terminal(const struct stat *file);

/* Looks once. `fd` is our own. Returns false, with `name` set, if another
 * program has the port. */
bool openers_find_none(struct openers *openers, const char *path, int fd);
/* Then begins to watch; `fd` is our second descriptor. */
void openers_watch(struct openers *openers, int fd);
/* As a link's `is_private`. It costs one system call while nothing happens. */
bool openers_poll(struct openers *openers);
/* Ends the watch, and keeps `name`. */
void openers_unwatch(struct openers *openers);
