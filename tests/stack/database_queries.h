/* One query of a dashboard, sent as Grafana's data sources send it. A query
 * that the database refuses fails the case. */
#pragma once

#include <jansson.h>

struct asking {
  int port;
  const char *database; /* InfluxDB's */
  int range_s, step_s;  /* up to now */
  json_t *variables;    /* each name with its value, as it goes into a query */
};

/* Fills in the variables, in each of Grafana's spellings. */
const char *query_fill_in(const struct asking *asking, const char *text);
/* An array with {"name", "labels", "values"} for each series. The values are
 * numbers, and null for a gap. `most_points` is the panel's, or 0. */
json_t *query_run(const struct asking *asking, const json_t *target,
                  int most_points);
