/* What waits for a slow handler, and what its threads say about it. */
#include "base/text.h"
#include "bus/message_queue.h"
#include "bus/message_threads.h"
#include "tests/support/test.h"

#include <pthread.h>
#include <stdlib.h>

static struct notice notice_of(const char *name, enum severity severity,
                               const char *message) {
  return (struct notice){
      .identifier = {"host", "instrument", name, "bool", "alarm"},
      .severity = severity,
      .message = message};
}

static void add(struct message_queue *queue, int64_t at_s, const char *name,
                enum severity severity, const char *message) {
  struct queued_message model = {.notice = notice_of(name, severity, message),
                                 .queued_us = at_s * 1000000};
  assert_true(message_queue_add_notice(queue, &model));
}

static const char *drain(struct message_queue *queue) {
  char *text = test_allocate(256);
  for (struct queued_message *each; (each = message_queue_take(queue));) {
    text_append(text, 256, "%s ", each->notice.message);
    free(each);
  }
  return text;
}

static void nothing_is_merged_while_the_handlers_keep_up(void **state) {
  (void)state;
  struct message_queue queue = {0};
  for (int i = 0; i < 6; i++)
    add(&queue, i, "a", i % 2 ? SEVERITY_NONE : SEVERITY_FAILURE,
        test_format("%d", i));
  assert_string_equal(drain(&queue), "0 1 2 3 4 5 ");
}

static void the_worst_and_the_newest_stay_in_their_order(void **state) {
  (void)state;
  struct message_queue queue = {0};
  add(&queue, 0, "a", SEVERITY_WARNING, "a-warning");
  add(&queue, 1, "b", SEVERITY_FAILURE, "b-failure");
  add(&queue, 2, "a", SEVERITY_FAILURE, "a-failure");
  add(&queue, 3, "a", SEVERITY_NONE, "a-okay");
  add(&queue, 4, "c", SEVERITY_NONE, "c-okay");
  add(&queue, 10, "a", SEVERITY_FAILURE, "a-again");
  add(&queue, 11, "a", SEVERITY_NONE, "a-last");
  assert_int_equal(queue.left_out, 3);
  assert_string_equal(drain(&queue), "b-failure a-failure c-okay a-last ");
  add(&queue, 12, "a", SEVERITY_FAILURE, "a-later");
  assert_string_equal(drain(&queue), "a-later ");
}

static void a_flood_pushes_out_no_other_identifier(void **state) {
  (void)state;
  struct message_queue queue = {0};
  for (int i = 0; i < 1500; i++)
    add(&queue, 0, test_format("%d", i), SEVERITY_FAILURE, "stands");
  for (int i = 0; i < 1000; i++)
    add(&queue, 0, "flapping", i % 2 ? SEVERITY_NONE : SEVERITY_FAILURE, "");
  assert_int_equal(queue.count, 1502);
  assert_int_equal(queue.last->notice.severity, SEVERITY_NONE);
  message_queue_finish(&queue);
}

/* Handlers that hang while the test holds `gate`. */
struct handlers {
  pthread_mutex_t gate;
  char remarks[1024]; /* the log lines that are not the test's own */
  size_t notices;
  enum severity last;
};

static void take_notice(void *context, const struct notice *notice) {
  struct handlers *handlers = context;
  pthread_mutex_lock(&handlers->gate);
  handlers->notices++;
  handlers->last = notice->severity;
  pthread_mutex_unlock(&handlers->gate);
}

static void take_line(void *context, enum log_level level, const char *text) {
  struct handlers *handlers = context;
  pthread_mutex_lock(&handlers->gate);
  if (level != LEVEL_INFO)
    text_append(handlers->remarks, sizeof(handlers->remarks), "%s\n", text);
  pthread_mutex_unlock(&handlers->gate);
}

static void what_is_left_out_is_counted_in_the_log(void **state) {
  (void)state;
  static struct handlers handlers = {.gate = PTHREAD_MUTEX_INITIALIZER};
  struct error error;
  struct sink sink = {
      .notice = take_notice, .log = take_line, .context = &handlers};
  sink.threads = message_threads_start(&sink, &error);
  assert_non_null(sink.threads);
  pthread_mutex_lock(&handlers.gate);
  for (int i = 0; i < 11000; i++)
    sink_log(&sink, LEVEL_INFO, "line");
  for (int i = 0; i < 1500; i++) {
    struct notice notice =
        notice_of("a", i % 2 ? SEVERITY_NONE : SEVERITY_FAILURE, "");
    message_threads_notify(sink.threads, &notice);
  }
  uint64_t receipt = sink_receipt(&sink);
  bool told_early = sink_has_told(&sink, receipt);
  pthread_mutex_unlock(&handlers.gate);
  message_threads_stop(sink.threads, (int64_t)TEST_DEADLINE_S * 1000000);
  assert_false(told_early);
  assert_true(sink_has_told(&sink, receipt));
  message_threads_free(sink.threads);

  assert_int_equal(handlers.last, SEVERITY_NONE);
  assert_contains(handlers.remarks, "log lines were dropped");
  assert_contains(handlers.remarks, "so notifications are merged");
  assert_contains(handlers.remarks,
                  test_format("caught up; %zu notifications were left out",
                              1500 - handlers.notices));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(nothing_is_merged_while_the_handlers_keep_up),
      TEST(the_worst_and_the_newest_stay_in_their_order),
      TEST(a_flood_pushes_out_no_other_identifier),
      TEST(what_is_left_out_is_counted_in_the_log),
  };
  return RUN_TESTS(tests);
}
