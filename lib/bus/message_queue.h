/* Notifications or log lines that wait for collectd's handlers, oldest first.
 * No thread, no clock and no lock of its own. */
#pragma once

#include "bus/sink.h"

/* The handlers count as behind from this many messages, or this wait. */
#define QUEUE_LIMIT 1000
#define QUEUE_LAG_US INT64_C(10000000)
/* Enough for two lines at once about each instrument of the largest plant. */
#define QUEUE_LINE_LIMIT 10000

struct queued_message {
  struct notice notice; /* of a log line, only `message` */
  enum log_level level;
  int64_t queued_us;
  uint64_t after_line; /* the serial of the last log line ahead of a notice */
  uint64_t serial;
  uint64_t hash; /* of the identifier */
  struct queued_message *next;
};

struct message_queue {
  struct queued_message *first, *last;
  size_t count;
  uint64_t serials;  /* the newest that was given */
  uint64_t left_out; /* messages merged or dropped, until the user resets it */
};

/* Both add a copy of `model` and its texts, or fail for want of memory. */

/* At QUEUE_LINE_LIMIT, the oldest line is dropped. */
bool message_queue_add_line(struct message_queue *queue,
                            const struct queued_message *model);
/* While the handlers are behind, an identifier keeps two: this one, and the
 * first of the most severe that wait. So the number of identifiers bounds the
 * queue, and neither the newest state nor a passing alarm is lost. */
bool message_queue_add_notice(struct message_queue *queue,
                              const struct queued_message *model);

/* The oldest, for free(); or NULL. */
struct queued_message *message_queue_take(struct message_queue *queue);
void message_queue_finish(struct message_queue *queue);
