/* Which of a bus's tasks goes next. No I/O, no clock and no lock of its own. */
#pragma once

#include "modbus/line.h"

/* Background work that finds no idle time goes ahead after this long. */
#define SCHEDULE_PATIENCE_US (2 * SECOND_US)

enum task_kind {
  TASK_URGENT, /* goes ahead of the next read, even within a poll */
  TASK_FEED,   /* takes turns with the reads, and goes first from `latest_us` */
  TASK_POLL,   /* periodic, by deadline */
  TASK_BACKGROUND, /* idle time; keep each run to a request or two */
};

/* The owner sets the first group. A task that is not a poll runs once for each
 * time that it is scheduled, and may schedule itself again. */
struct task {
  enum task_kind kind;
  void (*run)(void *context);
  void *context;
  int64_t period_us; /* of a poll */
  int64_t latest_us; /* of a feed, or NEVER_US; the worker's */
  /* The one unit that it talks to. With this, a task of any kind but background
   * may also run between the requests to another unit. */
  const struct peer *peer;

  bool leads; /* a poll whose values are fed on, and so must come evenly */

  bool queued, ranked;
  bool pressed; /* a feed was taken for its `latest_us`, perhaps ahead of it */
  int64_t due_us;
  int64_t rank_us; /* a poll's deadline in virtual time */
  int64_t cost_us,
      began_us; /* of the last whole run of a poll or background task */
  uint64_t ticket;
  struct task *next;
};

struct schedule {
  struct task *tasks;
  int64_t virtual_us;
  double stretch;       /* of the polls' periods by an overload; the worker's */
  int64_t pushed_in_us; /* when background work last went ahead of a poll */
  uint64_t tickets;
  uint64_t missed_periods;
};

/* A task that is already queued keeps the earlier of its two times. */
void schedule_add(struct schedule *schedule, struct task *task, int64_t due_us);

/* A unit whose next request waits while other tasks run. */
struct waiter {
  const struct peer *peer;
  const struct waiter *outer;
};

/* A chance to run tasks ahead of a request. */
struct opening {
  int64_t now_us;
  int64_t next_us; /* the next chance may come as late as this */
  /* The unit of a poll that is under way. No other poll of it may start, since
   * the older readings would then be judged after the newer. */
  const struct peer *polled;
  uint64_t last_ticket; /* tasks that were queued after it wait for the next */
  const struct waiter *waiters; /* NULL between tasks and in a poll's pause */
};

/* Each of these three gives NULL if it has none. A task is left out if its unit
 * is waiting, or would keep one that is waiting for a time-out. */

/* A feed that cannot wait for the next chance; or else a poll with a `peer`
 * that falls due before it, while such polls take at most half of the line. */
struct task *schedule_take_pressing(struct schedule *schedule,
                                    const struct opening *opening);
/* The one that has been due longest. */
struct task *schedule_take_urgent(struct schedule *schedule,
                                  const struct opening *opening);
struct task *schedule_take_feed(struct schedule *schedule,
                                const struct opening *opening);
/* The poll or background task to run now, or NULL. A poll stays queued for the
 * next point of its grid. When not all polls fit, each gets the same share of
 * the rate that it asked for. */
struct task *schedule_take(struct schedule *schedule, int64_t now_us);

/* When there will be something to take; NEVER_US if nothing is queued. */
int64_t schedule_next_us(const struct schedule *schedule, int64_t now_us);
