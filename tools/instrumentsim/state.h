/* What is behind struct sim. The caller of these functions holds its lock. */
#pragma once

#include "agenda.h"
#include "line.h"

#include <pthread.h>

struct sim {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  struct server *server; /* NULL in simulated time */
  int64_t now_us;
  uint64_t random;

  struct line **lines;
  size_t line_count;
  bool peers_changed; /* some were hung up, or given output, out of turn */
  struct agenda agenda;

  struct sim_request *journal; /* a ring */
  uint64_t journal_total;
  sim_trace_fn *trace;
  void *trace_context;
};

/* A line, or an instrument and its line. */
struct target {
  struct line *line;
  struct device *device;
};

/* Both NULL if nothing has that name. */
struct target sim_find(const struct sim *sim, const char *name);
int64_t *sim_target_counts(struct target target);
struct sim_request *sim_journal_append(struct sim *sim);
void sim_trace(struct sim *sim, const char *line, char direction,
               const void *bytes, size_t length);
