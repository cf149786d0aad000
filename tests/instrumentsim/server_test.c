/* Real ptys and sockets, the program itself, and mbpoll as an outside reader.
 */
#include "rig.h"

#include "base/text.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM TEST_BUILD_DIR "/tools/instrumentsim/instrumentsim"
#define DEADLINE_MS 30000
#define KILN "; instrument kiln htceramic 12; set kiln 100 456"
#define READ "0C 03 00 64 00 01 C4 C8"
#define VALUE "0C 03 02 01 C8 95 83"

struct scene {
  struct sim *sim;
  char folder[64], link[96], file[96];
  pid_t child;
  int from_child;
  char output[262144];
};

static int set_up(void **state) {
  struct scene *scene = *state = calloc(1, sizeof(*scene));
  struct error error;
  text_format(scene->folder, sizeof(scene->folder),
              "/tmp/instrumentsim-XXXXXX");
  if (!mkdtemp(scene->folder))
    return -1;
  text_format(scene->link, sizeof(scene->link), "%s/link", scene->folder);
  text_format(scene->file, sizeof(scene->file), "%s/file", scene->folder);
  scene->sim = sim_new(&error);
  return scene->sim ? 0 : -1;
}

static int tear_down(void **state) {
  struct scene *scene = *state;
  if (scene->child) {
    kill(scene->child, SIGKILL);
    waitpid(scene->child, NULL, 0);
  }
  sim_free(scene->sim);
  unlink(scene->file);
  int left_over = rmdir(scene->folder);
  free(scene);
  return left_over;
}

#define apply(scene, ...)                                                      \
  do {                                                                         \
    struct error failure;                                                      \
    if (!sim_apply((scene)->sim, &failure, __VA_ARGS__))                       \
      fail_msg("%s", failure.message);                                         \
  } while (0)

static ssize_t read_when_ready(int fd, void *bytes, size_t size) {
  assert_int_equal(poll(&(struct pollfd){fd, POLLIN, 0}, 1, DEADLINE_MS), 1);
  return read(fd, bytes, size);
}

static void send_hex(int fd, const char *hex) {
  uint8_t bytes[64];
  size_t length = hex_parse(hex, bytes);
  assert_int_equal(write(fd, bytes, length), length);
}

static void assert_exchange(int fd, const char *request, const char *reply) {
  char heard[HEX_SIZE] = "";
  send_hex(fd, request);
  while (strlen(heard) < strlen(reply)) {
    uint8_t bytes[64];
    ssize_t length = read_when_ready(fd, bytes, sizeof(bytes));
    assert_true(length > 0);
    hex_append(heard, bytes, (size_t)length);
  }
  assert_string_equal(heard, reply);
}

static void assert_cut_off(int fd) {
  assert_true(read_when_ready(fd, &(char){0}, 1) <= 0);
  close(fd);
}

static int connect_to(int port) {
  struct sockaddr_in address = {.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0)
    return fd;
  close(fd);
  return -1;
}

static int open_link(const struct scene *scene) {
  return open(scene->link, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

static bool spawn(struct scene *scene, char *const *arguments) {
  int ends[2];
  assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  int failure = posix_spawnp(&scene->child, arguments[0], &actions, NULL,
                             arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  scene->from_child = ends[0];
  scene->output[0] = '\0';
  return failure == 0;
}

static const char *await_output(struct scene *scene, const char *text) {
  while (!strstr(scene->output, text)) {
    size_t used = strlen(scene->output);
    ssize_t length = read_when_ready(scene->from_child, scene->output + used,
                                     sizeof(scene->output) - used - 1);
    if (length <= 0)
      fail_msg("no \"%s\" in:\n%s", text, scene->output);
    scene->output[used + (size_t)length] = '\0';
  }
  return strstr(scene->output, text) + strlen(text);
}

static void assert_exit(struct scene *scene, int expected) {
  int status = 0;
  waitpid(scene->child, &status, 0);
  scene->child = 0;
  close(scene->from_child);
  assert_true(WIFEXITED(status));
  assert_int_equal(WEXITSTATUS(status), expected);
}

static void a_pty_survives_its_clients_and_is_replugged(void **state) {
  struct scene *scene = *state;
  apply(scene, "line bus pty %s" KILN, scene->link);
  for (int i = 0; i < 3; i++) {
    int fd = open_link(scene);
    int64_t start_us = sim_now_us(scene->sim);
    assert_exchange(fd, READ, VALUE);
    assert_true(sim_now_us(scene->sim) - start_us >= 20624);
    close(fd);
  }
  int old = open_link(scene);
  apply(scene, "after kiln 1 requests replug bus");
  send_hex(old, READ);
  assert_cut_off(old);
  assert_true(sim_await(scene->sim, "bus", SIM_CONNECTIONS, 2, 30));
  int fd = open_link(scene);
  assert_exchange(fd, READ, VALUE);
  apply(scene, "fault bus unplugged");
  assert_cut_off(fd);
  assert_int_equal(lstat(scene->link, &(struct stat){0}), -1);
  apply(scene, "at 0.01 mend bus");
  assert_true(sim_await(scene->sim, "bus", SIM_CONNECTIONS, 3, 30));
  fd = open_link(scene);
  assert_exchange(fd, READ, VALUE);
  close(fd);
}

static void only_a_symlink_is_replaced(void **state) {
  struct scene *scene = *state;
  struct error error;
  close(creat(scene->file, 0600));
  assert_false(sim_apply(scene->sim, &error, "line bus pty %s", scene->file));
  assert_non_null(strstr(error.message, "File exists"));
  assert_int_equal(symlink(scene->file, scene->link), 0);
  apply(scene, "line bus pty %s", scene->link);
  assert_int_equal(access(scene->file, F_OK), 0);
}

static void sockets_fail_and_come_back(void **state) {
  struct scene *scene = *state;
  apply(scene,
        "line bus rtu-over-tcp 0 pacing off" KILN "; fault bus one-client");
  int port = sim_port(scene->sim, "bus");
  assert_memory_equal(sim_endpoint(scene->sim, "bus"), "127.0.0.1:", 10);
  int fd = connect_to(port);
  assert_exchange(fd, READ, VALUE);
  assert_cut_off(connect_to(port));
  close(fd);
  int deaf = connect_to(port);
  assert_exchange(deaf, READ, VALUE);

  apply(scene, "mend bus; fault bus half-open; forget");
  send_hex(deaf, READ);
  assert_true(sim_await(scene->sim, "bus", SIM_BYTES_IN, 8, 30));
  assert_count(scene, "bus", SIM_REQUESTS, 0);
  fd = connect_to(port);
  assert_exchange(fd, READ, VALUE);

  apply(scene, "fault bus closed");
  assert_cut_off(fd);
  assert_cut_off(deaf);
  assert_int_equal(connect_to(port), -1);
  apply(scene, "mend bus closed");
  fd = connect_to(port);
  assert_exchange(fd, READ, VALUE);
  close(fd);
}

static void mbpoll_reads_rtu_and_tcp(void **state) {
  struct scene *scene = *state;
  apply(scene,
        "line bus pty %s" KILN "; line net tcp 0; instrument rec ecograph-t 1",
        scene->link);
  if (!spawn(scene, (char *[]){"mbpoll", "-m", "rtu", "-b", "9600", "-P",
                               "even", "-a", "12", "-0", "-r", "20", "-c", "3",
                               "-1", "-o", "10", scene->link, NULL}))
    skip();
  await_output(scene, "[20]: \t234\n[21]: \t250\n[22]: \t215\n");
  assert_exit(scene, 0);

  char port[16];
  text_format(port, sizeof(port), "%d", sim_port(scene->sim, "net"));
  assert_true(spawn(scene, (char *[]){"mbpoll", "-p", port, "-0", "-r", "204",
                                      "-t", "4:float", "-B", "-1", "-o", "10",
                                      "127.0.0.1", NULL}));
  await_output(scene, "[204]: \t22.5\n");
  assert_exit(scene, 0);
}

static void the_program_takes_statements_and_cleans_up(void **state) {
  struct scene *scene = *state;
  char program[] = PROGRAM;
  assert_true(
      spawn(scene, (char *[]){program, "--pty", scene->link, "--trace",
                              "--control", scene->file, "htceramic@12", NULL}));
  await_output(scene, "/link\nready\n");
  int fifo = open(scene->file, O_WRONLY | O_CLOEXEC);
  dprintf(fifo, "set htceramic@12 100 456\nmned main\n");
  close(fifo);
  await_output(scene, "did you mean \"mend\"?");
  int fd = open_link(scene);
  assert_exchange(fd, READ, VALUE);
  close(fd);
  await_output(scene, "main < " VALUE "\n");
  kill(scene->child, SIGTERM);
  await_output(scene, "summary main requests=1 gap_violations=0 writes=0 ");
  assert_exit(scene, 0);
  assert_int_equal(lstat(scene->link, &(struct stat){0}), -1);
  assert_int_equal(access(scene->file, F_OK), -1);

  assert_true(spawn(scene, (char *[]){program, "--ptty", "x", NULL}));
  await_output(scene, "did you mean \"pty\"?");
  assert_exit(scene, 2);
}

static void the_program_outgrows_a_low_file_limit(void **state) {
  struct scene *scene = *state;
  struct rlimit limit;
  getrlimit(RLIMIT_NOFILE, &limit);
  if (limit.rlim_max < 1200)
    skip();
  FILE *file = fopen(scene->file, "we");
  assert_non_null(file);
  fputs("instrumentsim 1\n", file);
  for (int i = 0; i < 1100; i++)
    fprintf(file, "line l%d tcp 0; instrument r%d ecograph-t 1\n", i, i);
  fclose(file);
  char program[] = PROGRAM;
  assert_true(
      spawn(scene, (char *[]){"sh", "-c", "ulimit -Sn 64 && exec \"$0\" \"$1\"",
                              program, scene->file, NULL}));
  await_output(scene, "ready\n");
  const char *port = await_output(scene, "line l1099 127.0.0.1:");
  int fd = connect_to((int)strtol(port, NULL, 10));
  assert_exchange(fd, "00 01 00 00 00 06 01 03 0C 50 00 01",
                  "00 01 00 00 00 05 01 03 02 00 10");
  close(fd);
  kill(scene->child, SIGTERM);
  await_output(scene, "summary l1099 requests=1 ");
  assert_exit(scene, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(
          a_pty_survives_its_clients_and_is_replugged, set_up, tear_down),
      cmocka_unit_test_setup_teardown(only_a_symlink_is_replaced, set_up,
                                      tear_down),
      cmocka_unit_test_setup_teardown(sockets_fail_and_come_back, set_up,
                                      tear_down),
      cmocka_unit_test_setup_teardown(mbpoll_reads_rtu_and_tcp, set_up,
                                      tear_down),
      cmocka_unit_test_setup_teardown(
          the_program_takes_statements_and_cleans_up, set_up, tear_down),
      cmocka_unit_test_setup_teardown(the_program_outgrows_a_low_file_limit,
                                      set_up, tear_down),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
