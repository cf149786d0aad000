#include "bus/message_threads.h"

#include "base/text.h"
#include "base/thread.h"
#include "bus/message_queue.h"
#include "modbus/link.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/prctl.h>

/* A notification follows its log line, unless the log takes longer. */
#define LOG_LEAD_US (100 * MILLISECOND_US)
#define LAST_LINES_US (500 * MILLISECOND_US)
#define LINE_SIZE 256

struct lane {
  struct message_queue queue;
  uint64_t in_hand; /* the serial that a handler has now, or 0 */
  pthread_t thread;
  bool has_thread, closed;
};

struct message_threads {
  struct sink sink;
  pthread_mutex_t mutex;
  pthread_cond_t changed;
  struct lane lines, notices;
  unsigned users; /* the owner, and each thread */
};

static bool is_past(const struct lane *lane, uint64_t serial) {
  return (lane->in_hand == 0 || lane->in_hand > serial) &&
         (!lane->queue.first || lane->queue.first->serial > serial);
}

static void await_serial(struct message_threads *threads,
                         const struct lane *lane, uint64_t serial,
                         int64_t until_us) {
  while (!is_past(lane, serial) && system_now_us() < until_us)
    thread_wait_until(&threads->changed, &threads->mutex, until_us);
}

static void add_line(struct message_threads *threads, enum log_level level,
                     const char *text) {
  struct queued_message line = {.notice.message = text, .level = level};
  if (!message_queue_add_line(&threads->lines.queue, &line))
    threads->lines.queue.left_out++;
  pthread_cond_broadcast(&threads->changed);
}

/* With the mutex, which it gives up. */
static void leave(struct message_threads *threads) {
  bool last = --threads->users == 0;
  pthread_mutex_unlock(&threads->mutex);
  if (!last)
    return;
  message_queue_finish(&threads->lines.queue);
  message_queue_finish(&threads->notices.queue);
  pthread_cond_destroy(&threads->changed);
  pthread_mutex_destroy(&threads->mutex);
  free(threads);
}

/* Ends the last delivery, and waits for the next. NULL once closed. */
static struct queued_message *next_message(struct message_threads *threads,
                                           struct lane *lane) {
  lane->in_hand = 0;
  pthread_cond_broadcast(&threads->changed);
  while (!lane->closed && !lane->queue.first)
    pthread_cond_wait(&threads->changed, &threads->mutex);
  struct queued_message *message =
      lane->closed ? NULL : message_queue_take(&lane->queue);
  if (message)
    lane->in_hand = message->serial;
  return message;
}

static void *deliver_lines(void *context) {
  struct message_threads *threads = context;
  const struct sink *sink = &threads->sink;
  prctl(PR_SET_NAME, "instrument log");
  pthread_mutex_lock(&threads->mutex);
  for (struct queued_message *line;
       (line = next_message(threads, &threads->lines));) {
    uint64_t dropped = threads->lines.queue.left_out;
    threads->lines.queue.left_out = 0;
    pthread_mutex_unlock(&threads->mutex);
    char text[LINE_SIZE];
    if (dropped) {
      text_format(text, sizeof(text),
                  "%" PRIu64 " log lines were dropped, since collectd's log "
                  "did not keep up",
                  dropped);
      sink->log(sink->context, LEVEL_WARNING, text);
    }
    sink->log(sink->context, line->level, line->notice.message);
    free(line);
    pthread_mutex_lock(&threads->mutex);
  }
  leave(threads);
  return NULL;
}

static void note_catching_up(struct message_threads *threads) {
  struct message_queue *queue = &threads->notices.queue;
  if (queue->first || queue->left_out == 0)
    return;
  char text[LINE_SIZE];
  text_format(text, sizeof(text),
              "the notification handlers have caught up; %" PRIu64
              " notifications were left out, and are in this log",
              queue->left_out);
  add_line(threads, LEVEL_NOTICE, text);
  queue->left_out = 0;
}

static void *deliver_notices(void *context) {
  struct message_threads *threads = context;
  prctl(PR_SET_NAME, "instrument note");
  pthread_mutex_lock(&threads->mutex);
  for (struct queued_message *message;
       (message = next_message(threads, &threads->notices));) {
    await_serial(threads, &threads->lines, message->after_line,
                 message->queued_us + LOG_LEAD_US);
    pthread_mutex_unlock(&threads->mutex);
    threads->sink.notice(threads->sink.context, &message->notice);
    free(message);
    pthread_mutex_lock(&threads->mutex);
    note_catching_up(threads);
  }
  leave(threads);
  return NULL;
}

static int open_lane(struct message_threads *threads, struct lane *lane,
                     void *(*deliver)(void *context)) {
  pthread_mutex_lock(&threads->mutex);
  int failure = thread_start(&lane->thread, STACK_USUAL, deliver, threads);
  lane->has_thread = failure == 0;
  threads->users += lane->has_thread;
  pthread_mutex_unlock(&threads->mutex);
  return failure;
}

struct message_threads *message_threads_start(const struct sink *sink,
                                              struct error *error) {
  struct message_threads *threads = malloc(sizeof(*threads));
  if (!threads) {
    error_no_memory(error);
    return NULL;
  }
  *threads = (struct message_threads){.sink = *sink, .users = 1};
  pthread_mutex_init(&threads->mutex, NULL);
  thread_init_condition(&threads->changed);
  int failure = open_lane(threads, &threads->lines, deliver_lines);
  if (!failure)
    failure = open_lane(threads, &threads->notices, deliver_notices);
  if (!failure)
    return threads;
  message_threads_stop(threads, 0);
  message_threads_free(threads);
  error_from_errno(error, ERROR_SYSTEM, failure,
                   "cannot start the threads for notifications and the log");
  return NULL;
}

void message_threads_log(struct message_threads *threads, enum log_level level,
                         const char *message) {
  pthread_mutex_lock(&threads->mutex);
  add_line(threads, level, message);
  pthread_mutex_unlock(&threads->mutex);
}

void message_threads_notify(struct message_threads *threads,
                            const struct notice *notice) {
  struct message_queue *queue = &threads->notices.queue;
  pthread_mutex_lock(&threads->mutex);
  struct queued_message message = {.notice = *notice,
                                   .queued_us = system_now_us(),
                                   .after_line = threads->lines.queue.serials};
  bool was_whole = queue->left_out == 0;
  if (!message_queue_add_notice(queue, &message))
    queue->left_out++;
  if (was_whole && queue->left_out > 0)
    add_line(threads, LEVEL_WARNING,
             "a notification handler is slow or hangs, so notifications are "
             "merged: each identifier gets its worst and its newest");
  pthread_cond_broadcast(&threads->changed);
  pthread_mutex_unlock(&threads->mutex);
}

uint64_t message_threads_receipt(struct message_threads *threads) {
  pthread_mutex_lock(&threads->mutex);
  uint64_t receipt = threads->notices.queue.serials;
  pthread_mutex_unlock(&threads->mutex);
  return receipt;
}

bool message_threads_have_told(struct message_threads *threads,
                               uint64_t receipt) {
  pthread_mutex_lock(&threads->mutex);
  bool told = is_past(&threads->notices, receipt);
  pthread_mutex_unlock(&threads->mutex);
  return told;
}

/* Returns how many messages the handlers are not done with. */
static size_t close_lane(struct message_threads *threads, struct lane *lane,
                         int64_t patience_us) {
  if (!lane->has_thread)
    return 0;
  pthread_mutex_lock(&threads->mutex);
  await_serial(threads, lane, UINT64_MAX, system_now_us() + patience_us);
  bool busy = lane->in_hand != 0;
  size_t left = lane->queue.count + busy;
  lane->closed = true;
  pthread_cond_broadcast(&threads->changed);
  pthread_mutex_unlock(&threads->mutex);
  if (busy)
    pthread_detach(lane->thread);
  else
    pthread_join(lane->thread, NULL);
  lane->has_thread = false;
  return left;
}

void message_threads_stop(struct message_threads *threads,
                          int64_t patience_us) {
  size_t left = close_lane(threads, &threads->notices, patience_us);
  if (left > 0) {
    char text[LINE_SIZE];
    text_format(text, sizeof(text),
                "stopping with %zu notifications that a handler has not "
                "taken; alarms, faults and their ends are told after the next "
                "start",
                left);
    message_threads_log(threads, LEVEL_WARNING, text);
  }
  close_lane(threads, &threads->lines, left ? LAST_LINES_US : patience_us);
}

void message_threads_free(struct message_threads *threads) {
  if (!threads)
    return;
  pthread_mutex_lock(&threads->mutex);
  leave(threads);
}
