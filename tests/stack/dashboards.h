/* A dashboard as its reader sees it: each panel's queries are run against a
 * real database, and their values go through the panel's mappings.
 *
 * A panel is named by its title, or by "SECTION/TITLE". What it shows is a line
 * for each series, in the order of the queries:
 *
 *   tile      NAME = TEXT COLOUR   or without "NAME = " if it has none
 *   timeline  NAME = TEXT TEXT     each state that it has been in, once
 *   graph     NAME = HIGHEST       and "in N dots" for a logger's records */
#pragma once

#include "tests/stack/database_queries.h"

struct dashboard {
  json_t *json;
  struct asking asking;
};

/* Over ten minutes, in steps of 2 s. */
struct dashboard *dashboard_open(const char *text, int port);
/* One of conf.d/grafana. Waits until it offers these instruments of the host
 * "test", parted by "|", and chooses them all or else the first. */
struct dashboard *dashboard_open_shipped(const char *name, int port,
                                         const char *instruments);
void dashboard_choose(struct dashboard *dashboard, const char *instrument);

const char *dashboard_show(const struct dashboard *dashboard,
                           const char *title);
/* Waits until it shows just that. */
void dashboard_await(const struct dashboard *dashboard, const char *panel,
                     const char *shown);
/* Waits until that is one of its lines. */
void dashboard_await_line(const struct dashboard *dashboard, const char *panel,
                          const char *line);
/* Waits until each query below the top row gives a value. Those of the
 * `excused` panels, or with such a legend in Prometheus, are only run. */
void dashboard_await_data(const struct dashboard *dashboard,
                          const char *const *excused);
/* For a shipped page, whose queries allow for more than any one plant has: all
 * are run, and each panel must get a value for one of these instruments. */
void dashboard_await_some_data(struct dashboard *dashboard,
                               const char *const *instruments);
