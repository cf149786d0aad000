/* Graphite's functions, on the paths that write_graphite gives. A query always
 * covers the panel's time range: "one value" is the last of a series. */
#include "tools/instrumentctl/dashboard/backend.h"

#include "base/civil_time.h"

#include <string.h>

/* write_graphite turns these into "_". */
#define REPLACED " \"\\:!,/()"
#define PLAIN                                                                  \
  "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."
#define GAP "-1e30"
#define ABOVE_GAP "-1e29"
/* Graphite reads all of it for each query, so MEMORY would be slow. */
#define SHORT_MEMORY "1d"

static char *copy(struct page *page, const char *text) {
  return (char *)page_format(page, "%s", text);
}

const char *graphite_spelling(struct page *page, const char *part,
                              bool keeps_dots) {
  char *spelt = copy(page, part);
  for (char *at = spelt; *at; at++)
    if ((unsigned char)*at < ' ' || *at == 0x7F || strchr(REPLACED, *at) ||
        (*at == '.' && !keeps_dots))
      *at = '_';
  return spelt;
}

/* plugin-instance or type-name */
static const char *pair(struct page *page, const char *first,
                        const char *second) {
  const char *between = page->writer.separate_instances ? "." : "-";
  return page_format(page, "%s%s%s", graphite_spelling(page, first, false),
                     second[0] ? between : "",
                     graphite_spelling(page, second, false));
}

/* For many, as far as their names. */
static const char *path_of(struct page *page, const struct source *source) {
  const struct identifier *id = &source->identifier;
  const char *prefix = page->writer.prefix ? page->writer.prefix : "";
  const char *path =
      page_format(page, "%s%s.%s.%s%s", graphite_spelling(page, prefix, true),
                  graphite_spelling(page, id->host, false),
                  pair(page, id->plugin, id->instance),
                  pair(page, id->type, source->many ? "" : id->name),
                  !source->many                     ? ""
                  : page->writer.separate_instances ? "."
                                                    : "-");
  if (strchr(path, ';'))
    page_fail(page,
              "Graphite cannot store %s, since \";\" begins a tag there; "
              "choose a name without it",
              path);
  return path;
}

static const char *with_wildcards(struct page *page, const char *path) {
  char *pattern = copy(page, path), *end = pattern;
  for (const char *at = pattern; *at; at++)
    if (strchr(PLAIN, *at))
      *end++ = *at;
    else if (end == pattern || end[-1] != '*')
      *end++ = '*';
  if (*end)
    *end = '\0';
  return pattern;
}

/* A path has no way to quote, and takes only ASCII. So a wildcard stands for
 * each other character, and grep() keeps the series with the exact name. */
static const char *select_series(struct page *page,
                                 const struct source *source) {
  const char *path = path_of(page, source);
  const char *ending = source->many ? source->identifier.name : "";
  const char *pattern = page_format(page, "%s%s%s", with_wildcards(page, path),
                                    source->many ? "*" : "", ending);
  for (const struct text_list *but = source->but; but; but = but->next)
    pattern = page_format(
        page, "exclude(%s, \"^%s%s$\")", pattern, page_escape(page, path, "_-"),
        page_escape(page, graphite_spelling(page, but->text, false), "_-"));
  if (!path[strspn(path, PLAIN)])
    return pattern;
  return page_format(page, "grep(%s, \"^%s%s\")", pattern,
                     page_escape(page, path, "_-"), source->many ? "" : "$");
}

/* "last" passes over gaps, so they are filled. target() opens them again. */
static const char *unless_ended(struct page *page, const char *series) {
  return page_format(page,
                     "filterSeries(transformNull(%s, " GAP
                     "), \"last\", \">\", " GAP ")",
                     series);
}

/* The step of the stored series is not known here. The last two steps serve
 * where it is long, and a window of time where it is short. That window leaves
 * out the newest step; alone, it must hold carbon's usual one of a minute. */
static const char *now(struct page *page, const struct source *source,
                       const char *series) {
  int window_s = source->fresh_s;
  if (source->may_lag && window_s < MINUTE_S)
    window_s = MINUTE_S;
  const char *in_window = unless_ended(
      page, page_format(page, "movingWindow(%s, \"%ds\", \"last\")", series,
                        window_s));
  if (source->may_lag)
    return in_window;
  return page_format(
      page, "fallbackSeries(%s, %s)",
      unless_ended(page, page_format(page, "keepLastValue(%s, 1)", series)),
      in_window);
}

static const char *last_known(struct page *page, const char *series) {
  return page_format(page,
                     "fallbackSeries(removeEmptySeries(%s), "
                     "removeEmptySeries(movingWindow(summarize(%s, \"5min\", "
                     "\"last\"), \"" SHORT_MEMORY "\", \"last\")))",
                     series, series);
}

static const char *view(struct page *page, const struct source *source,
                        enum view view) {
  static const char *const functions[] = {[VIEW_HIGHEST] = "max",
                                          [VIEW_LOWEST] = "min",
                                          [VIEW_MEAN] = "average",
                                          [VIEW_LAST] = "last"};
  const char *series = select_series(page, source);
  if (view == VIEW_NOW)
    return now(page, source, series);
  if (view == VIEW_BESIDE_NOW)
    return series;
  if (view == VIEW_LAST_KNOWN)
    return last_known(page, series);
  if (view == VIEW_RATE)
    return page_format(page, "perSecond(interpolate(%s))", series);
  return page_format(page, "consolidateBy(%s, \"%s\")", series,
                     functions[view]);
}

static const char *sift(struct page *page, const char *expression,
                        struct sieve sieve) {
  const char *kept =
      sieve.low == sieve.high
          ? page_format(page, "filterSeries(%s, \"last\", \"=\", %d)",
                        expression, sieve.low)
          : page_format(page,
                        "filterSeries(filterSeries(%s, \"last\", \">=\", %d), "
                        "\"last\", \"<=\", %d)",
                        expression, sieve.low, sieve.high);
  if (sieve.times == 1 && sieve.plus == 0)
    return kept;
  return page_format(page, "offset(scale(%s, %d), %d)", kept, sieve.times,
                     sieve.plus);
}

static const char *overrule(struct page *page, const char *code,
                            const char *expression) {
  return page_format(page, "fallbackSeries(%s, %s)", code, expression);
}

static const char *missing(struct page *page, const struct source *source,
                           int code) {
  const char *either = overrule(page, view(page, source, VIEW_NOW),
                                page_format(page, "constantLine(%d)", code));
  return sift(page, either, (struct sieve){code, code, 1, 0});
}

static const char *all_clear(struct page *page, const struct text_list *needed,
                             const struct text_list *troubles) {
  int count = text_list_length(needed);
  const char *votes = page_format(page, "countSeries(group(%s))",
                                  page_join(page, needed, ", "));
  if (troubles)
    votes = overrule(page,
                     page_format(page, "scale(group(%s), 0)",
                                 page_join(page, troubles, ", ")),
                     votes);
  return sift(page, votes, (struct sieve){count, count, 0, 0});
}

static json_t *target(struct page *page, const struct query_text *query) {
  const char *text = query->expression;
  if (query->instant)
    text = page_format(
        page, "consolidateBy(removeBelowValue(%s, " ABOVE_GAP "), \"last\")",
        text);
  if (query->many)
    text = page_format(
        page, "aliasSub(%s, \"^.*\\.%s[-.]([^,()]+)%s\\b.*\", \"%s\\1\")", text,
        query->many->identifier.type, query->many->identifier.name,
        query->label);
  else
    text = page_format(page, "alias(%s, \"%s\")", text, query->label);
  return json_pack("{ss sb}", "target", text, "textEditor", true);
}

const struct backend backend_graphite = {
    .name = "graphite",
    .view = view,
    .sift = sift,
    .missing = missing,
    .overrule = overrule,
    .all_clear = all_clear,
    .target = target,
    .stored_name = path_of,
};
