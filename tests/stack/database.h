/* The Prometheus query interface of a server on a loopback port. A query that
 * the server refuses fails the case. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#define DATABASE_CURL "curl", "--disable", "--silent", "--noproxy", "*"

/* Keeps `json`, which must not be NULL, until the case ends. */
json_t *json_keep(json_t *json);

/* Waits until it takes queries. */
void database_await_ready(int port);
/* Whether the expression gives any series now. */
bool database_has(int port, const char *expression);
/* The same over the last minute, as a graph asks. */
bool database_has_lately(int port, const char *expression);
void database_await(int port, const char *expression);
/* The label's values among the series that match: an array of strings. */
json_t *database_label_values(int port, const char *selector,
                              const char *label);
/* The body of any other page. */
const char *database_get(int port, const char *path);
