/* The real collectd, with the plugins of this build. Its configuration begins
 * with Hostname "test", Interval 0.2, logfile and unixsock. What follows may
 * load any stock plugin or ours, and may set Interval or Hostname again. Each
 * LoadPlugin line gets the right PluginDir, so paste a file in with file_read()
 * rather than Include it.
 *
 * One that still runs when a case has passed is stopped, and must exit with 0.
 * When a case fails, its log is printed. TEST_VALGRIND=1 in the environment
 * runs it under valgrind.
 *
 * An `identifier` is a glob for host/plugin-instance/type-name. With a single
 * slash, "test/instrument-" goes in front: "kiln/temperature-measured". */
#pragma once

#include "tests/support/process.h"

#include <stddef.h>

enum collectd_mode { COLLECTD_FOREGROUND, COLLECTD_DAEMON, COLLECTD_READ_ONCE };

struct collectd_options {
  enum collectd_mode mode; /* COLLECTD_READ_ONCE is -T */
  /* Its BaseDir within the scratch folder, "collectd" unless given. The same
   * one again is a restart: its files stay, and the record starts empty. */
  const char *folder;
  bool stock_only;     /* our plugins are not to be found */
  const char *preload; /* a library for LD_PRELOAD */
  const char *const *environment;
  int open_descriptors;
};

struct collectd;

/* Returns once every plugin has started; with -T, once it has exited with 0. */
struct collectd *collectd_start(const char *config);
struct collectd *collectd_start_with(struct collectd_options options,
                                     const char *config);
/* collectd must refuse to start; returns its log. */
const char *collectd_refusal(const char *config);
/* SIGTERM, and the exit status must be 0. The record can still be read. */
void collectd_stop(struct collectd *collectd);
void collectd_kill(struct collectd *collectd);

struct process *collectd_process(const struct collectd *collectd);
const char *collectd_folder(const struct collectd *collectd);
/* unixsock's, for collectdctl. */
const char *collectd_socket(const struct collectd *collectd);
/* `value` is as for PUTVAL, "U" for NaN. It is dated now. */
void collectd_putval(struct collectd *collectd, const char *identifier,
                     double interval_s, const char *value);

/* Pieces of configuration. `options` and `content` are whole lines, or "". */
char *collectd_instrument(const char *name, const char *model, int address,
                          const char *options);
char *collectd_bus(const char *name, const char *link, const char *content);
/* LoadPlugin instrument, and its block. */
char *collectd_plugin(const char *content);
/* The same around one Bus "bus". */
char *collectd_one_bus(const char *link, const char *content);

/* The record: what collectd's writers and notification handlers were given. */

struct seen_value {
  const char *identifier;
  double value; /* a counter's is the count, not the rate */
  double time_s, interval_s;
};

struct seen_values {
  const struct seen_value *at; /* in the order of arrival */
  size_t count;
};

struct seen_values collectd_values(struct collectd *collectd,
                                   const char *identifier);
/* Waits until the latest value by its time is exactly `value`, which may be
 * NAN. */
struct seen_value collectd_await_value(struct collectd *collectd,
                                       const char *identifier, double value);
/* Waits until the latest is more than `floor`. */
struct seen_value collectd_await_above(struct collectd *collectd,
                                       const char *identifier, double floor);
/* Waits for `count` further values, and returns the latest. To show that
 * something does not happen, let a few cycles pass this way. */
struct seen_value collectd_await_more(struct collectd *collectd,
                                      const char *identifier, size_t count);

/* collectd's own numbers. */
enum seen_severity {
  SEEN_ANY = 0,
  SEEN_FAILURE = 1,
  SEEN_WARNING = 2,
  SEEN_OKAY = 4,
};

struct seen_notification {
  const char *identifier, *message;
  const char *code; /* from the meta data, or "" */
  enum seen_severity severity;
  double time_s;
};

/* Those with that severity and identifier ("*" for any), and with `part` in
 * their message. */
size_t collectd_count_notifications(struct collectd *collectd,
                                    enum seen_severity severity,
                                    const char *identifier, const char *part);
/* Waits until there is one, and returns the latest. */
struct seen_notification
collectd_await_notification(struct collectd *collectd,
                            enum seen_severity severity, const char *identifier,
                            const char *part);

/* Log lines start with "[error] ", "[warning] ", "[notice] " or "[info] ". The
 * copies of notifications that logfile adds are not among them. */
const char *collectd_log(struct collectd *collectd);
size_t collectd_count_log(struct collectd *collectd, const char *part);
/* Returns the first line with `part`. */
const char *collectd_await_log(struct collectd *collectd, const char *part);
