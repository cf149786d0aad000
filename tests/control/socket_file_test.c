#include "control/socket_file.h"

#include "control/server.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void has_its_mode_and_group_under_any_umask(void **state) {
  (void)state;
  const char *path = scratch_path("s");
  static const mode_t masks[] = {0, 077};
  for (size_t i = 0; i < ARRAY_SIZE(masks); i++) {
    struct socket_file listener;
    struct error error;
    mode_t before = umask(masks[i]);
    bool opened = socket_file_open(
        &listener, path, test_format("%u", (unsigned)getgid()), &error);
    umask(before);
    assert_true(opened);
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 07777, 0660);
    assert_int_equal(status.st_gid, getgid());
    socket_file_close(&listener);
    assert_false(file_exists(path));
  }
}

static void replaces_a_stale_socket_but_no_live_one(void **state) {
  (void)state;
  const char *path = scratch_path("s");
  struct socket_file first, second;
  struct error error;
  assert_true(socket_file_open(&first, path, NULL, &error));
  assert_false(socket_file_open(&second, path, NULL, &error));
  assert_contains(error.message, "another program listens");
  assert_true(file_exists(path));

  close(first.fd); /* as after kill -9 */
  assert_true(socket_file_open(&second, path, NULL, &error));
  socket_file_close(&second);
}

static void leaves_other_files_alone(void **state) {
  (void)state;
  struct socket_file listener;
  struct error error;
  const char *path = scratch_write("file", "precious");
  const char *link = scratch_path("link");
  assert_int_equal(symlink(path, link), 0);
  assert_false(socket_file_open(&listener, path, NULL, &error));
  assert_contains(error.message, "is not a socket");
  assert_false(socket_file_open(&listener, link, NULL, &error));
  assert_string_equal(file_read(link), "precious");

  assert_true(socket_file_open(&listener, scratch_path("s"), NULL, &error));
  assert_int_equal(rename(path, scratch_path("s")), 0);
  socket_file_close(&listener);
  assert_string_equal(file_read(scratch_path("s")), "precious");
}

static void names_what_is_wrong_with_its_settings(void **state) {
  (void)state;
  struct error error;
  assert_true(control_check(test_format("/%0106d", 0), "root", &error));
  assert_false(control_check(test_format("/%0107d", 0), NULL, &error));
  assert_contains(error.message, "at most 107");
  assert_false(control_check("", NULL, &error));
  assert_false(control_check("/s", "no-such-group", &error));
  assert_contains(error.message, "no group \"no-such-group\"");

  struct socket_file listener;
  assert_false(socket_file_open(
      &listener, test_format("%s/a/s", scratch_folder()), NULL, &error));
  assert_contains(error.message, "No such file or directory");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(has_its_mode_and_group_under_any_umask),
      TEST(replaces_a_stale_socket_but_no_live_one),
      TEST(leaves_other_files_alone),
      TEST(names_what_is_wrong_with_its_settings),
  };
  return RUN_TESTS(tests);
}
