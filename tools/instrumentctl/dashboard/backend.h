/* What a database must be able to say. Each has one file, which holds all that
 * is known of its names and its query language. An expression is a text in that
 * language: it gives some series, or none. */
#pragma once

#include "bus/sink.h"
#include "tools/instrumentctl/dashboard/page.h"

/* How long an alarm outlasts a host that has stopped. */
#define MEMORY "7d"

/* A series, or several. */
struct source {
  struct identifier identifier;
  bool many;             /* every name that ends in identifier.name */
  struct text_list *but; /* and is none of these */
  const char *data_source;
  bool counts;
  bool may_lag; /* its value now may be one step old, if that is cheaper */
  int fresh_s;  /* a value that is older is not the value now */
  /* Only for Prometheus: PromQL in place of the identifier, which may choose
   * several instruments. */
  const char *selector;
};

enum view {
  /* One value. */
  VIEW_NOW,
  VIEW_BESIDE_NOW, /* the same, where another series shows that it is fresh */
  VIEW_LAST_KNOWN,
  /* A value for each step of a graph. */
  VIEW_HIGHEST,
  VIEW_LOWEST,
  VIEW_MEAN,
  VIEW_LAST,
  VIEW_RATE, /* of a counter, per second */
};

/* Keeps a series whose one value is from `low` to `high`, and multiplies it by
 * `times` and adds `plus`. */
struct sieve {
  int low, high, times, plus;
};

struct query_text {
  const char *expression;
  const char *label;         /* from page_label() */
  const struct source *many; /* if given, each name follows the label */
  bool instant;              /* it gives one value */
  int step_s;                /* the least, or 0 */
};

struct backend {
  const char *name; /* Grafana's, for the type of data source */
  const char *(*view)(struct page *page, const struct source *source,
                      enum view view);
  const char *(*sift)(struct page *page, const char *expression,
                      struct sieve sieve);
  /* `code`, in place of a series that has no value now. */
  const char *(*missing)(struct page *page, const struct source *source,
                         int code);
  /* The value of `code` if there is one, and otherwise that of `expression`.
   * Codes are far below any value. */
  const char *(*overrule)(struct page *page, const char *code,
                          const char *expression);
  /* 0 if each of `needed` gives a series, and none of `troubles` does.
   * Otherwise no series. `needed` is not empty. */
  const char *(*all_clear)(struct page *page, const struct text_list *needed,
                           const struct text_list *troubles);
  /* A panel's query, without its refId. */
  json_t *(*target)(struct page *page, const struct query_text *query);
  /* Equal for two series that the database would store as one. */
  const char *(*stored_name)(struct page *page, const struct source *source);
};

extern const struct backend backend_prometheus, backend_influxdb,
    backend_graphite;

/* A part of a name as write_graphite sends it. */
const char *graphite_spelling(struct page *page, const char *part,
                              bool keeps_dots);
