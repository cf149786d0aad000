/* A real plant on the simulator, with its control socket. On the line and bus
 * "main": `kiln` and `gas`, which are Writable, `locked`, an HtCeramic that is
 * not, and `wrong`, an HtCeramic configured as an Ht40A. On "far_line", with a
 * time-out of a minute: `far`, a Writable Ht40T. */
#pragma once

#include "control/client.h"
#include "control/server.h"
#include "tests/support/scratch.h"
#include "tests/support/simulator.h"
#include "tests/support/test.h"

struct site {
  struct sim *sim;
  struct plant *plant;
  struct control *control;
  const char *path;
  pthread_mutex_t mutex;
  char log[16384];
  atomic_uint samples;
};

/* Returns once `kiln` has been polled. */
struct site *site_start(void);
/* In the plugin's order. The case's end does this too. */
void site_stop(struct site *site);
const char *site_log(struct site *site);
void site_await_polls(struct site *site);
/* Returns once the worker of `far` is waiting for a reply that is late. */
void site_stall_far(struct site *site, double seconds);

/* A client that has opened the instrument, unless that is NULL. */
struct client *site_client(const struct site *site, const char *instrument);
const struct profile *site_profile(const struct site *site, const char *name);

/* A bare connection, closed when the case ends. */
int site_connect(const struct site *site);
void site_send(int fd, const char *text);
/* The next line, without its newline; "" once the server has closed. */
const char *site_receive(int fd);
/* A connection that has said hello. */
int site_greet(const struct site *site);
