#include "tools/instrumentctl/dashboard/shipped/family.h"

#include "instrument/series.h"

#include <string.h>

#define FRESH_S 60
/* With a step of 60 s, two values in a row are still joined. */
#define JOINED_S 75
#define TOP_HEIGHT 4
#define MOST_SILENT_TILES 4
#define GRAPH_HEIGHT 8

#define ON_INSTRUMENT "on (instance, instrument)"
#define ON_POINT "on (instance, instrument, type)"
#define BY_POINT "max by (instance, instrument, type)"
#define TWO_DIGITS "\".*[^0-9][0-9]{2}(_.*)?\""

struct source family_pick(const struct family *family, const char *metric,
                          const char *matchers) {
  struct page *page = family->page;
  const char *name =
      metric ? page_format(page, "collectd_instrument_%s{", metric)
             : "{__name__=~\"collectd_instrument_.+\", "
               "__name__!~\"collectd_instrument_(gauge|bool|response_time|.+_"
               "total)\", type!~\"alarms|faults|model_.+\", ";
  const char *match = family->several ? "=~" : "=";
  return (struct source){
      .selector = page_format(
          page, "%sinstance%s\"$host\", instrument%s\"$instrument\"%s}", name,
          match, match, matchers),
      .fresh_s = FRESH_S};
}

struct source family_points(const struct family *family, const char *metric,
                            const char *names) {
  return family_pick(family, metric,
                     page_format(family->page, ", type%s\"%s\"",
                                 strpbrk(names, "|.[(") ? "=~" : "=", names));
}

struct source family_qualities(const struct family *family, const char *names) {
  struct source source =
      family_points(family, QUALITY_TYPE,
                    page_format(family->page, "(%s)" QUALITY_SUFFIX, names));
  source.many = true;
  source.identifier.name = QUALITY_SUFFIX;
  return source;
}

const char *family_view(const struct family *family, struct source source,
                        enum view view) {
  return backend_prometheus.view(family->page, &source, view);
}

const char *family_label(const struct family *family) {
  return family->several ? "{{instrument}} ({{instance}})" : "{{instrument}}";
}

static const char *point_label(const struct family *family) {
  return family->several ? "{{instrument}} ({{instance}}): {{type}}"
                         : "{{type}}";
}

/* label_values() would drop a host that has been silent for the time range. */
void family_add_variable(const struct family *family, const char *name,
                         const char *title, const char *label,
                         const char *selector) {
  struct page *page = family->page;
  json_t *variable = json_pack(
      "{ss ss ss so ss ss si si}", "name", name, "label", title, "type",
      "query", "datasource", page_data_source(page), "query",
      page_format(page,
                  "query_result(count by (%s) (last_over_time(%s[" MEMORY
                  "]) or last_over_time(%s[$__range:1h])))",
                  label, selector, selector),
      "regex", page_format(page, "/%s=\"([^\"]*)\"/", label), "refresh", 2,
      "sort", 1);
  if (family->several) {
    page_set(page, variable, "multi", json_true());
    page_set(page, variable, "includeAll", json_true());
    page_set(page, variable, "current",
             json_pack("{ss ss}", "text", "All", "value", "$__all"));
  }
  page_add(page, page->variables, variable);
}

static const char *members(const struct family *family, const char *host) {
  return page_format(family->page,
                     "{__name__=~\"collectd_instrument_(bool|count|gauge|"
                     "temperature)\", %stype=~\"%s\"}",
                     host, family->marks);
}

void family_add_host_variable(const struct family *family) {
  family_add_variable(family, "host", "Host", "instance", members(family, ""));
}

void family_add_instrument_variable(const struct family *family) {
  family_add_variable(family, "instrument", "Instrument", "instrument",
                      members(family, family->several
                                          ? "instance=~\"$host\", "
                                          : "instance=\"$host\", "));
}

/* A failed sensor takes its flags and outputs along, which would crowd the row.
 */
static const char *doubtful_points(const struct family *family) {
  struct page *page = family->page;
  struct source all = family_qualities(family, ".+");
  struct source never_off = family_qualities(family, NEVER_OFF);
  struct source followers = family_qualities(
      family, "(alarm|relay|output)[0-9]*|.+_(limits|state|adc)");
  return page_format(
      page, "((%s\nor %s)\nunless (%s and " ON_INSTRUMENT " %s > 0))",
      top_row_doubts(page, &all, QUALITY_UNCERTAIN, QUALITY_BAD),
      top_row_doubts(page, &never_off, QUALITY_ABSENT, QUALITY_ABSENT),
      family_view(family, followers, VIEW_NOW),
      family_view(family, family_points(family, "count", "faults"), VIEW_NOW));
}

/* A host that stops would fill the panel with its instruments. */
static const char *silent_instruments(const struct family *family) {
  struct page *page = family->page;
  struct source up = family_points(family, "bool", "up");
  const char *silent = backend_prometheus.missing(page, &up, CODE_SILENT);
  if (!family->several)
    return silent;
  const char *crowd = page_format(page, "(count by (instance) (%s) > %d)",
                                  silent, MOST_SILENT_TILES);
  return page_format(
      page,
      "(%s\nunless on (instance) %s\nor label_replace(%s * 0 + %d, "
      "\"instrument\", \"many instruments\", \"instrument\", \"\"))",
      silent, crowd, crowd, CODE_SILENT);
}

void family_add_top_row(const struct family *family) {
  struct page *page = family->page;
  const char *label = family_label(family);
  const char *named = "{{instrument}}: {{type}}";
  struct source alarms = family_points(family, "count", "alarms");
  struct source faults = family_points(family, "count", "faults");
  struct source flags = family_points(family, "bool", "alarm|alarm[12]");
  struct source error = family_points(family, "bool", "system_error");
  struct source checks =
      family_points(family, "bool", "model_ok|word_order_ok|healthy");

  struct top_row row;
  top_row_begin(&row, page, family->several ? TOP_HEIGHT + 1 : TOP_HEIGHT);
  top_row_watch(&row, &(struct watch){
                          .label = label,
                          .up = family_points(family, "bool", "up"),

                          .silent = silent_instruments(family),
                          .alarm_count = &alarms,
                          .fault_count = &faults,
                      });
  top_row_name_alarm(&row, &flags, named);
  top_row_name_fault(&row, &error, 1, named);
  top_row_name_fault(&row, &checks, 0, named);
  top_row_add_fault(&row,
                    (struct query_text){.expression = doubtful_points(family),
                                        .label = named});
  top_row_finish(&row);
}

static const char *view_both(const struct family *family,
                             const struct tiles *tiles, enum view view) {
  const char *first = family_view(family, tiles->values[0], view);
  return !tiles->values[1].selector
             ? first
             : page_format(family->page, "%s or %s", first,
                           family_view(family, tiles->values[1], view));
}

static const char *known_points(const struct family *family,
                                const struct tiles *tiles) {
  const char *known = view_both(family, tiles, VIEW_LAST_KNOWN);
  if (tiles->expected)
    known = page_format(family->page, "%s or %s", known,
                        family_view(family,
                                    family_qualities(family, tiles->expected),
                                    VIEW_LAST_KNOWN));
  return page_format(family->page, BY_POINT " (%s)", known);
}

/* The first of these that there is: why the value is bad, idle, the value, why
 * it was left out, and no value. */
static const char *values_or_codes(const struct family *family,
                                   const struct tiles *tiles) {
  struct page *page = family->page;
  const char *known = known_points(family, tiles);
  const char *quality =
      family_view(family, family_qualities(family, ".+"), VIEW_NOW);
  struct source up = family_points(family, "bool", "up");
  const char *values =
      page_format(page, BY_POINT " (%s)", view_both(family, tiles, VIEW_NOW));
  const char *idle =
      tiles->idle
          ? page_format(page, "(%s and " ON_INSTRUMENT " %s) * 0 + %d\nor ",
                        values, tiles->idle, CODE_IDLE)
          : "";
  const char *fresh = page_format(
      page, BY_POINT " (%s >= 2) + %d\nor %s%s\nor " BY_POINT " (%s == 1) + %d",
      quality, CODE_QUALITY, idle, values, quality, CODE_QUALITY);
  return page_format(page,
                     "(%s)\nunless " ON_INSTRUMENT " %s == 0\nand %s\n"
                     "or %s * 0 + %d",
                     fresh, family_view(family, up, VIEW_NOW), known, known,
                     CODE_NO_VALUE);
}

void family_add_tiles(const struct family *family, struct design design,
                      struct tiles tiles) {
  struct page *page = family->page;
  const char *all = values_or_codes(family, &tiles);
  if (family->several)
    all = page_format(page, "%s\nor " ON_INSTRUMENT " %s * 0 + %d", all,
                      family_view(family, family_points(family, "bool", "up"),
                                  VIEW_LAST_KNOWN),
                      CODE_NO_VALUE);
  panel_sorted_tiles(page, design, all,
                     family->several ? TILES_OF_INSTRUMENTS : TILES_OF_POINTS);
}

static struct design over_time(struct design design) {
  design.fresh_s = JOINED_S;
  design.width = design.width ? design.width : PAGE_WIDTH / 2;
  design.height = design.height ? design.height : GRAPH_HEIGHT;
  return design;
}

json_t *family_add_graph(const struct family *family, struct design design) {
  return panel_graph(family->page, over_time(design));
}

json_t *family_add_timeline(const struct family *family, struct design design) {
  return panel_timeline(family->page, over_time(design));
}

void family_ask(const struct family *family, json_t *panel,
                const char *expression, const char *label) {
  panel_ask(family->page, panel,
            (struct query_text){.expression = expression, .label = label});
}

/* write_prometheus serves a value for two or three intervals after its last. */
void family_draw(const struct family *family, json_t *panel,
                 struct source source, enum view view) {
  struct page *page = family->page;
  const char *text = page_format(
      page, "%s\nunless " ON_INSTRUMENT " %s == 0",
      family_view(family, source, view),
      family_view(family, family_points(family, "bool", "up"), VIEW_HIGHEST));
  if (!source.many)
    text = page_format(
        page, "%s\nunless " ON_POINT " %s >= 2", text,
        family_view(family, family_qualities(family, ".+"), VIEW_LOWEST));
  family_ask(family, panel, text, point_label(family));
}

void family_draw_in_order(const struct family *family, json_t *panel,
                          struct source source, enum view view) {
  const char *all = source.selector;
  for (const char *const *match = (const char *const[]){"!~", "=~", NULL};
       *match; match++) {
    source.selector = page_format(family->page, "%.*s, type%s" TWO_DIGITS "}",
                                  (int)strlen(all) - 1, all, *match);
    family_draw(family, panel, source, view);
  }
}
