/* What most scenarios need: one simulated instrument "dev" at address 1 on the
 * line "bus", and collectd reading it. */
#pragma once

#include "tests/support/support.h"

/* Only `model` is required. */
struct scene_options {
  const char *model;
  const char *simulated;  /* the simulator's model and options, if others */
  const char *line;       /* after "line bus"; "tcp 0" unless given */
  const char *statements; /* for the simulator, before collectd starts */
  const char *before;     /* configuration ahead of the plugin's */
  const char *plugin, *bus, *instrument; /* further lines of these blocks */
  double timeout_s; /* unless given, too long for a busy machine to reach */
  struct collectd_options collectd;
};

struct scene {
  struct sim *sim;
  struct collectd *collectd;
};

#define SCENE(...) scene_start((struct scene_options){__VA_ARGS__})
struct scene scene_start(struct scene_options options);

/* A cmocka case, which has no use for its state. */
#define SCENARIO(name) static void name(__attribute__((unused)) void **state)

void scene_pass_cycles(struct scene scene, size_t count);
/* Of any severity, for any identifier. */
size_t scene_notifications(struct scene scene);
/* The series has had values, and never another than this. */
void assert_always(struct collectd *collectd, const char *identifier,
                   double value);
void assert_never_published(struct collectd *collectd, const char *identifier);

/* Waits for the FAILURE, with `cause` in its message, and for `bool-up` 0. */
struct seen_notification scene_await_down(struct scene scene,
                                          const char *cause);
/* Waits for the return: the outage has had one FAILURE, one OKAY, and a log
 * line for each. */
void scene_await_recovery(struct scene scene);
