/* The dashboards' queries, run as Grafana would against a database that holds
 * the showroom. */
#pragma once

/* Each dashboard must offer the right instruments, and each of its queries must
 * give data for one of them. */
void dashboards_check(int port);

/* A panel's first query, for one instrument of the host "test". */
char *dashboards_query(const char *name, const char *title,
                       const char *instrument);
