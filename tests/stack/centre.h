/* The central computer of conf.d/plant, on loopback: a collectd without our
 * plugins, and VictoriaMetrics. */
#pragma once

struct centre {
  struct collectd *collectd;
  int network_port, graphite_port, database_port;
};

/* `more` is added to collectd's configuration. */
struct centre centre_start(const char *more);
/* line.conf, pointed at it. */
char *centre_line_config(struct centre centre);
