#include "bus/schedule.h"

#define PROMPT_SHARE_MAX 0.5

void schedule_add(struct schedule *schedule, struct task *task,
                  int64_t due_us) {
  if (task->queued) {
    if (due_us < task->due_us)
      task->due_us = due_us;
    return;
  }
  task->queued = true;
  task->due_us = due_us;
  task->ticket = ++schedule->tickets;
  task->next = schedule->tasks;
  schedule->tasks = task;
}

static struct task *dequeue(struct schedule *schedule, struct task *task) {
  struct task **at = &schedule->tasks;
  while (*at != task)
    at = &(*at)->next;
  *at = task->next;
  task->queued = false;
  return task;
}

static bool is_before(const struct task *a, const struct task *b) {
  return !b || a->due_us < b->due_us ||
         (a->due_us == b->due_us && a->ticket < b->ticket);
}

static bool is_admitted(const struct task *task,
                        const struct opening *opening) {
  if (task->ticket > opening->last_ticket ||
      (opening->waiters && (!task->peer || task->peer->silent)))
    return false;
  for (const struct waiter *each = opening->waiters; each; each = each->outer)
    if (each->peer == task->peer)
      return false;
  return true;
}

static struct task *take_due(struct schedule *schedule, enum task_kind kind,
                             const struct opening *opening) {
  struct task *best = NULL;
  for (struct task *task = schedule->tasks; task; task = task->next)
    if (task->kind == kind && task->due_us <= opening->now_us &&
        is_admitted(task, opening) && is_before(task, best))
      best = task;
  if (!best)
    return NULL;
  best->pressed = false;
  return dequeue(schedule, best);
}

struct task *schedule_take_urgent(struct schedule *schedule,
                                  const struct opening *opening) {
  return take_due(schedule, TASK_URGENT, opening);
}

struct task *schedule_take_feed(struct schedule *schedule,
                                const struct opening *opening) {
  return take_due(schedule, TASK_FEED, opening);
}

static int64_t next_poll_us(const struct schedule *schedule) {
  int64_t next_us = NEVER_US;
  for (const struct task *task = schedule->tasks; task; task = task->next)
    if (task->kind == TASK_POLL && task->due_us < next_us)
      next_us = task->due_us;
  return next_us;
}

static bool fits_before(const struct task *task, int64_t now_us,
                        int64_t poll_us) {
  return now_us + task->cost_us < poll_us;
}

/* Background work waits for a pause that it fits into, but not for ever.
 * However much of it is overdue, a busy bus gives it one turn in each span of
 * patience. */
static int64_t start_us(const struct schedule *schedule,
                        const struct task *task, int64_t now_us,
                        int64_t poll_us) {
  if (task->kind != TASK_BACKGROUND || task->due_us > now_us ||
      fits_before(task, now_us, poll_us))
    return task->due_us;
  int64_t since_us = task->due_us > schedule->pushed_in_us
                         ? task->due_us
                         : schedule->pushed_in_us;
  return since_us + SCHEDULE_PATIENCE_US;
}

/* Fair queueing: deadlines count in a virtual time that only service moves on.
 * While all polls fit, that is the order of their real deadlines; when they do
 * not, each falls behind by the same factor. */
static struct task *choose_poll(struct schedule *schedule, int64_t now_us) {
  struct task *best = NULL, *overdue = NULL;
  for (struct task *task = schedule->tasks; task; task = task->next) {
    if (task->kind != TASK_POLL || task->due_us > now_us)
      continue;
    if (!task->ranked) {
      if (task->rank_us < schedule->virtual_us)
        task->rank_us = schedule->virtual_us;
      task->rank_us += task->period_us;
      task->ranked = true;
    }
    /* Polls of one period would otherwise all go in a row, ahead of it. */
    if (task->leads && (double)(now_us - task->began_us) >=
                           (double)task->period_us * schedule->stretch)
      overdue = is_before(task, overdue) ? task : overdue;
    if (!best || task->rank_us < best->rank_us ||
        (task->rank_us == best->rank_us && task->ticket < best->ticket))
      best = task;
  }
  return overdue ? overdue : best;
}

static struct task *advance_poll(struct schedule *schedule, struct task *poll,
                                 int64_t now_us) {
  int64_t missed = (now_us - poll->due_us) / poll->period_us;
  schedule->missed_periods += (uint64_t)missed;
  poll->due_us += (missed + 1) * poll->period_us;
  poll->ranked = false;
  if (poll->rank_us - poll->period_us > schedule->virtual_us)
    schedule->virtual_us = poll->rank_us - poll->period_us;
  return poll;
}

static struct task *take_pressing_feed(struct schedule *schedule,
                                       const struct opening *opening) {
  struct task *best = NULL;
  for (struct task *task = schedule->tasks; task; task = task->next)
    if (task->kind == TASK_FEED && task->latest_us <= opening->next_us &&
        is_admitted(task, opening) && !task->peer->silent &&
        (!best || task->latest_us < best->latest_us))
      best = task;
  if (!best)
    return NULL;
  best->pressed = true;
  return dequeue(schedule, best);
}

/* A run ahead of its time is an extra one, and leaves the grid as it is. */
static struct task *take_prompt_poll(struct schedule *schedule,
                                     const struct opening *opening) {
  struct task *best = NULL;
  double share = 0;
  for (struct task *task = schedule->tasks; task; task = task->next) {
    if (task->kind != TASK_POLL || !task->peer || task->peer->silent)
      continue;
    share += (double)task->cost_us / (double)task->period_us;
    if (task->due_us <= opening->next_us && task->peer != opening->polled &&
        is_admitted(task, opening) && is_before(task, best))
      best = task;
  }
  if (!best || share > PROMPT_SHARE_MAX)
    return NULL;
  best->ticket = ++schedule->tickets;
  return best->due_us <= opening->now_us
             ? advance_poll(schedule, best, opening->now_us)
             : best;
}

struct task *schedule_take_pressing(struct schedule *schedule,
                                    const struct opening *opening) {
  struct task *feed = take_pressing_feed(schedule, opening);
  return feed ? feed : take_prompt_poll(schedule, opening);
}

struct task *schedule_take(struct schedule *schedule, int64_t now_us) {
  int64_t poll_us = next_poll_us(schedule);
  struct task *background = NULL;
  for (struct task *task = schedule->tasks; task; task = task->next)
    if (task->kind == TASK_BACKGROUND &&
        start_us(schedule, task, now_us, poll_us) <= now_us &&
        is_before(task, background))
      background = task;

  if (background) {
    if (!fits_before(background, now_us, poll_us))
      schedule->pushed_in_us = now_us;
    return dequeue(schedule, background);
  }
  struct task *poll = choose_poll(schedule, now_us);
  return poll ? advance_poll(schedule, poll, now_us) : NULL;
}

int64_t schedule_next_us(const struct schedule *schedule, int64_t now_us) {
  int64_t poll_us = next_poll_us(schedule), next_us = NEVER_US;
  for (const struct task *task = schedule->tasks; task; task = task->next) {
    int64_t task_us = start_us(schedule, task, now_us, poll_us);
    if (task_us < next_us)
      next_us = task_us;
  }
  return next_us;
}
