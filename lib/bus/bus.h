/* A bus is one line, and the one worker that does all I/O on it, as a sequence
 * of tasks. */
#pragma once

#include "base/text.h"
#include "bus/schedule.h"
#include "bus/sink.h"
#include "modbus/line.h"

#include <pthread.h>
#include <stdatomic.h>

/* Bus blocks that name one port are one bus with several names. */
struct bus_name {
  char name[NAME_SIZE];
  char instance[NAME_SIZE + 4]; /* bus_NAME */
  struct bus_name *next;
};

/* The part of each second that some periodic work needs the line for. */
struct share {
  double fraction;
  bool measured; /* as against planned */

  /* Of a route. */
  double least; /* at the slowest pace that is safe */
  bool expires; /* its instrument drops a value that is not refreshed */
  bool idle;    /* it has nothing to write just now */
};

/* Work that counts in the demand on a bus; see load.h. */
struct claim {
  struct share (*weigh)(void *context);
  void *context;
  struct claim *next;
};

/* Who has the line; kept by turns.c. */
struct turns {
  const struct waiter *waiters;
  const struct peer *polled; /* see struct opening */
  unsigned depth;            /* tasks with a `peer` that are under way */
  int64_t kept_until_us;     /* while the innermost of those keeps the line */
  int64_t spent_us;          /* bus time of all the tasks that have ended */
  int64_t pressed_us; /* bus time of what was pressing, since the last read */
  bool feed_was_last; /* so a read is next */
};

struct bus {
  struct bus_name *names;
  struct link_settings settings; /* as configured */
  unsigned idle_users;           /* those that divide a part of its idle time */
  struct bus *next;

  /* Set by plant_prepare(). */
  struct line line;
  const struct sink *sink;
  const char *hostname;

  /* Kept by load.c. */
  struct claim *claims, *route_claims;
  int64_t shortest_interval_us;
  struct task load_task;
  int64_t load_since_us, load_busy_us;
  double load;         /* the busy share of the last period */
  double demand;       /* the share that the configuration asks for */
  double route_demand; /* the routes' part of it */
  double ease; /* of feeds: from 0, their usual pace, to 1, their slowest */
  bool overloaded, feeds_overloaded;

  struct turns turns;

  pthread_mutex_t mutex; /* guards the schedule */
  pthread_cond_t wake;
  struct schedule schedule;
  pthread_t thread;
  bool has_thread;
  atomic_bool stopping;
};

struct bus *bus_new(const struct link_settings *settings, struct error *error);
void bus_free(struct bus *bus);

/* From any thread; never waits for the wire. `due_us` is on the clock of
 * bus_now_us(). The task must stay valid until it has run or the worker has
 * been joined. */
void bus_schedule(struct bus *bus, struct task *task, int64_t due_us);
int64_t bus_now_us(const struct bus *bus);
uint64_t bus_missed_periods(struct bus *bus);

/* When the last whole run of a poll began, or 0. From any thread. */
int64_t bus_last_run_us(struct bus *bus, const struct task *poll);

/* What may go ahead of a read, and then one other task. Returns when the next
 * is due. This is all that the worker does, so a test can call it in simulated
 * time. */
int64_t bus_step(struct bus *bus);

/* Starts the worker: for good, or until no task is left. */
bool bus_start(struct bus *bus, bool until_idle, struct error *error);
void bus_request_stop(struct bus *bus);
void bus_join(struct bus *bus);
