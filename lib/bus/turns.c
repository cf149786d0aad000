#include "bus/turns.h"

/* Tasks within tasks, each of which holds a part of the stack. */
#define DEPTH_MAX 3
/* A task with a deadline of its own keeps the line this long, while its unit
 * answers. */
#define TURN_US (500 * MILLISECOND_US)
/* However pressing the feeds are, a read follows this much of them: without
 * polls they would have nothing to write. */
#define PRESSED_MAX_US SECOND_US
/* The bytes of an ordinary request and its reply. */
#define REQUEST_BYTES 48

typedef struct task *take_function(struct schedule *schedule,
                                   const struct opening *opening);

int64_t turns_own_us(const struct bus *bus) {
  return bus->line.busy_us - bus->turns.spent_us;
}

static bool has_deadline(const struct task *task) {
  return task->kind == TASK_POLL ||
         (task->kind == TASK_FEED && task->latest_us != NEVER_US);
}

/* An urgent task may be freed once it has run. */
void turns_run(struct bus *bus, struct task *task) {
  struct turns *turns = &bus->turns;
  const struct turns before = *turns;
  bool timed = task->kind == TASK_POLL || task->kind == TASK_BACKGROUND;
  int64_t began_us = bus_now_us(bus), own_us = turns_own_us(bus);
  if (task->peer) {
    turns->depth++;
    turns->kept_until_us = has_deadline(task) ? began_us + TURN_US : 0;
  }
  task->run(task->context);
  int64_t lent_us = turns->spent_us - before.spent_us;
  turns->spent_us += turns_own_us(bus) - own_us;
  turns->depth = before.depth;
  turns->kept_until_us = before.kept_until_us;
  if (!timed)
    return;
  pthread_mutex_lock(&bus->mutex);
  task->cost_us = bus_now_us(bus) - began_us - lent_us;
  task->began_us = began_us;
  pthread_mutex_unlock(&bus->mutex);
}

/* Only tasks queued by now are served, so that a stream of writes cannot keep
 * the reads off the line. */
static uint64_t last_ticket(struct bus *bus) {
  pthread_mutex_lock(&bus->mutex);
  uint64_t last = bus->schedule.tickets;
  pthread_mutex_unlock(&bus->mutex);
  return last;
}

/* For a request that is not answered. */
static int64_t next_chance_us(const struct line *line, int64_t now_us) {
  return (line->hold_until_us > now_us ? line->hold_until_us : now_us) +
         line->settings.timeout_us + line->settings.gap_us +
         line_wire_us(line, REQUEST_BYTES);
}

static struct task *take(struct bus *bus, take_function *choose, uint64_t last,
                         bool doubtful) {
  int64_t now_us = bus_now_us(bus);
  struct opening opening = {
      .now_us = now_us,
      .next_us = doubtful ? next_chance_us(&bus->line, now_us) : now_us,
      .polled = bus->turns.polled,
      .last_ticket = last,
      .waiters = bus->turns.waiters,
  };
  pthread_mutex_lock(&bus->mutex);
  struct task *task = bus->stopping ? NULL : choose(&bus->schedule, &opening);
  pthread_mutex_unlock(&bus->mutex);
  return task;
}

static void serve_pressing(struct bus *bus, bool doubtful) {
  struct line *line = &bus->line;
  uint64_t last = last_ticket(bus);
  /* Whoever uses the line next waits out its hold, whatever its own unit. */
  doubtful = doubtful || line->hold_until_us > bus_now_us(bus);
  while (doubtful || bus->turns.pressed_us < PRESSED_MAX_US) {
    struct task *task = take(bus, schedule_take_pressing, last, doubtful);
    if (!task)
      return;
    /* A late reply that may never come is not worth a lapse. */
    if (task->kind == TASK_FEED && task->latest_us < line->hold_until_us)
      line->hold_until_us = task->latest_us;
    int64_t busy_us = line->busy_us;
    turns_run(bus, task);
    bus->turns.pressed_us += line->busy_us - busy_us;
  }
}

/* A feed that finds nothing to write does not use up the turn. */
static void serve_one_feed(struct bus *bus, uint64_t last) {
  struct task *task;
  while (!bus->turns.feed_was_last &&
         (task = take(bus, schedule_take_feed, last, false))) {
    int64_t busy_us = bus->line.busy_us;
    turns_run(bus, task);
    bus->turns.feed_was_last = bus->line.busy_us != busy_us;
  }
}

static void serve(struct bus *bus, bool doubtful) {
  uint64_t last = last_ticket(bus);
  serve_pressing(bus, false);
  for (struct task *task;
       (task = take(bus, schedule_take_urgent, last, false));) {
    int64_t busy_us = bus->line.busy_us;
    turns_run(bus, task);
    if (bus->line.busy_us != busy_us)
      bus->turns.pressed_us = 0;
    serve_pressing(bus, false);
  }
  if (bus->turns.depth == 0)
    serve_one_feed(bus, last);
  if (doubtful || bus->turns.feed_was_last)
    serve_pressing(bus, doubtful);
}

void turns_serve(struct bus *bus, const struct peer *polled) {
  if (bus->turns.depth > 0)
    return;
  bus->turns.polled = polled;
  serve(bus, false);
  bus->turns.polled = NULL;
}

static void pause_for_others(void *context, const struct peer *peer,
                             bool doubtful) {
  struct bus *bus = context;
  struct turns *turns = &bus->turns;
  if (turns->depth >= DEPTH_MAX ||
      (!doubtful && bus_now_us(bus) < turns->kept_until_us))
    return;
  struct waiter waiter = {peer, turns->waiters};
  turns->waiters = &waiter;
  /* The deepest level is kept for what is pressing. */
  if (turns->depth == 0 || (doubtful && turns->depth < DEPTH_MAX - 1))
    serve(bus, doubtful);
  else
    serve_pressing(bus, doubtful);
  turns->waiters = waiter.outer;
  turns_note_read(bus);
}

void turns_note_read(struct bus *bus) {
  bus->turns.feed_was_last = false;
  bus->turns.pressed_us = 0;
}

void turns_attach(struct bus *bus) {
  bus->line.pause = pause_for_others;
  bus->line.pause_context = bus;
}
