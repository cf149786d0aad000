/* Other programs. Each runs in the scratch folder, in a session of its own that
 * is killed when the case ends, or when the test program dies. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* A list that ends in NULL, for `arguments` and `environment`. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#define INSTRUMENTCTL TEST_BUILD_DIR "/tools/instrumentctl/instrumentctl"
#define INSTRUMENTSIM TEST_BUILD_DIR "/tools/instrumentsim/instrumentsim"

struct launch {
  /* The program is looked for in PATH, then in /usr/sbin. */
  const char *const *arguments;
  const char *const *environment; /* NAME=VALUE, on top of the test's own */
  const char *input;              /* its standard input, or what is typed */
  bool terminal;        /* on a pty, all of whose output counts as `out` */
  bool merge_output;    /* standard error goes to `out` too */
  bool leaves_daemon;   /* its child outlives it: see process_adopt() */
  int open_descriptors; /* so many are taken when it starts */
};

struct ending {
  int status; /* the exit status, or 128 plus the signal */
  const char *out, *err;
};

struct process;

/* Runs it to its end: RUN("ls", "-l").status. */
#define RUN(...) process_run((struct launch){.arguments = WORDS(__VA_ARGS__)})
struct ending process_run(struct launch launch);

#define START(...)                                                             \
  process_start((struct launch){.arguments = WORDS(__VA_ARGS__)})
struct process *process_start(struct launch launch);
/* Takes charge of the daemon that `parent` left behind when it exited. */
struct process *process_adopt(const struct process *parent, pid_t pid);

pid_t process_id(const struct process *process);
bool process_is_running(struct process *process);
/* The file that its standard output goes to. */
const char *process_output_path(const struct process *process);
/* Waits until `part` is in either output, and returns `out` so far. */
const char *process_await_output(struct process *process, const char *part);
/* Only on a terminal. */
void process_type(struct process *process, const char *text);
/* Waits for its end. A sanitizer's report in its output fails the case. */
struct ending process_wait(struct process *process);
/* Sends the signal first. */
struct ending process_stop(struct process *process, int signal_number);

/* Shows both outputs if the status is another. */
void assert_status(struct ending ending, int status);
