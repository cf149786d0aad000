/* A Grafana dashboard while it is built. No call here fails by itself: the
 * first failure is kept, and page_finish() reports it. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

#include <jansson.h>

#define PAGE_WIDTH 24

/* How collectd's writer is set up, where that changes names or values. */
struct writer {
  const char *prefix;      /* write_graphite's Prefix, or NULL */
  bool separate_instances; /* write_graphite's SeparateInstances */
  bool stores_rates;       /* StoreRates */
  bool influxdb_udp;       /* write_influxdb_udp, and not the network plugin */
  bool via_graphite;       /* to VictoriaMetrics, as in conf.d/plant */
};

struct page {
  const struct backend *backend;
  struct writer writer;
  struct arena arena;
  json_t *variables, *panels;
  json_t *section; /* the list that new panels go to */
  int x, y, line_height, panel_count;
  bool failed;
  struct error error;
};

struct page_heading {
  const char *uid, *title, *description;
  const char *range; /* "6h" */
};

void page_init(struct page *page, const struct backend *backend,
               struct writer writer);
/* Frees the page. Returns its JSON text, for free(), or NULL. */
char *page_finish(struct page *page, struct page_heading heading,
                  struct error *error);
void page_fail(struct page *page, const char *format, ...) PRINTF_LIKE(2);

/* These texts last as long as the page. */
const char *page_format(struct page *page, const char *format, ...)
    PRINTF_LIKE(2);
/* For a title or a legend: it looks the same, but Grafana finds no variable in
 * it, and it can stand between double quotes. */
const char *page_label(struct page *page, const char *text);
/* With \xNN for each ASCII character that is no letter or digit, and is not in
 * `plain`. PromQL's strings and all regular expressions take that for text, and
 * Grafana leaves it alone. */
const char *page_escape(struct page *page, const char *text, const char *plain);

/* NULL is the empty list. */
struct text_list {
  const char *text;
  struct text_list *next;
};
void page_append(struct page *page, struct text_list **list, const char *text);
const char *page_join(struct page *page, const struct text_list *list,
                      const char *between);
int text_list_length(const struct text_list *list);

/* These take over `value`, and note a failure if anything is NULL. */
void page_add(struct page *page, json_t *array, json_t *value);
void page_set(struct page *page, json_t *object, const char *key,
              json_t *value);

/* Whichever data source the variable `datasource` has chosen. */
json_t *page_data_source(const struct page *page);
/* Puts a new panel after the last, or on the next line. The page owns it. */
json_t *page_place(struct page *page, const char *type, const char *title,
                   int width, int height);
void page_end_line(struct page *page);
/* A heading. Grafana runs no query under a collapsed one. */
void page_begin_section(struct page *page, const char *title, bool collapsed);
