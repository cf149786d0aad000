#include "tests/support/support.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void captures_output_and_status(void **state) {
  (void)state;
  struct ending ending = process_run((struct launch){
      .arguments = WORDS("sh", "-c", "cat; echo $WORD >&2; exit 3"),
      .environment = WORDS("WORD=kiln"),
      .input = "typed"});
  assert_status(ending, 3);
  assert_string_equal(ending.out, "typed");
  assert_string_equal(ending.err, "kiln\n");
}

static void answers_on_a_terminal(void **state) {
  (void)state;
  struct process *process = process_start((struct launch){
      .arguments = WORDS("sh", "-c", "echo sure?; read a </dev/tty; echo $a$a"),
      .terminal = true});
  process_await_output(process, "sure?");
  process_type(process, "y\n");
  assert_contains(process_wait(process).out, "yy");
}

static void children_die_with_a_killed_test(void **state) {
  (void)state;
  struct process *test = process_start((struct launch){
      .arguments =
          WORDS(TEST_BUILD_DIR "/tests/support/support_test", "hang")});
  const char *out = process_await_output(test, " is running");
  char *rest = NULL;
  pid_t orphan = (pid_t)strtol(strstr(out, "child ") + 6, &rest, 10);
  process_stop(test, SIGKILL);
  int status = 0;
  WAIT_UNTIL(waitpid(orphan, &status, WNOHANG) == orphan, "the orphan's end");
  assert_int_equal(WTERMSIG(status), SIGKILL);
  const char *folder = strndupa(rest + 4, strcspn(rest + 4, " "));
  assert_status(RUN("rm", "-r", folder), 0);
}

static void spares_a_daemon_that_is_slow_to_detach(void **state) {
  (void)state;
  struct process *parent = process_start((struct launch){
      .arguments = WORDS("sh", "-c",
                         "(timeout 60 sh -c 'until [ -e go ]; do sleep 0.01; "
                         "done' && exec setsid sleep 600) & echo $!"),
      .leaves_daemon = true});
  pid_t pid = (pid_t)strtol(process_wait(parent).out, NULL, 10);
  scratch_write("go", "");
  assert_status(process_stop(process_adopt(parent, pid), SIGTERM),
                128 + SIGTERM);
}

static void hang(void **state) {
  (void)state;
  pid_t child = process_id(START("sleep", "600"));
  print_message("child %d in %s is running\n", child, scratch_folder());
  fflush(stdout);
  pause();
}

static void records_what_collectd_dispatches(void **state) {
  struct collectd *collectd = collectd_start_with(
      (struct collectd_options){.mode = *(enum collectd_mode *)*state,
                                .stock_only = true},
      "LoadPlugin threshold\n<Plugin threshold>\n<Type \"gauge\">\n"
      "FailureMax 100\n</Type>\n</Plugin>\n");
  collectd_putval(collectd, "test/instrument-a/gauge-b", 60, "200.1");
  assert_true(collectd_await_value(collectd, "a/gauge-b", 200.1).interval_s ==
              60);
  collectd_await_notification(collectd, SEEN_FAILURE, "a/gauge-b", "above");
  collectd_putval(collectd, "test/instrument-a/gauge-b", 60, "U");
  collectd_await_value(collectd, "a/gauge-b", NAN);
  collectd_await_log(collectd, "[info] Initialization complete");
  assert_int_equal(collectd_values(collectd, "a/*").count, 2);
  assert_int_equal(collectd_count_log(collectd, "above"), 0);
}

int main(int count, char **arguments) {
  (void)arguments;
  const struct CMUnitTest victim[] = {TEST(hang)};
  if (count > 1)
    return cmocka_run_group_tests(victim, NULL, NULL);
  const struct CMUnitTest tests[] = {
      TEST(captures_output_and_status),
      TEST(answers_on_a_terminal),
      TEST(children_die_with_a_killed_test),
      TEST(spares_a_daemon_that_is_slow_to_detach),
      TEST_WITH("records_in_the_foreground", records_what_collectd_dispatches,
                &(enum collectd_mode){COLLECTD_FOREGROUND}),
      TEST_WITH("records_as_a_daemon", records_what_collectd_dispatches,
                &(enum collectd_mode){COLLECTD_DAEMON}),
  };
  return RUN_TESTS(tests);
}
