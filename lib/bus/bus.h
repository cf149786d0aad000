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
};

/* Work that counts in the demand on a bus; see load_add_claim(). */
struct claim {
  struct share (*weigh)(void *context);
  void *context;
  struct claim *next;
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
  struct claim *claims;
  int64_t shortest_interval_us;
  struct task load_task;
  int64_t load_since_us, load_busy_us;
  double load;   /* the busy share of the last period */
  double demand; /* the share that the configuration asks for */
  bool overloaded;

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

/* Runs the urgent tasks that are due. Polls call this between requests. */
void bus_serve_urgent(struct bus *bus);
/* The urgent tasks and then one other. Returns when the next one is due. This
 * is all that the worker does, so a test can call it in simulated time. */
int64_t bus_step(struct bus *bus);

/* Starts the worker: for good, or until no task is left. */
bool bus_start(struct bus *bus, bool until_idle, struct error *error);
void bus_request_stop(struct bus *bus);
void bus_join(struct bus *bus);
