/* PromQL, on the names that write_prometheus gives. VictoriaMetrics takes it
 * too. */
#include "tools/instrumentctl/dashboard/backend.h"

#include <string.h>

/* A scrape may come this seldom, whatever collectd's Interval. */
#define SCRAPE_S 60
/* As far back as a bare selector looks. */
#define LOOKBACK_S 300

static const char *quote(struct page *page, const char *text) {
  if (page->writer.via_graphite)
    text = graphite_spelling(page, text, true);
  return page_format(page, "\"%s\"", page_escape(page, text, " _-."));
}

/* relabel.yml cannot know every type's data source, or whether it counts. */
static const char *match_name(struct page *page, const struct source *source) {
  const struct identifier *id = &source->identifier;
  const char *type = page_escape(page, id->type, "_");
  const char *data_source =
      strcmp(source->data_source, "value") == 0
          ? ""
          : page_format(page, "_%s",
                        page_escape(page, source->data_source, "_"));
  const char *total = source->counts ? "_total" : "";
  if (page->writer.via_graphite)
    return page_format(page, "{__name__=~\"collectd_%s_%s(%s)?(%s)?\", ",
                       id->plugin, type, data_source, total);
  const char *name = page_format(page, "collectd_%s_%s%s%s", id->plugin, type,
                                 data_source, total);
  return strchr(name, '\\') ? page_format(page, "{__name__=\"%s\", ", name)
                            : page_format(page, "%s{", name);
}

static const char *select_series(struct page *page,
                                 const struct source *source) {
  if (source->selector)
    return source->selector;
  const struct identifier *id = &source->identifier;
  const char *name = source->many
                         ? page_format(page, "=~\".+%s\"", id->name)
                         : page_format(page, "=%s", quote(page, id->name));
  for (const struct text_list *but = source->but; but; but = but->next)
    name = page_format(page, "%s, type!=%s", name, quote(page, but->text));
  return page_format(page, "%sinstance=%s, %s=%s, type%s}",
                     match_name(page, source), quote(page, id->host),
                     id->plugin, quote(page, id->instance), name);
}

/* The bare selector ends at once when a scrape misses the series. Where values
 * are pushed it lasts for minutes, and the window ends it. */
static const char *now(struct page *page, const char *series, int fresh_s) {
  if (fresh_s > LOOKBACK_S)
    return page_format(page, "last_over_time(%s[%ds])", series, fresh_s);
  return page_format(page, "(%s and last_over_time(%s[%ds]))", series, series,
                     fresh_s > SCRAPE_S ? fresh_s : SCRAPE_S);
}

static const char *view(struct page *page, const struct source *source,
                        enum view view) {
  static const struct {
    const char *function, *window;
  } views[] = {
      [VIEW_LAST_KNOWN] = {"last_over_time", "[" MEMORY "]"},
      [VIEW_HIGHEST] = {"max_over_time", "[$__interval]"},
      [VIEW_LOWEST] = {"min_over_time", "[$__interval]"},
      [VIEW_MEAN] = {"avg_over_time", "[$__interval]"},
      /* Prometheus 2 counts a value on the edge in both steps. */
      [VIEW_LAST] = {"last_over_time", "[$__interval] offset -1ms"},
      [VIEW_RATE] = {"rate", "[$__rate_interval]"},
  };
  const char *series = select_series(page, source);
  const char *text = view == VIEW_NOW || view == VIEW_BESIDE_NOW
                         ? now(page, series, source->fresh_s)
                         : page_format(page, "%s(%s%s)", views[view].function,
                                       series, views[view].window);
  if (!source->many || !source->identifier.name[0])
    return text;
  return page_format(page,
                     "label_replace(%s, \"type\", \"$1\", \"type\", "
                     "\"(.+)%s\")",
                     text, source->identifier.name);
}

static const char *sift(struct page *page, const char *expression,
                        struct sieve sieve) {
  const char *kept =
      sieve.low == sieve.high
          ? page_format(page, "(%s == %d)", expression, sieve.low)
          : page_format(page, "(%s >= %d <= %d)", expression, sieve.low,
                        sieve.high);
  if (sieve.times == 1 && sieve.plus == 0)
    return kept;
  return page_format(page, "(%s * %d + %d)", kept, sieve.times, sieve.plus);
}

static const char *missing(struct page *page, const struct source *source,
                           int code) {
  const char *present = view(page, source, VIEW_NOW);
  if (!source->selector)
    return page_format(page, "(vector(%d) unless on () %s)", code, present);
  return page_format(page, "((%s unless %s) * 0 + %d)",
                     view(page, source, VIEW_LAST_KNOWN), present, code);
}

static const char *overrule(struct page *page, const char *code,
                            const char *expression) {
  return page_format(page, "(%s or on () %s)", code, expression);
}

static const char *all_clear(struct page *page, const struct text_list *needed,
                             const struct text_list *troubles) {
  return page_format(page, "vector(0)\nand on () %s%s%s",
                     page_join(page, needed, "\nand on () "),
                     troubles ? "\nunless on () " : "",
                     page_join(page, troubles, "\nunless on () "));
}

static json_t *target(struct page *page, const struct query_text *query) {
  json_t *target =
      json_pack("{ss ss+ sb sb}", "expr", query->expression, "legendFormat",
                query->label, query->many ? "{{type}}" : "", "instant",
                query->instant, "range", !query->instant);
  if (query->step_s)
    page_set(page, target, "interval",
             json_string(page_format(page, "%ds", query->step_s)));
  return target;
}

const struct backend backend_prometheus = {
    .name = "prometheus",
    .view = view,
    .sift = sift,
    .missing = missing,
    .overrule = overrule,
    .all_clear = all_clear,
    .target = target,
    .stored_name = select_series,
};
