/* InfluxQL, on what InfluxDB 1's collectd listener or write_influxdb_udp
 * stores. Every expression has the one column v. */
#include "tools/instrumentctl/dashboard/backend.h"

#include <string.h>

#define BY_NAME " GROUP BY \"type_instance\""

/* A string has no escape that hides $name from Grafana. */
static const char *match(struct page *page, const char *tag, const char *text) {
  if (strcmp(page_escape(page, text, " _-."), text) == 0)
    return page_format(page, "\"%s\" = '%s'", tag, text);
  return page_format(page, "\"%s\" =~ /^%s$/", tag,
                     page_escape(page, text, " _-"));
}

static const char *from_where(struct page *page, const struct source *source) {
  const struct identifier *id = &source->identifier;
  const char *measurement =
      page->writer.influxdb_udp
          ? id->plugin
          : page_format(page, "%s_%s", id->plugin, source->data_source);
  const char *name =
      source->many ? page_format(page, "\"type_instance\" =~ /.%s$/", id->name)
                   : match(page, "type_instance", id->name);
  for (const struct text_list *but = source->but; but; but = but->next)
    name = page_format(page, "%s AND \"type_instance\" !~ /^%s$/", name,
                       page_escape(page, but->text, " _-"));
  return page_format(page, "FROM \"%s\" WHERE %s AND %s AND %s AND %s",
                     measurement, match(page, "host", id->host),
                     match(page, "instance", id->instance),
                     match(page, "type", id->type), name);
}

static const char *view(struct page *page, const struct source *source,
                        enum view view) {
  static const char *const functions[] = {
      [VIEW_NOW] = "last",   [VIEW_LAST_KNOWN] = "last", [VIEW_HIGHEST] = "max",
      [VIEW_LOWEST] = "min", [VIEW_MEAN] = "mean",       [VIEW_LAST] = "last",
      [VIEW_RATE] = "last",
  };
  if (view == VIEW_BESIDE_NOW)
    view = VIEW_NOW;
  const char *column =
      page_format(page, "%s(\"%s\")", functions[view],
                  page->writer.influxdb_udp ? source->data_source : "value");
  if (view == VIEW_RATE)
    column = page_format(page, "non_negative_derivative(%s, 1s)", column);
  const char *times =
      view == VIEW_NOW
          ? page_format(page, "time > now() - %ds" BY_NAME, source->fresh_s)
      : view == VIEW_LAST_KNOWN ? "time > now() - " MEMORY BY_NAME
                                : "$timeFilter" BY_NAME
                                  ", time($__interval) fill(null)";
  return page_format(page, "SELECT %s AS v %s AND %s", column,
                     from_where(page, source), times);
}

static const char *sift(struct page *page, const char *expression,
                        struct sieve sieve) {
  return page_format(
      page,
      "SELECT v * %d + %d AS v FROM (%s) WHERE v >= %d AND v <= %d" BY_NAME,
      sieve.times, sieve.plus, expression, sieve.low, sieve.high);
}

/* A query can give only what is stored, so a series that has never been seen
 * gets no code. */
static const char *missing(struct page *page, const struct source *source,
                           int code) {
  const char *newest = page_format(
      page, "SELECT max(v) AS v FROM (%s), (SELECT v * 0 + %d AS v FROM (%s))",
      view(page, source, VIEW_NOW), code, view(page, source, VIEW_LAST_KNOWN));
  return sift(page, newest, (struct sieve){code, code, 1, 0});
}

static const char *overrule(struct page *page, const char *code,
                            const char *expression) {
  return page_format(page, "SELECT min(v) AS v FROM (%s), (%s)", code,
                     expression);
}

/* What is needed counts 1, and a trouble -1. */
static const char *all_clear(struct page *page, const struct text_list *needed,
                             const struct text_list *troubles) {
  struct text_list *votes = NULL;
  for (const struct text_list *each = needed; each; each = each->next)
    page_append(
        page, &votes,
        page_format(page, "(SELECT v * 0 + 1 AS v FROM (%s))", each->text));
  for (const struct text_list *each = troubles; each; each = each->next)
    page_append(
        page, &votes,
        page_format(page, "(SELECT v * 0 - 1 AS v FROM (%s))", each->text));
  return page_format(
      page, "SELECT v * 0 AS v FROM (SELECT sum(v) AS v FROM %s) WHERE v = %d",
      page_join(page, votes, ", "), text_list_length(needed));
}

static json_t *target(struct page *page, const struct query_text *query) {
  (void)page;
  return json_pack("{sb ss ss ss+}", "rawQuery", true, "resultFormat",
                   "time_series", "query", query->expression, "alias",
                   query->label, query->many ? "$tag_type_instance" : "");
}

const struct backend backend_influxdb = {
    .name = "influxdb",
    .view = view,
    .sift = sift,
    .missing = missing,
    .overrule = overrule,
    .all_clear = all_clear,
    .target = target,
    .stored_name = from_where,
};
