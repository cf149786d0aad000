/* The client against a daemon that is missing, dies, or is not one. */
#include "control/client.h"

#include "control/socket_file.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define OPENED                                                                 \
  "instrument k bus ht40a 1 1 1 0 auto auto %\nline 0 0 500000 1\nok\n"

/* Gives one client these answers, one for each line, and hangs up. */
struct script {
  const char *const *answers;
  struct socket_file listener;
  pthread_t thread;
};

static void *play(void *context) {
  struct script *script = context;
  poll(&(struct pollfd){.fd = script->listener.fd, .events = POLLIN}, 1,
       (int)TEST_DEADLINE_S * 1000);
  int fd = accept(script->listener.fd, NULL, NULL);
  char byte;
  for (const char *const *answer = script->answers;
       *answer && recv(fd, &byte, 1, 0) == 1;)
    if (byte == '\n') {
      send(fd, *answer, strlen(*answer), MSG_NOSIGNAL);
      answer++;
    }
  close(fd);
  return NULL;
}

static void release_script(void *object) {
  struct script *script = object;
  pthread_join(script->thread, NULL);
  socket_file_close(&script->listener);
}

static void release_client(void *client) { client_close(client); }

static struct client *connect_to_script(const char *third) {
  const char **answers = test_allocate(4 * sizeof(*answers));
  answers[0] = "ok\n";
  answers[1] = OPENED;
  answers[2] = third;
  struct script *script = test_allocate(sizeof(*script));
  struct error error;
  script->answers = answers;
  assert_true(
      socket_file_open(&script->listener, scratch_path("s"), NULL, &error));
  assert_int_equal(pthread_create(&script->thread, NULL, play, script), 0);
  test_defer(NULL, release_script, script);
  struct client *client = client_connect(scratch_path("s"), &error);
  assert_non_null(client);
  test_defer(NULL, release_client, client);
  assert_non_null(client_open(client, "k", &error));
  return client;
}

static void a_write_without_a_clear_answer_is_unknown(void **state) {
  struct write_order order = {.point = &(struct point){.name = "setpoint1"}};
  struct write_result result;
  struct error error;
  assert_false(
      client_write(connect_to_script(*state), &order, &result, &error));
  assert_int_equal(result.outcome, OUTCOME_UNKNOWN);
  assert_true(result.sent);
  assert_contains(error.message, "may or may not have taken effect");
}

static void a_reply_that_does_not_fit_is_no_value(void **state) {
  (void)state;
  struct request request = request_read((struct span){TABLE_HOLDING, 20, 2});
  struct pdu reply;
  struct error error;
  assert_false(client_ask(connect_to_script("reply 030200EA\nok\n"), &request,
                          0, &reply, &error));
  assert_contains(error.message, "makes no sense");
}

static void says_what_to_do_without_a_daemon(void **state) {
  (void)state;
  const char *path = scratch_path("s");
  struct error error;
  assert_null(client_connect(path, &error));
  assert_contains(error.message, "set Socket");

  struct socket_file listener;
  assert_true(socket_file_open(&listener, path, NULL, &error));
  close(listener.fd);
  assert_null(client_connect(path, &error));
  assert_contains(error.message, "is collectd running");

  assert_int_equal(chmod(path, 0), 0);
  if (access(path, W_OK) == 0)
    return; /* root may use any socket */
  assert_null(client_connect(path, &error));
  assert_contains(error.message, "SocketGroup");
}

static void infers_the_conditions_of_a_collectd_that_lists_none(void **state) {
  (void)state;
  struct client *client = connect_to_script(
      "instrument k bus ht40a /dev/x 1 0 up % doubt %\n"
      "series measured measured temperature C nan bad failure 1 broken\n"
      "series ambient ambient temperature C 20 good none 1 %\nok\n");
  struct plant_status status;
  struct error error;
  assert_true(client_status(client, "k", &status, &error));
  const struct instrument_status *instrument = status.instruments;
  assert_true(instrument->conditions_inferred);
  assert_int_equal(instrument->condition_count, 2);
  assert_string_equal(instrument->conditions[0].text, "doubt");
  assert_string_equal(instrument->conditions[1].label, "measured");
  assert_int_equal(instrument->conditions[1].severity, SEVERITY_FAILURE);
  plant_status_finish(&status);
}

static void says_when_collectd_is_too_old_for_a_request(void **state) {
  (void)state;
  struct error error;
  assert_false(client_resend(
      connect_to_script(
          "error input 0 "
          "unknown%20request%20\"resend\";%20did%20you%20mean%20\"run\"?\n"),
      0, &error));
  assert_contains(error.message, "restart collectd");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(says_when_collectd_is_too_old_for_a_request),
      TEST(infers_the_conditions_of_a_collectd_that_lists_none),
      TEST_WITH("no_answer", a_write_without_a_clear_answer_is_unknown, ""),
      TEST_WITH("half_an_answer", a_write_without_a_clear_answer_is_unknown,
                "outcome done 1 25 30 0\n"),
      TEST_WITH("no_outcome", a_write_without_a_clear_answer_is_unknown,
                "ok\n"),
      TEST(a_reply_that_does_not_fit_is_no_value),
      TEST(says_what_to_do_without_a_daemon),
  };
  return RUN_TESTS(tests);
}
