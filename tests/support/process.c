#include "tests/support/process.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHOWN_BYTES 16000

struct process {
  const char *name, *out_path, *err_path;
  pid_t pid, guard_pid;
  int guard_fd, terminal_fd;
  bool leaves_daemon, ended, output_shown;
  int status;
};

static int spawn(pid_t *pid, const char *const *arguments, char **environment,
                 posix_spawn_file_actions_t *actions) {
  sigset_t all, none;
  sigfillset(&all);
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID |
                                            POSIX_SPAWN_SETSIGDEF |
                                            POSIX_SPAWN_SETSIGMASK);
  int result = posix_spawnp(pid, arguments[0], actions, &attributes,
                            (char *const *)arguments, environment);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(actions);
  return result;
}

/* The guard kills the process's group when its pipe closes, as it does however
 * the test program ends. */
static void start_guard(struct process *process) {
  int ends[2];
  assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDOUT_FILENO);
  const char *script = test_format("read -r _; kill -9 -%d", process->pid);
  int result = spawn(&process->guard_pid, WORDS("/bin/sh", "-c", script),
                     (char *[]){NULL}, &actions);
  close(ends[0]);
  process->guard_fd = ends[1];
  assert_int_equal(result, 0);
}

static void copy_terminal_output(const struct process *process) {
  if (process->terminal_fd < 0)
    return;
  FILE *file = fopen(process->out_path, "ae");
  if (!file)
    return;
  char block[4096];
  for (ssize_t got;
       (got = read(process->terminal_fd, block, sizeof block)) > 0;)
    fwrite(block, 1, (size_t)got, file);
  fclose(file);
}

/* Until it is reaped, its id cannot pass to another group. */
static void reap(struct process *process, bool kill_group) {
  if (kill_group)
    kill(-process->pid, SIGKILL);
  if (process->guard_pid > 0) {
    kill(process->guard_pid, SIGKILL);
    waitpid(process->guard_pid, NULL, 0);
    close(process->guard_fd);
  }
  int status = 0;
  waitpid(process->pid, &status, 0);
  process->status =
      WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  process->ended = true;
}

/* A daemon may still be in its parent's group when the parent ends. */
bool process_is_running(struct process *process) {
  siginfo_t event = {0};
  if (!process->ended &&
      waitid(P_PID, (id_t)process->pid, &event, WEXITED | WNOHANG | WNOWAIT) ==
          0 &&
      event.si_pid != 0)
    reap(process, !process->leaves_daemon);
  copy_terminal_output(process);
  return !process->ended;
}

static void show_file(const char *name, const char *path) {
  char *text = file_peek(path);
  size_t length = strlen(text);
  if (length > 0)
    fprintf(stderr, "---- %s: %s\n%s\n", name, path,
            text + (length > SHOWN_BYTES ? length - SHOWN_BYTES : 0));
  free(text);
}

static void release_process(void *object) {
  struct process *process = object;
  if (process->pid > 0 && process_is_running(process))
    reap(process, true);
  if (process->terminal_fd >= 0)
    close(process->terminal_fd);
  if (test_failed() && !process->output_shown) {
    show_file(process->name, process->out_path);
    show_file(process->name, process->err_path);
  }
}

static char *unique_file(const char *kind) {
  char *path = scratch_path(test_format(".%s.XXXXXX", kind));
  int fd = mkostemp(path, O_CLOEXEC);
  assert_true(fd >= 0);
  close(fd);
  return path;
}

static size_t count_words(const char *const *words) {
  size_t count = 0;
  while (words && words[count])
    count++;
  return count;
}

static char **merge_environment(const char *const *added) {
  size_t count = count_words(added);
  size_t inherited = count_words((const char *const *)environ);
  char **merged = test_allocate((count + inherited + 1) * sizeof *merged);
  for (size_t i = 0; i < count; i++)
    merged[i] = (char *)added[i];
  size_t length = count;
  for (size_t i = 0; i < inherited; i++) {
    bool replaced = false;
    for (size_t k = 0; k < count; k++)
      replaced |= !strncmp(added[k], environ[i], strcspn(added[k], "=") + 1);
    if (!replaced)
      merged[length++] = environ[i];
  }
  return merged;
}

static void attach_terminal(struct process *process,
                            posix_spawn_file_actions_t *actions) {
  int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  process->terminal_fd = fd;
  char device[64];
  if (fd < 0 || unlockpt(fd) != 0 || ptsname_r(fd, device, sizeof device) != 0)
    test_fail("cannot open a pty");
  ioctl(fd, TIOCSWINSZ, &(struct winsize){.ws_row = 50, .ws_col = 120});
  posix_spawn_file_actions_addopen(actions, STDIN_FILENO, device, O_RDWR, 0);
  posix_spawn_file_actions_adddup2(actions, STDIN_FILENO, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(actions, STDIN_FILENO, STDERR_FILENO);
}

static void attach_files(const struct process *process,
                         const struct launch *launch,
                         posix_spawn_file_actions_t *actions) {
  const char *input = "/dev/null";
  if (launch->input)
    input = scratch_write(strrchr(unique_file("in"), '/') + 1, launch->input);
  posix_spawn_file_actions_addopen(actions, STDIN_FILENO, input, O_RDONLY, 0);
  posix_spawn_file_actions_addopen(actions, STDOUT_FILENO, process->out_path,
                                   O_WRONLY | O_APPEND, 0);
  posix_spawn_file_actions_addopen(actions, STDERR_FILENO,
                                   launch->merge_output ? process->out_path
                                                        : process->err_path,
                                   O_WRONLY | O_APPEND, 0);
}

static void take_descriptors(int count, posix_spawn_file_actions_t *actions) {
  struct rlimit limit;
  if (count > 0 && getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
      limit.rlim_cur < 2 * (rlim_t)count) {
    limit.rlim_cur = 2 * (rlim_t)count;
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &limit), 0);
  }
  for (int fd = STDERR_FILENO + 1; fd < count; fd++)
    posix_spawn_file_actions_adddup2(actions, STDIN_FILENO, fd);
}

static void search_sbin_too(void) {
  const char *path = getenv("PATH");
  if (!path)
    path = "/usr/bin:/bin";
  if (!strstr(path, "/usr/sbin"))
    setenv("PATH", test_format("%s:/usr/sbin", path), 1);
}

struct process *process_start(struct launch launch) {
  struct process *process = test_allocate(sizeof *process);
  *process = (struct process){.name = test_format("%s", launch.arguments[0]),
                              .out_path = unique_file("out"),
                              .err_path = unique_file("err"),
                              .leaves_daemon = launch.leaves_daemon,
                              .terminal_fd = -1};
  test_defer(NULL, release_process, process);
  search_sbin_too();
  prctl(PR_SET_CHILD_SUBREAPER, 1);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (launch.terminal)
    attach_terminal(process, &actions);
  else
    attach_files(process, &launch, &actions);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  take_descriptors(launch.open_descriptors, &actions);
  posix_spawn_file_actions_addchdir_np(&actions, scratch_folder());
  int result = spawn(&process->pid, launch.arguments,
                     merge_environment(launch.environment), &actions);
  if (result != 0)
    test_fail("cannot run %s: %s", process->name, strerror(result));
  start_guard(process);
  if (launch.terminal && launch.input)
    process_type(process, launch.input);
  return process;
}

struct process *process_adopt(const struct process *parent, pid_t pid) {
  assert_true(pid > 1);
  struct process *process = test_allocate(sizeof *process);
  *process = (struct process){.name = parent->name,
                              .out_path = parent->out_path,
                              .err_path = parent->err_path,
                              .pid = pid,
                              .terminal_fd = -1,
                              .output_shown = true};
  WAIT_UNTIL(getpgid(pid) == pid, "process %d to start its session", pid);
  test_defer(NULL, release_process, process);
  start_guard(process);
  return process;
}

pid_t process_id(const struct process *process) { return process->pid; }

const char *process_output_path(const struct process *process) {
  return process->out_path;
}

static bool has_printed(struct process *process, const char *part) {
  bool running = process_is_running(process);
  if (file_contains(process->out_path, part) ||
      file_contains(process->err_path, part))
    return true;
  if (!running)
    test_fail("%s ended without printing \"%s\"", process->name, part);
  return false;
}

const char *process_await_output(struct process *process, const char *part) {
  WAIT_UNTIL(has_printed(process, part), "%s to print \"%s\"", process->name,
             part);
  return file_read(process->out_path);
}

void process_type(struct process *process, const char *text) {
  assert_int_equal(write(process->terminal_fd, text, strlen(text)),
                   strlen(text));
}

static bool has_sanitizer_report(const char *text) {
  return strstr(text, "Sanitizer: ") || strstr(text, ": runtime error: ");
}

struct ending process_wait(struct process *process) {
  WAIT_UNTIL(!process_is_running(process), "%s to end", process->name);
  struct ending ending = {process->status, file_read(process->out_path),
                          file_read(process->err_path)};
  if (has_sanitizer_report(ending.out) || has_sanitizer_report(ending.err))
    test_fail("a sanitizer reported on %s", process->name);
  return ending;
}

struct ending process_stop(struct process *process, int signal_number) {
  if (process_is_running(process))
    kill(process->pid, signal_number);
  return process_wait(process);
}

struct ending process_run(struct launch launch) {
  return process_wait(process_start(launch));
}

void assert_status(struct ending ending, int status) {
  if (ending.status != status)
    test_fail("exit status %d, not %d\n%s%s", ending.status, status, ending.out,
              ending.err);
}
