#include "modbus/port_openers.h"

#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/major.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* Between searches, while another program has the port or there is no watch. */
#define SEARCH_PAUSE_US SECOND_US
/* A program that only tries the port, as a second collectd does, lets go within
 * this time. */
#define VISIT_MS 100

void openers_name_process(long pid, char name[OPENER_TEXT_SIZE]) {
  char path[48], command[32] = "another program";
  snprintf(path, sizeof(path), "/proc/%ld/comm", pid);
  FILE *file = fopen(path, "re");
  if (file) {
    if (fgets(command, sizeof(command), file))
      command[strcspn(command, "\n")] = '\0';
    fclose(file);
  }
  text_format(name, OPENER_TEXT_SIZE, "%s%s (process %ld)",
              pid == getpid() ? "another plugin, such as modbus, of this " : "",
              command, pid);
}

long openers_flock_holder(const char *path) {
  struct stat file;
  if (stat(path, &file) != 0)
    return 0;
  char wanted[64];
  snprintf(wanted, sizeof(wanted), " %02x:%02x:%ju ", major(file.st_dev),
           minor(file.st_dev), (uintmax_t)file.st_ino);
  FILE *locks = fopen("/proc/locks", "re");
  if (!locks)
    return 0;
  long pid = 0;
  char row[256];
  while (pid == 0 && fgets(row, sizeof(row), locks)) {
    char *found = strstr(row, wanted);
    if (!found)
      continue;
    *found = '\0';
    const char *field = strrchr(row, ' ');
    pid = field ? strtol(field, NULL, 10) : 0;
  }
  fclose(locks);
  return pid;
}

/* The file holds the number as text or, from old programs, as an int. */
static long lock_file_holder(const char *path) {
  int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
  if (fd < 0)
    return 0;
  char text[32] = "";
  ssize_t length = read(fd, text, sizeof(text) - 1);
  close(fd);
  long pid = strtol(text, NULL, 10);
  int binary;
  if (length == sizeof(binary) && memchr(text, '\0', sizeof(binary))) {
    memcpy(&binary, text, sizeof(binary));
    pid = binary;
  }
  bool lives =
      pid > 0 && pid <= INT_MAX && (kill((pid_t)pid, 0) == 0 || errno == EPERM);
  return lives && pid != getpid() ? pid : 0;
}

static const char *last_part(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

bool openers_check_lock_files(const char *folder, const char *path,
                              struct error *error) {
  char real[PATH_MAX], flat[NAME_MAX];
  if (!realpath(path, real))
    return true;
  /* Programs differ on the name: /dev/pts/3 is "3" or "pts_3". */
  text_format(flat, sizeof(flat), "%s",
              real + (strncmp(real, "/dev/", 5) == 0 ? 5 : 0));
  for (char *slash; (slash = strchr(flat, '/'));)
    *slash = '_';
  const char *const names[] = {last_part(path), last_part(real), flat};
  for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
    char lock[PATH_MAX], holder[OPENER_TEXT_SIZE];
    text_format(lock, sizeof(lock), "%s/LCK..%s", folder, names[i]);
    long pid = lock_file_holder(lock);
    if (pid == 0)
      continue;
    openers_name_process(pid, holder);
    return error_set(error, ERROR_LINK, "in use by %s, says %s", holder, lock);
  }
  return true;
}

bool is_pseudo_terminal(const struct stat *file) {
  return major(file->st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
         major(file->st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/* What one process has open. */
struct holdings {
  bool reads, writes; /* the port */
  bool pty_master;
};

static void inspect_descriptor(const struct openers *openers, int folder,
                               const char *fd, struct holdings *holdings) {
  /* The name comes first, since stat() can hang on another's network file. */
  char target[sizeof(openers->path)] = "";
  if (readlinkat(folder, fd, target, sizeof(target) - 1) <= 0)
    return;
  if (strcmp(last_part(target), "ptmx") == 0)
    holdings->pty_master = true;
  struct stat file, link;
  if (strcmp(target, openers->path) != 0 ||
      fstatat(folder, fd, &file, 0) != 0 ||
      file.st_rdev != openers->port.st_rdev ||
      (is_pseudo_terminal(&file) && file.st_dev != openers->port.st_dev) ||
      fstatat(folder, fd, &link, AT_SYMLINK_NOFOLLOW) != 0)
    return;
  *(link.st_mode & S_IWUSR ? &holdings->writes : &holdings->reads) = true;
}

static struct holdings inspect_process(const struct openers *openers,
                                       long pid) {
  struct holdings holdings = {0};
  char path[48];
  snprintf(path, sizeof(path), "/proc/%ld/fd", pid);
  DIR *folder = opendir(path);
  if (!folder)
    return holdings;
  bool own = pid == getpid();
  for (const struct dirent *entry; (entry = readdir(folder));) {
    long fd = strtol(entry->d_name, NULL, 10);
    if (!own || (fd != openers->own_fds[0] && fd != openers->own_fds[1]))
      inspect_descriptor(openers, dirfd(folder), entry->d_name, &holdings);
  }
  closedir(folder);
  return holdings;
}

/* A program that cannot write is no master. Nor is the one that made a pty,
 * such as socat, which keeps it open from the start. */
static void search(struct openers *openers) {
  openers->name[0] = '\0';
  bool seen = false;
  DIR *processes = opendir("/proc");
  for (const struct dirent *entry;
       processes && !openers->name[0] && (entry = readdir(processes));) {
    long pid = strtol(entry->d_name, NULL, 10);
    struct holdings holdings =
        pid > 0 ? inspect_process(openers, pid) : (struct holdings){0};
    bool made_it = holdings.pty_master && is_pseudo_terminal(&openers->port) &&
                   !openers->opened_anew;
    seen = seen || holdings.reads;
    if (holdings.writes && !made_it)
      openers_name_process(pid, openers->name);
  }
  if (processes)
    closedir(processes);
  if (!openers->name[0] && !seen && openers->opened_anew)
    text_format(openers->name, sizeof(openers->name),
                "a program of another user");
  openers->next_search_us = openers->name[0] || openers->watch_fd < 0
                                ? system_now_us() + SEARCH_PAUSE_US
                                : NEVER_US;
}

/* Returns whether the port was opened or closed. Equal events merge, so they
 * cannot be counted. */
static bool take_events(struct openers *openers) {
  bool any = false;
  struct inotify_event event; /* on a file, it has no name */
  while (openers->watch_fd >= 0 &&
         read(openers->watch_fd, &event, sizeof(event)) > 0) {
    openers->opened_anew = event.mask & IN_OPEN;
    any = true;
  }
  return any;
}

static void search_for_stayer(struct openers *openers) {
  bool known = openers->name[0];
  search(openers);
  if (known || !openers->name[0])
    return;
  poll(NULL, 0, VISIT_MS);
  take_events(openers);
  search(openers);
}

bool openers_find_none(struct openers *openers, const char *path, int fd) {
  *openers = (struct openers){.own_fds = {fd, -1}, .watch_fd = -1};
  char real[PATH_MAX];
  if (!realpath(path, real) || fstat(fd, &openers->port) != 0)
    return true;
  text_format(openers->path, sizeof(openers->path), "%s", real);
  search_for_stayer(openers);
  return !openers->name[0];
}

void openers_watch(struct openers *openers, int fd) {
  openers->own_fds[1] = fd;
  openers->watch_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  if (openers->watch_fd >= 0 &&
      inotify_add_watch(openers->watch_fd, openers->path, IN_OPEN | IN_CLOSE) <
          0)
    openers_unwatch(openers);
  /* For one that came just ahead of the watch. */
  openers->next_search_us = 0;
}

bool openers_poll(struct openers *openers) {
  bool was_shared = openers->name[0];
  bool stirred = take_events(openers);
  if (stirred || system_now_us() >= openers->next_search_us)
    search_for_stayer(openers);
  return !stirred && !was_shared && !openers->name[0];
}

void openers_unwatch(struct openers *openers) {
  if (openers->watch_fd >= 0)
    close(openers->watch_fd);
  openers->watch_fd = -1;
}
