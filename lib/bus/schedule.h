/* Which of a bus's tasks goes next. No I/O, no clock and no lock of its own. */
#pragma once

#include "modbus/link.h"

/* Background work that finds no idle time goes ahead after this long. */
#define SCHEDULE_PATIENCE_US (2 * SECOND_US)

enum task_kind {
  TASK_URGENT,     /* goes ahead of the next read, even within a poll */
  TASK_POLL,       /* periodic, by deadline */
  TASK_BACKGROUND, /* idle time; keep each run to a request or two */
};

/* The owner sets the first group. A task that is not a poll runs once for each
 * time that it is scheduled, and may schedule itself again. */
struct task {
  enum task_kind kind;
  void (*run)(void *context);
  void *context;
  int64_t period_us; /* of a poll */

  bool queued, ranked;
  int64_t due_us;
  int64_t rank_us; /* a poll's deadline in virtual time */
  int64_t cost_us; /* how long background work took last time */
  uint64_t ticket;
  struct task *next;
};

struct schedule {
  struct task *tasks;
  int64_t virtual_us;
  int64_t pushed_in_us; /* when background work last went ahead of a poll */
  uint64_t tickets;
  uint64_t missed_periods;
};

/* A task that is already queued keeps the earlier of its two times. */
void schedule_add(struct schedule *schedule, struct task *task, int64_t due_us);

/* The longest-due urgent task among those added up to ticket `last`, or NULL.
 */
struct task *schedule_take_urgent(struct schedule *schedule, int64_t now_us,
                                  uint64_t last);
/* The poll or background task to run now, or NULL. A poll stays queued for the
 * next point of its grid. When not all polls fit, each gets the same share of
 * the rate that it asked for. */
struct task *schedule_take(struct schedule *schedule, int64_t now_us);

/* When there will be something to take; NEVER_US if nothing is queued. */
int64_t schedule_next_us(const struct schedule *schedule, int64_t now_us);
