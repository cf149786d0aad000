#include "tools/instrumentctl/backup/file_replace.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void follows_a_symlink_and_keeps_the_mode(void **state) {
  (void)state;
  const char *path = scratch_write("real", "old"), *link = scratch_path("link");
  assert_int_equal(symlink("real", link), 0);
  assert_int_equal(chmod(path, 0640), 0);
  struct error error;
  assert_true(replace_file(link, "new", 3, false, &error));
  assert_string_equal(file_read(path), "new");
  struct stat status;
  assert_int_equal(lstat(path, &status), 0);
  assert_int_equal(status.st_mode & 0777, 0640);
}

static void a_full_disk_leaves_the_old_file_and_no_other(void **state) {
  (void)state;
  const char *path = scratch_write("file", "old");
  struct rlimit before;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
  assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  struct error error;
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
  bool replaced = replace_file(path, "much longer", 11, false, &error);
  setrlimit(RLIMIT_FSIZE, &before);

  assert_false(replaced);
  assert_contains(error.message, "which is unchanged");
  assert_string_equal(file_read(path), "old");
  glob_t found;
  assert_int_equal(glob(scratch_path(".instrumentctl*"), 0, NULL, &found),
                   GLOB_NOMATCH);
}

static void a_hopeless_path_is_refused_early(void **state) {
  (void)state;
  struct error error;
  assert_false(replace_check(scratch_folder(), &error));
  assert_contains(error.message, "Is a directory");
  assert_false(replace_check(test_format("%s/a/b", scratch_folder()), &error));
  assert_contains(error.message, "No such file");
  assert_false(replace_check("", &error));
  assert_int_equal(error.kind, ERROR_INPUT);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(follows_a_symlink_and_keeps_the_mode),
      TEST(a_full_disk_leaves_the_old_file_and_no_other),
      TEST(a_hopeless_path_is_refused_early),
  };
  return RUN_TESTS(tests);
}
