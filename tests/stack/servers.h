/* Debian's databases on loopback, set up by the examples in conf.d, with their
 * files in the scratch folder. Each takes values once its function returns. */
#pragma once

struct server {
  int port;           /* for queries */
  int input_port;     /* where collectd writes, or is scraped */
  const char *writer; /* the example for collectd, pointed at it */
};

/* It scrapes each second, and its alerts do not wait. */
struct server server_start_prometheus(void);
/* The database "collectd" has what `writer` sends. The database "udp" has what
 * `*udp_writer` sends, which is write_influxdb_udp. */
struct server server_start_influxdb(const char **udp_writer);
/* carbon-cache and graphite-web. `schemas` is storage-schemas.conf. */
struct server server_start_graphite(const char *schemas);
